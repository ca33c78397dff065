#pragma once

#include "citygen/city_options.h"
#include "pipeline/cities/detail_options.h"
#include "pipeline/cities/scenery.h"

namespace spokecity {

struct GenerateOptions {
  CityOptions city;  ///< Its `real_ground` follows from the scenery.
  SceneryOptions scenery;
  DetailOptions detail;
};

OptionTable options_of(GenerateOptions& options);
void require_valid(const GenerateOptions& options);

/// What the layouts are given for these options.
CityOptions city_options_of(const GenerateOptions& options);

/// With values for the options that were left out and whose defaults follow from the others.
GenerateOptions with_implied_values(GenerateOptions options);

/// The city is unnamed, and its `generator` lists every option that had an effect.
World generate_world(const GenerateOptions& options, Warnings& warnings,
                     const Progress& progress = {});

}  // namespace spokecity
