#pragma once

#include "formats/import/map_feature.h"

namespace spokecity {

enum class HeightOrigin { field, shape, levels, surface, building, none };

struct MapVolume {
  Volume volume;  ///< Without a footprint.
  HeightOrigin origin = HeightOrigin::none;
};

/// What is known of a feature's height besides its tags.
struct HeightClues {
  std::optional<double> shape;
  MapVolume building;                                     ///< That holds it, if it is a part.
  double area = std::numeric_limits<double>::infinity();  ///< Of one that stands alone.
};

/// The walls' height range. Counts where the height came from.
MapVolume volume_of_feature(const MapFeature& feature, const HeightClues& clues,
                            const MapDataOptions& options, ImportTally& tally);

/// Whether its tags give a height or levels that can be used.
bool has_usable_height(const FeatureTags& tags, const MapDataOptions& options);

/// Notes each field and unit that was a guess, and the fields that might have spared a default.
void note_height_doubts(const std::vector<MapFeature>& features, const LatLon& origin,
                        const MapDataOptions& options, const ImportSummary& summary,
                        Warnings& warnings);

}  // namespace spokecity
