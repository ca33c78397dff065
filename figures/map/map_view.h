#pragma once

#include <bitset>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "world/target.h"

// What a map shows. Its page is measured in pixels from the window's top left corner, y down.
namespace spokecity {

enum class MapLayer {
  shading,
  land,  ///< Flat buildings: parks, fields and paving.
  districts,
  contours,
  water,
  borders,
  roads,
  trees,
  buildings,  ///< And walls.
  props,
  tracks,
  paths,
  labels,
  scale,
  north,
  axes,   ///< In a margin round the window.
  legend  ///< To the right of the window, or below it.
};
inline constexpr Names<17> map_layer_names{
    "shading", "land",   "districts", "contours", "water", "borders", "roads", "trees", "buildings",
    "props",   "tracks", "paths",     "labels",   "scale", "north",   "axes",  "legend"};

/// All are shown at first.
class MapLayers {
 public:
  static MapLayers only(const std::vector<MapLayer>& layers);

  bool shows(MapLayer layer) const { return !hidden_[static_cast<std::size_t>(layer)]; }
  MapLayers& hide(MapLayer layer) {
    hidden_.set(static_cast<std::size_t>(layer));
    return *this;
  }

 private:
  std::bitset<map_layer_names.size()> hidden_;
};

/// What colours the districts.
enum class DistrictFill { type, elevation, affluence, desirability };
inline constexpr Names<4> district_fill_names{"type", "elevation", "affluence", "desirability"};

/// From 0 to 1; nothing for `type`, or where the neighborhood has no such layer.
std::optional<double> district_value(const Neighborhood& area, DistrictFill fill);

/// A piece of the world, north up.
struct MapWindow {
  Vec2 center{0, 0};
  double metres_per_pixel = 1;
  int width = 800;
  int height = 800;

  Vec2 pixel_of(const Vec2& point) const {
    const Vec2 offset = (point - center) / metres_per_pixel;
    return {width / 2.0 + offset.x(), height / 2.0 - offset.y()};
  }
  Vec2 point_of(const Vec2& pixel) const {
    return center + Vec2(pixel.x() - width / 2.0, height / 2.0 - pixel.y()) * metres_per_pixel;
  }
  Box2 bounds() const { return {point_of(Vec2(0, height)), point_of(Vec2(width, 0))}; }
  Box2 frame() const { return {Vec2(0, 0), Vec2(width, height)}; }
};

/// The largest window of the box's shape within `most_width` by `most_height` pixels.
MapWindow window_on(const Box2& box, int most_width, int most_height);

struct MapPath {
  std::string name;  ///< For the legend, where paths of one name share an entry and a colour.
  Polyline points;
  std::optional<Color> color;
};

struct MapTrack {
  TargetKind kind = TargetKind::sphere;
  Polyline points;  ///< In order of time.
};

struct MapView {
  MapWindow window;
  MapLayers layers;
  DistrictFill district_fill = DistrictFill::type;
  std::string title;  ///< Above the window.
  std::vector<MapPath> paths;
  std::vector<MapTrack> tracks;
  bool legend_below = false;  ///< In columns, which suits a narrow page or a low window.

  /// For a map of a terrain file alone: its heights, with NaN where it has no data. The land is
  /// tinted by them, and is blank where there are none.
  std::shared_ptr<const Grid> survey;
};

/// The width of the whole page. Without a title, axes and a legend, the page is just the window.
int page_width_of(const MapView& view);

/// Sets the window and the legend's place, so that the page shows `shown` within a width of `side`
/// pixels, in a window no higher than that.
void fit_on_page(MapView& view, const Box2& shown, int side);

/// The room that the legend and the axes take beside the window, in pixels.
inline constexpr int map_legend_width = 176;
inline constexpr int map_axis_margin = 40;
inline constexpr int map_page_margin = 12;

/// The colour of level land without shading.
inline constexpr Color map_paper = rgb(0xf3f0e7);

}  // namespace spokecity
