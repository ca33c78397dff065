#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/import/import_summary.h"

// What is read from a map before it becomes a city; private to this folder.
namespace spokecity {

enum class FeatureKind {
  none,
  building,
  part,
  road,
  park,
  water,
  coastline,
  tree,
  tower,
  power_line,
  railway
};

inline bool is_built(FeatureKind kind) {
  return kind == FeatureKind::building || kind == FeatureKind::part;
}

enum class FeatureShape { point, line, area };

inline constexpr std::string_view osm_credit = "© OpenStreetMap contributors, ODbL";

/// Attributes as OpenStreetMap names them, with keys in lower case. Whatever the source calls its
/// height and levels, they are "height" and "building:levels" here.
class FeatureTags {
 public:
  /// The value is made printable, and one line. An empty one removes the tag.
  void set(std::string_view key, std::string_view value);

  /// Adds those of the others whose keys are absent.
  void add_missing(const FeatureTags& others);

  bool empty() const { return tags_.empty(); }

  /// Empty if absent.
  std::string_view text(std::string_view key) const;

  /// The same in lower case.
  std::string word(std::string_view key) const { return lower_case(text(key)); }

  /// Present, and not "no" or a table's word for false or for nothing.
  bool has(std::string_view key) const;

  bool is_any(std::string_view key, std::initializer_list<std::string_view> words) const;

 private:
  std::vector<std::pair<std::string, std::string>> tags_;
};

struct ElevationRange {
  double low = 0;
  double high = 0;
};

struct MapFeature {
  FeatureKind kind = FeatureKind::none;
  FeatureTags tags;
  Polygons polygons;  ///< As they came, so perhaps not valid.
  std::vector<Polyline> lines;
  std::vector<Vec2> points;
  std::vector<ElevationRange> elevations;  ///< Of each polygon, if they are a 3D shape's faces.
  Message fault;                           ///< Why it is skipped, if its reader knows.
  bool is_cut_off = false;                 ///< The source lacks some of its shape.
  bool is_height_guessed = false;
  bool is_height_chosen = false;  ///< From the field that the user named.
  std::optional<double> surface_height;
};

/// An area if it has any polygon or no shape at all.
FeatureShape shape_of_feature(const MapFeature& feature);

/// Its polygons, and its lines that are closed.
Polygons areas_of_feature(const MapFeature& feature);

/// Of all its faces; 0 to 0 if it has none.
ElevationRange elevation_range_of(const MapFeature& feature);

void scale_elevations(MapFeature& feature, double factor);

/// Calls `visit(points)` for each ring and line of a feature, and for its points.
template <typename Feature, typename Visit>
void for_each_point_list(Feature& feature, Visit&& visit) {
  for (auto& polygon : feature.polygons) {
    visit(polygon.outer);
    for (auto& hole : polygon.holes) visit(hole);
  }
  for (auto& line : feature.lines) visit(line);
  visit(feature.points);
}

/// What a feature's own tags make it.
FeatureKind kind_from_tags(const FeatureTags& tags, FeatureShape shape);

/// What a feature is that only full detail has a use for; or `none`.
FeatureKind detail_kind_from_tags(const FeatureTags& tags, FeatureShape shape);

/// A tank, a silo or the like; or an area that is a tower or a chimney of a stated height.
bool is_solid_structure(const FeatureTags& tags, bool is_area);

/// Whether any tag says what it is, as `landuse` does and `name` does not.
bool names_a_thing(const FeatureTags& tags);

/// Grounds with a height or levels, which are those of the buildings on them.
bool is_raised_site(const FeatureTags& tags);

/// The prop's model for a pylon, pole, mast, chimney or crane; empty for anything else.
std::string_view tower_model_of(const FeatureTags& tags);

/// The texture for ground with these tags; empty if they name no ground that a city shows.
std::string_view ground_texture_of(const FeatureTags& tags);

bool is_underground(const FeatureTags& tags);

/// A building's `tunnel` is a passage through it, unless its layer is below the ground's.
bool is_buried_building(const FeatureTags& tags);

/// Null for `none`.
ImportTally* tally_of(FeatureKind kind, ImportSummary& summary);

}  // namespace spokecity
