#pragma once

#include "citygen/region/generate_region.h"
#include "pipeline/cities/detail_options.h"
#include "pipeline/cities/scenery.h"

namespace spokecity {

/// As SettlementOptions, but that the ground decides the size and the spacings that are left out.
struct RegionOptions {
  std::uint64_t seed = SettlementOptions{}.seed;
  int towns = SettlementOptions{}.towns;
  std::optional<double> min_spacing;
  std::optional<double> max_spacing;
  std::optional<Vec2> size;
  double town_size = SettlementOptions{}.town_size;
  double max_height = SettlementOptions{}.max_height;
  std::optional<double> river_area;  ///< In square metres.
  SceneryOptions scenery;
  DetailOptions detail;
};

OptionTable options_of(RegionOptions& options);

/// It opens a raster whose size is needed.
void require_valid(const RegionOptions& options);

struct MadeRegion {
  SettlementOptions settlement;  ///< With the size and the spacings that were used.
  Region region;    ///< Its city is unnamed, and its `generator` lists every option used.
  Message failure;  ///< Why the region is empty, where not all the towns fit.
};

MadeRegion make_region(const RegionOptions& options, Warnings& warnings,
                       const Progress& progress = {});

}  // namespace spokecity
