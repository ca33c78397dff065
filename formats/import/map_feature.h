#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/import/import_city.h"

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

/// Attributes as OpenStreetMap names them, with keys in lower case. Whatever the source calls its
/// height and levels, they are "height" and "building:levels" here.
class FeatureTags {
 public:
  /// An empty value removes the tag.
  void set(std::string_view key, std::string_view value);

  /// Empty if absent.
  std::string_view text(std::string_view key) const;

  /// The same in lower case.
  std::string word(std::string_view key) const { return lower_case(text(key)); }

  /// Present, and not "no".
  bool has(std::string_view key) const;

  bool is_any(std::string_view key, std::initializer_list<std::string_view> words) const;

 private:
  std::vector<std::pair<std::string, std::string>> tags_;
};

struct MapFeature {
  FeatureKind kind = FeatureKind::none;
  FeatureTags tags;
  Polygons polygons;  ///< As they came, so perhaps not valid.
  std::vector<Polyline> lines;
  std::vector<Vec2> points;
};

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
FeatureKind kind_from_tags(const MapFeature& feature);

/// What a feature is that only full detail has a use for; or `none`.
FeatureKind detail_kind_from_tags(const MapFeature& feature);

/// The prop's model for a pylon, pole, mast, chimney or crane; empty for anything else.
std::string_view tower_model_of(const FeatureTags& tags);

/// The texture for ground with these tags; empty if they name no ground that a city shows.
std::string_view ground_texture_of(const FeatureTags& tags);

bool is_underground(const FeatureTags& tags);

/// Null for `none`.
ImportTally* tally_of(FeatureKind kind, ImportSummary& summary);

}  // namespace spokecity
