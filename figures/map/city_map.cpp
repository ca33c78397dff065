#include "figures/map/city_map.h"

#include "figures/map/map_sheet.h"

namespace spokecity {

CityMap::CityMap(const World& world) : world_(&world), features_(std::make_unique<MapFeatures>()) {
  features_->add(world.city);
}

CityMap::~CityMap() = default;

void CityMap::update(const City& before, const City& after) {
  features_->remove(before);
  features_->add(after);
}

MapDrawing CityMap::draw(const MapView& view) const {
  const Box2 frame = view.window.frame();
  MapSheet sheet{.view = view, .features = *features_, .drawing = {.frame = frame, .page = frame}};
  const auto group = [&](std::string_view name, bool clipped) {
    sheet.drawing.groups.push_back({.name = name, .clipped = clipped});
  };
  const auto layer = [&](MapLayer which, auto draw_layer, const auto&... arguments) {
    if (!view.layers.shows(which)) return;
    group(name_of(which, map_layer_names), which < MapLayer::axes);
    draw_layer(sheet, arguments...);
  };

  group("paper", true);
  sheet.add(MapShape{.lines = {corners_of(frame)}, .closed = true, .fill = map_paper});

  layer(MapLayer::land, view.survey ? draw_elevation_tints : draw_land);
  layer(MapLayer::districts, draw_districts);
  layer(MapLayer::shading, draw_shading, world_->terrain);
  layer(MapLayer::contours, draw_contours, world_->terrain);
  layer(MapLayer::borders, draw_borders);
  layer(MapLayer::water, draw_water);
  if (view.survey) {
    group("voids", true);
    draw_survey_voids(sheet);
  }
  layer(MapLayer::roads, draw_roads);
  layer(MapLayer::trees, draw_trees);
  layer(MapLayer::buildings, draw_buildings);
  layer(MapLayer::props, draw_props);
  layer(MapLayer::scale, draw_scale_bar);
  layer(MapLayer::north, draw_north_arrow);
  layer(MapLayer::tracks, draw_tracks);
  layer(MapLayer::paths, draw_paths);
  layer(MapLayer::labels, draw_labels);
  layer(MapLayer::axes, draw_axes);
  layer(MapLayer::legend, draw_legend);
  sheet.drawing.page.max().x() = sheet.drawing.page.min().x() + page_width_of(view);
  if (!view.title.empty()) {
    group("title", false);
    draw_title(sheet);
  }
  return std::move(sheet.drawing);
}

}  // namespace spokecity
