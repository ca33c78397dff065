#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "figures/map/label_candidates.h"
#include "figures/map/map_sheet.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

struct LandCover {
  std::string_view texture;  ///< The start of its name.
  std::string_view legend;
  Color color;
};

constexpr std::array<LandCover, 8> land_covers{{{"park", "Park or wood", rgb(0xb4d29a)},
                                                {"garden", "Garden or pasture", rgb(0xe0e9cd)},
                                                {"field-1", "Field", rgb(0xeadfae)},
                                                {"field-2", "Field", rgb(0xdde0ae)},
                                                {"field", "Field", rgb(0xe4d3ae)},
                                                {"sand", "Sand", rgb(0xf5e9c0)},
                                                {"ground", "Bare ground", map_paper},
                                                {"", "Paved", rgb(0xdcd9d4)}}};

/// One that names no texture is a park, as it is in the meshes.
const LandCover* land_cover_of(const FlatBuilding& flat) {
  const std::string_view texture = texture_of(flat);
  return std::ranges::find_if(
      land_covers, [&](const LandCover& cover) { return texture.starts_with(cover.texture); });
}

constexpr std::array district_tints{rgb(0xe0705a), rgb(0x4f9bc4), rgb(0x6fae5c), rgb(0xe6b63c),
                                    rgb(0x9a78c0), rgb(0x48b0a4), rgb(0xd878a8), rgb(0x9c8058)};

/// Types that the generator makes keep one colour from map to map.
Color district_type_color(std::string_view type) {
  static const std::map<std::string_view, Color> known{
      {"rich", rgb(0x9a78c0)},      {"medium", rgb(0xe89a5c)}, {"poor", rgb(0x9c8058)},
      {"plaza", rgb(0xf0d878)},     {"park", rgb(0x4ea050)},   {"farm", rgb(0xb4c050)},
      {"water", rgb(0x4f9bc4)},     {"harbor", rgb(0x38a8b0)}, {"university", rgb(0x5870d0)},
      {"religious", rgb(0xe088c0)}, {"castle", rgb(0xc02838)}, {"military", rgb(0x606c58)},
      {"empty", rgb(0xc8c8c0)}};
  const auto found = known.find(type);
  return found != known.end() ? found->second : Random(0, type).pick(district_tints);
}

/// From blue through pale yellow to red.
Color district_layer_color(double value) {
  return value < 0.5 ? mixed(rgb(0x2c6cb0), rgb(0xf8f0b0), 2 * value)
                     : mixed(rgb(0xf8f0b0), rgb(0xc82820), 2 * value - 1);
}

void draw_district_layer(MapSheet& sheet) {
  constexpr double opacity = 0.7;
  const DistrictFill fill = sheet.view.district_fill;
  bool drawn = false;
  for (const Neighborhood* area : sheet.features.neighborhoods.within(sheet.reach())) {
    const std::optional<double> value = district_value(*area, fill);
    if (!value) continue;
    MapShape shape = map_fill(district_layer_color(*value), opacity);
    sheet.trace(oriented(area->outline), shape.lines);
    sheet.add(std::move(shape));
    drawn = true;
  }
  if (!drawn) return;
  constexpr Names<4> headings{"", "Elevation", "Affluence", "Desirability"};
  for (const double value : {1.0, 0.75, 0.5, 0.25, 0.0}) {
    sheet.legend.push_back({name_of(fill, headings),
                            number_text(value),
                            {map_fill(district_layer_color(value), opacity)}});
  }
}

/// Each takes the tint that the fewest earlier ones near it have.
void tint_untyped_areas(MapSheet& sheet, const std::vector<const Neighborhood*>& areas) {
  BoxIndex near(1000);
  std::vector<std::size_t> tints;
  for (const Neighborhood* area : areas) {
    const Box2 box = bounds_of(area->outline);
    std::array<int, district_tints.size()> clashes{};
    for (const std::size_t other : near.find(box)) ++clashes[tints[other]];
    std::size_t tint = area->id % clashes.size();
    for (std::size_t other = 0; other < clashes.size(); ++other) {
      if (clashes[other] < clashes[tint]) tint = other;
    }
    near.add(box);
    tints.push_back(tint);
    MapShape shape = map_fill(district_tints[tint], area->type.empty() ? 0.05 : 0.12);
    sheet.trace(oriented(area->outline), shape.lines);
    sheet.add(std::move(shape));
  }
}

}  // namespace

void draw_land(MapSheet& sheet) {
  constexpr double opacity = 0.85;
  const auto flats = sheet.features.flat_buildings.within(sheet.reach());
  const double least_area = flats.size() > 30'000 ? 16 : 0.5;
  std::set<const LandCover*> shown;
  MapShape run;
  for (const FlatBuilding* flat : flats) {
    const Polygon outline = outline_of(flat->footprint);
    if (sheet.pixels(sheet.pixels(area_of(outline))) < least_area) continue;
    const LandCover* cover = land_cover_of(*flat);
    shown.insert(cover);
    if (run.fill != cover->color) sheet.add(std::exchange(run, map_fill(cover->color, opacity)));
    sheet.trace(outline, run.lines);
  }
  sheet.add(std::move(run));
  for (const LandCover* cover : shown) {
    if (!sheet.legend.empty() && sheet.legend.back().text == cover->legend) continue;
    sheet.legend.push_back(
        {"Ground", std::string(cover->legend), {map_fill(cover->color, opacity)}});
  }
}

void draw_districts(MapSheet& sheet) {
  if (sheet.view.district_fill != DistrictFill::type) {
    draw_district_layer(sheet);
    return;
  }
  // Nearly opaque, as a tint that mixed with the land cover would no longer match the legend.
  constexpr double opacity = 0.78;
  std::map<std::string, MapShape> types;
  std::vector<const Neighborhood*> untyped;
  for (const Neighborhood* area : sheet.features.neighborhoods.within(sheet.reach())) {
    if (area->type.empty() || area->type == territory_type) {
      untyped.push_back(area);
      continue;
    }
    const auto entry = types.try_emplace(
        area->type, map_fill(mixed(map_paper, district_type_color(area->type), 0.42), opacity));
    sheet.trace(oriented(area->outline), entry.first->second.lines);
  }
  tint_untyped_areas(sheet, untyped);
  constexpr int most_listed = 16;
  int listed = 0;
  for (auto& [type, shape] : types) {
    if (!shape.lines.empty() && ++listed <= most_listed) {
      sheet.legend.push_back({"Districts", type, {map_fill(*shape.fill, opacity)}});
      char& initial = sheet.legend.back().text.front();
      if (initial >= 'a' && initial <= 'z') initial += 'A' - 'a';
    }
    sheet.add(std::move(shape));
  }
}

void draw_water(MapSheet& sheet) {
  MapShape shore = map_stroke(rgb(0x6c9cbc), 1.2);
  shore.closed = true;
  std::map<std::string, std::vector<Polyline>> named;
  for (const Water* water : sheet.features.waters.within(sheet.reach())) {
    const auto before = std::ssize(shore.lines);
    sheet.trace(oriented(water->outline), shore.lines);
    if (water->name.empty() || !sheet.view.layers.shows(MapLayer::labels)) continue;
    auto& rings = named[water->name];
    rings.insert(rings.end(), shore.lines.begin() + before, shore.lines.end());
  }
  if (shore.lines.empty()) return;
  // The fill covers the outline where two waters meet, so that only shores show.
  MapShape surface = map_fill(rgb(0xb3d2e5));
  sheet.legend.push_back({"Ground", "Water", {surface}});
  surface.lines = shore.lines;
  sheet.add(std::move(shore));
  sheet.add(std::move(surface));
  for (const auto& [name, rings] : named) {
    MapText text = set_text(name, {.size = 10, .italic = true});
    text.color = rgb(0x2f6690);
    auto candidates = candidates_inside(text, rings, sheet.drawing.frame);
    if (candidates.empty()) candidates = candidates_along(text, rings, text.font.size * 0.8);
    sheet.names.push_back({"water", 4, std::move(candidates)});
  }
}

void draw_borders(MapSheet& sheet) {
  std::array borders{map_stroke(rgb(0x8a7c94), 0.8, 0.6), map_stroke(rgb(0x8c4a78), 1.6, 0.6)};
  constexpr Names<2> names{"District border", "Territory border"};
  for (const Neighborhood* area : sheet.features.neighborhoods.within(sheet.reach())) {
    sheet.trace(oriented(area->outline), borders[area->type == territory_type ? 1 : 0].lines);
  }
  for (std::size_t kind = 0; kind < borders.size(); ++kind) {
    MapShape& border = borders[kind];
    if (border.lines.empty()) continue;
    sheet.legend.push_back({"Districts",
                            std::string(names[kind]),
                            {map_stroke(*border.stroke, border.width, border.opacity)}});
    border.closed = true;
    sheet.add(std::move(border));
  }
}

}  // namespace spokecity
