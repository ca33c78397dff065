#pragma once

// The Embree that the build found. Versions 3 and 4 differ, for us, only in how rays are cast,
// which tracing.cpp alone does.
#if SPOKECITY_EMBREE_MAJOR == 3
#include <embree3/rtcore.h>
#else
#include <embree4/rtcore.h>
#endif
