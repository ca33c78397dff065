#pragma once

#include "app/tasks/options.h"
#include "citygen/city_options.h"
#include "world/base/progress.h"

// The options of `spokecity generate`, between their text and CityOptions.
namespace spokecity {

/// Every option but the output, the ground's too.
const OptionSpecs& generate_options();

/// The checked options that settings stand for, such as a city's `generator`. Throws InputError for
/// a bad value, and warns of an option that has no effect.
CityOptions city_options_from(const Settings& given, Warnings& warnings);
CityOptions city_options_from(const Settings& given);

/// Whether an option has any effect with the layout and style in `given`.
bool generate_option_applies(std::string_view name, const Settings& given);

/// Every option that had an effect, with the defaults that depend on other options filled in.
/// `options` are those that `given` stands for.
Settings generate_settings_used(const Settings& given, const CityOptions& options);

}  // namespace spokecity
