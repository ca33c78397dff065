#include "formats/import/map_heights.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/import/height_fields.h"
#include "formats/import/lengths.h"

namespace spokecity {
namespace {

/// A footprint smaller than this, in square metres, is a kiosk or a shed unless it says otherwise.
constexpr double least_default_area = 20;
constexpr double kiosk_height = 3;

bool is_taken_for_kiosk(const FeatureTags& tags, double area) {
  return area < least_default_area && tower_model_of(tags).empty() &&
         !is_solid_structure(tags, true) &&
         !tags.is_any("building", {"tower", "chimney", "bell_tower", "water_tower"});
}

std::optional<double> tagged_length(const FeatureTags& tags, std::string_view key) {
  return plausible_height(parse_length(tags.text(key)));
}

std::optional<double> tagged_levels(const FeatureTags& tags, std::string_view key,
                                    const MapDataOptions& options) {
  return plausible_height(parse_map_number(tags.text(key)).value_or(0) * options.level_height);
}

std::pair<double, HeightOrigin> known_height(const MapFeature& feature, const HeightClues& clues,
                                             const MapDataOptions& options, ImportTally& tally) {
  const FeatureTags& tags = feature.tags;
  const auto given = tagged_length(tags, "height");
  // A plain block is often drawn to the middle of its roof, and its stated height is the ridge's.
  const bool above_shape =
      given && clues.shape && !feature.is_height_guessed && *given > *clues.shape + 0.5;
  if (given && (!clues.shape || above_shape || feature.is_height_chosen)) {
    ++(feature.is_height_guessed ? tally.height_guessed : tally.height_given);
    return {*given, HeightOrigin::field};
  }
  if (clues.shape) {
    ++tally.height_from_shape;
    return {*clues.shape, HeightOrigin::shape};
  }
  if (const auto walls = tagged_levels(tags, "building:levels", options)) {
    ++tally.height_from_levels;
    const double roof = tagged_length(tags, "roof:height")
                            .value_or(tagged_levels(tags, "roof:levels", options).value_or(0));
    return {*walls + roof, HeightOrigin::levels};
  }
  const HeightOrigin whole = clues.building.origin;
  if (plausible_height(feature.surface_height) &&
      (whole == HeightOrigin::none || whole == HeightOrigin::surface)) {
    ++tally.height_from_surface;
    return {*feature.surface_height, HeightOrigin::surface};
  }
  if (whole == HeightOrigin::none) return {0, HeightOrigin::none};
  ++tally.height_from_building;
  return {clues.building.volume.height, HeightOrigin::building};
}

double counted_default(const FeatureTags& tags, double start, double area,
                       const MapDataOptions& options, ImportTally& tally) {
  if (is_taken_for_kiosk(tags, area) && start + kiosk_height < options.default_height) {
    ++tally.height_default[fmt::format("no height, and under {} square metres, so {} m",
                                       least_default_area, kiosk_height)];
    return start + kiosk_height;
  }
  const bool stated = !tags.text("height").empty() || !tags.text("building:levels").empty();
  ++tally.height_default[stated ? Message("its height or levels cannot be used")
                                : Message("no height or levels")];
  return options.default_height;
}

/// Roughly, with Alaska and Hawaii.
bool is_where_feet_are_used(const LatLon& place) {
  const Vec2 point(place.longitude, place.latitude);
  return Box2(Vec2(-125, 24), Vec2(-66, 49.5)).contains(point) ||
         Box2(Vec2(-170, 18), Vec2(-130, 72)).contains(point);
}

/// Why bare heights may not be metres; empty if nothing says so.
std::string doubt_about_metres(const std::vector<MapFeature>& features, const LatLon& origin) {
  std::vector<double> storeys;
  double tallest = 0;
  for (const MapFeature& feature : features) {
    if (!is_built(feature.kind)) continue;
    const double height = parse_length(feature.tags.text("height")).value_or(0);
    const double levels = parse_map_number(feature.tags.text("building:levels")).value_or(0);
    // Codes for no data are all nines.
    if (height != 999 && height < 9999) tallest = std::max(tallest, height);
    if (height > 0 && levels >= 1) storeys.push_back(height / levels);
  }
  std::ranges::sort(storeys);
  const double storey = storeys.empty() ? 0 : storeys[storeys.size() / 2];
  constexpr double tallest_usual_storey = 7;
  constexpr double tallest_building_built = 830;
  if (storey > tallest_usual_storey) return fmt::format("a level is then {:.1f} m high", storey);
  if (tallest > tallest_building_built) return fmt::format("it reaches {:.0f}", tallest);
  return storeys.empty() && is_where_feet_are_used(origin) ? "American data is often in feet" : "";
}

}  // namespace

MapVolume volume_of_feature(const MapFeature& feature, const HeightClues& clues,
                            const MapDataOptions& options, ImportTally& tally) {
  const FeatureTags& tags = feature.tags;
  const double start =
      tagged_length(tags, "min_height")
          .value_or(tagged_levels(tags, "building:min_level", options).value_or(0));
  auto [height, origin] = known_height(feature, clues, options, tally);
  if (origin == HeightOrigin::none)
    height = counted_default(tags, start, clues.area, options, tally);
  if (start >= height - 0.1) {
    // It reaches at least to where it starts. If its own tags disagree, it stands on the ground.
    const bool own = origin != HeightOrigin::none && origin != HeightOrigin::building;
    height = own ? std::max(height, start) : start + options.level_height;
  }
  return {{.height = to_millimetre(height),
           .min_height = start < height - 0.1 ? to_millimetre(start) : 0},
          origin};
}

bool has_usable_height(const FeatureTags& tags, const MapDataOptions& options) {
  return tagged_length(tags, "height") || tagged_levels(tags, "building:levels", options);
}

void note_height_doubts(const std::vector<MapFeature>& features, const LatLon& origin,
                        const MapDataOptions& options, const ImportSummary& summary,
                        Warnings& warnings) {
  const HeightFields& fields = summary.fields;
  const std::string unit = height_unit_name(fields.unit);
  if (summary.buildings.height_guessed > 0) {
    warnings.push_back(Message(
        "guessed that heights are \"{}\"{}, in {}; confirm or correct that with @height_field{} "
        "and "
        "@height_unit",
        fields.height, fields.ground.empty() ? "" : fmt::format(" less \"{}\"", fields.ground),
        unit, fields.ground.empty() ? Message() : Message(", @ground_field")));
  } else if (!fields.height.empty() && !fields.unit_is_known) {
    if (const std::string doubt = doubt_about_metres(features, origin);
        !doubt.empty() &&
        summary.buildings.height_given + summary.buildings.height_default.size() > 0) {
      warnings.push_back(Message("took \"{}\" for metres, but {}; give @height_unit m or ft",
                                 fields.height, doubt));
    }
  } else if (!options.height_unit && squashed_name(fields.height).starts_with("heightroo") &&
             fields.unit != 1) {
    warnings.push_back(
        Message("took \"{}\" for feet, as New York publishes it; give @height_unit if it is not",
                fields.height));
  }
  if (!fields.others.empty() && !summary.buildings.height_default.empty()) {
    const std::vector<std::string_view> names(fields.others.begin(), fields.others.end());
    warnings.push_back(
        Message("no field is clearly a height above the ground; if {} is, give @height_field and "
                "@height_unit, and for an elevation @ground_field too",
                list_of_choices(names)));
  }
}

}  // namespace spokecity
