#pragma once

#include "figures/map/label_placement.h"
#include "figures/map/map_drawing.h"
#include "figures/map/map_features.h"
#include "figures/map/map_view.h"

namespace spokecity {

/// A line of the legend. Its sample is drawn as `styles` are, one over another: a style with a line
/// of its own as that shape, a closed one as a patch, and any other as a stroke.
struct LegendEntry {
  std::string_view heading;
  std::string text;
  std::vector<MapShape> styles;
  double dot = 0;  ///< The radius of a sample that is a dot of each style's fill instead.
};

/// A map while it is drawn. Each layer adds its marks, legend entries and names.
struct MapSheet {
  const MapView& view;
  const MapFeatures& features;
  MapDrawing drawing;
  std::vector<LegendEntry> legend;
  std::vector<LabelRequest> names;
  std::vector<Box2> reserved;  ///< No name may touch these.

  double pixels(double metres) const { return metres / view.window.metres_per_pixel; }

  /// The ground in the window and a few pixels round it.
  Box2 reach() const { return grown(view.window.bounds(), 8 * view.window.metres_per_pixel); }

  /// To the layer being drawn. An empty shape is left out, and a huge one is split.
  void add(MapMark mark);

  /// Append what is within reach, on the page and without points too close together to show.
  void trace(const Polyline& line, std::vector<Polyline>& lines) const;
  void trace(const Polygon& oriented_polygon, std::vector<Polyline>& rings) const;
};

inline MapShape map_stroke(Color color, double width, double opacity = 1, double dash = 0) {
  return {.stroke = color,
          .width = width,
          .opacity = opacity,
          .dashes = std::vector<double>(dash > 0 ? 1 : 0, dash)};
}
inline MapShape map_fill(Color color, double opacity = 1) {
  return {.closed = true, .fill = color, .opacity = opacity};
}

void draw_shading(MapSheet& sheet, const Terrain& terrain);
void draw_contours(MapSheet& sheet, const Terrain& terrain);

/// For a view that has a survey.
void draw_elevation_tints(MapSheet& sheet);
void draw_survey_voids(MapSheet& sheet);
bool touches_survey_void(const MapSheet& sheet, const MapText& text);

void draw_land(MapSheet& sheet);
void draw_districts(MapSheet& sheet);
void draw_water(MapSheet& sheet);
void draw_borders(MapSheet& sheet);

void draw_roads(MapSheet& sheet);
/// Parts of `draw_roads`, over the roads that it has drawn.
void draw_decks(MapSheet& sheet, const std::vector<const Road*>& roads,
                Color (*surface_of)(RoadType));
void draw_one_way_arrows(MapSheet& sheet, const std::vector<const Road*>& roads);

void draw_trees(MapSheet& sheet);
void draw_buildings(MapSheet& sheet);

void draw_props(MapSheet& sheet);
void draw_tracks(MapSheet& sheet);
void draw_paths(MapSheet& sheet);

/// Marks the towns, and places their names and all that other layers asked for.
void draw_labels(MapSheet& sheet);

void draw_scale_bar(MapSheet& sheet);
void draw_north_arrow(MapSheet& sheet);
void draw_axes(MapSheet& sheet);
void draw_title(MapSheet& sheet);
void draw_legend(MapSheet& sheet);

}  // namespace spokecity
