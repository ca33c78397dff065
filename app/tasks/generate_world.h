#pragma once

#include "app/tasks/city_settings.h"
#include "world/base/progress.h"

namespace spokecity {

/// Throws the InputError that `generate_world` would for a bad value, without doing the work.
void check_generate_settings(const Settings& given);

/// The city is unnamed, and its `generator` lists every option used.
World generate_world(const Settings& given, Warnings& warnings, const Progress& progress = {});

}  // namespace spokecity
