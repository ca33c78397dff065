#pragma once

// Versions 3 and 4 differ, for us, only in how rays are cast, which tracing.cpp alone does.
#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif
