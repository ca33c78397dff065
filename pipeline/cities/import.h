#pragma once

#include "formats/import/import_city.h"
#include "pipeline/cities/detail_options.h"
#include "pipeline/cities/ground_options.h"

namespace spokecity {

struct ImportOptions {
  MapDataOptions data;  ///< The ground's origin replaces this one's.
  std::uint64_t seed = 1;
  GroundOptions ground{.terrain = {BuiltInTerrain::flat}};
  DetailOptions detail;
  std::filesystem::path surface;  ///< Either may be empty.
  std::filesystem::path imagery;
};

OptionTable options_of(ImportOptions& options);
void require_valid(const ImportOptions& options);

struct ImportedWorld {
  World world;  ///< The city is unnamed, and its `generator` has the source and every option used.
  ImportSummary summary;
  std::size_t raised = 0;   ///< Buildings made taller, as the slope would have buried them.
  std::size_t flooded = 0;  ///< Buildings left out, as they stand in the sea.
};

ImportedWorld import_world(const std::filesystem::path& source, const ImportOptions& options,
                           Warnings& warnings, const Progress& progress = {});

}  // namespace spokecity
