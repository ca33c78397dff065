#include "figures/map/map_view.h"

#include <algorithm>
#include <cmath>

namespace spokecity {

MapLayers MapLayers::only(const std::vector<MapLayer>& layers) {
  MapLayers chosen;
  chosen.hidden_.set();
  for (const MapLayer layer : layers) chosen.hidden_.reset(static_cast<std::size_t>(layer));
  return chosen;
}

std::optional<double> district_value(const Neighborhood& area, DistrictFill fill) {
  if (fill == DistrictFill::elevation) return area.elevation;
  if (fill == DistrictFill::affluence) return area.affluence;
  if (fill == DistrictFill::desirability) return area.desirability;
  return {};
}

MapWindow window_on(const Box2& box, int most_width, int most_height) {
  const Vec2 size = box.sizes();
  const double scale = std::max({size.x() / most_width, size.y() / most_height, 1e-3});
  const auto pixels = [&](double metres) { return std::max<int>(1, std::lround(metres / scale)); };
  return {box.center(), scale, pixels(size.x()), pixels(size.y())};
}

int page_width_of(const MapView& view) {
  const bool axes = view.layers.shows(MapLayer::axes);
  const bool legend_beside = view.layers.shows(MapLayer::legend) && !view.legend_below;
  const int right = legend_beside ? map_legend_width : axes ? map_page_margin : 0;
  return (axes ? map_axis_margin : 0) + view.window.width + right;
}

void fit_on_page(MapView& view, const Box2& shown, int side) {
  const double height_beside_legend =
      (side - map_legend_width) * shown.sizes().y() / shown.sizes().x();
  view.legend_below = height_beside_legend < 480;
  const int room = side - (page_width_of(view) - view.window.width);
  view.window = window_on(shown, room, side);
  // A narrow strip is widened to hold the scale bar and the north arrow.
  view.window.width = std::max(view.window.width, std::min(room, 220));
  view.window.height = std::max(view.window.height, 110);
}

}  // namespace spokecity
