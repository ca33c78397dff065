#include <algorithm>

#include "figures/map/charted_obstacles.h"
#include "figures/map/map_sheet.h"

namespace spokecity {
namespace {

enum class PropSymbol { footprint, line, dot, square, triangle };

struct PropMapLook {
  std::string_view legend;
  Color color;
  PropSymbol symbol;
  double coarsest;  ///< The most metres to a pixel at which it is drawn.
  double size = 0;  ///< A line's least width or a symbol's radius, in pixels.
};

enum PropMapClass : std::size_t {
  hedge_look,
  fence_look,
  vehicle_look,
  furniture_look,
  lamp_look,
  sign_look,
  signal_look,
  wire_look,
  pole_look,
  power_line_look,
  pylon_look,
  crane_look,
  mast_look
};

constexpr double coarsest_street_props = 2;

/// In the order of those classes, from the bottom up. Those from `wire_look` on are obstacles.
constexpr std::array<PropMapLook, 13> prop_map_looks{
    {{"Hedge", rgb(0x4f8a4a), PropSymbol::line, 1.2, 1.2},
     {"Fence", rgb(0x7a5c3c), PropSymbol::line, 1.2, 0.6},
     {"Parked vehicle", rgb(0x5d7896), PropSymbol::footprint, 1.6},
     {"Street furniture", rgb(0x3c8c84), PropSymbol::footprint, 0.6},
     {"Lamp", rgb(0x8a6400), PropSymbol::dot, 0.8, 1.5},
     {"Sign", rgb(0x2858b0), PropSymbol::dot, 0.5, 1.2},
     {"Traffic signal", rgb(0x108c3c), PropSymbol::dot, 0.8, 1.8},
     {"Wire", rgb(0xb0309c), PropSymbol::line, coarsest_street_props, 0.5},
     {"Pole", rgb(0x7c1c6c), PropSymbol::dot, 1.2, 1.5},
     {"Power line", rgb(0xc01848), PropSymbol::line, INFINITY, 0.8},
     {"Pylon", rgb(0x8c1034), PropSymbol::square, 12, 2.4},
     {"Crane", rgb(0xe86400), PropSymbol::triangle, INFINITY, 4.5},
     {"Mast or chimney", rgb(0xc01818), PropSymbol::triangle, INFINITY, 4.5}}};

PropMapClass prop_map_class_of(const Prop& prop) {
  switch (model_of(prop).semantic) {
    case SemanticClass::hedge:
      return hedge_look;
    case SemanticClass::fence:
      return fence_look;
    case SemanticClass::furniture:
      return furniture_look;
    case SemanticClass::lamp:
      return lamp_look;
    case SemanticClass::sign:
      return sign_look;
    case SemanticClass::signal:
      return signal_look;
    case SemanticClass::pole:
      return pole_look;
    case SemanticClass::crane:
      return crane_look;
    case SemanticClass::wire:
      return is_charted_obstacle(prop) ? power_line_look : wire_look;
    case SemanticClass::tower:
      return prop.model == "pylon" ? pylon_look : mast_look;
    default:
      return vehicle_look;
  }
}

Ring prop_symbol_ring(const PropMapLook& look, const Vec2& pixel) {
  if (look.symbol == PropSymbol::square) return corners_of(grown(Box2(pixel), look.size));
  return {pixel + look.size * Vec2(0, -1.2), pixel + look.size * Vec2(1, 0.6),
          pixel + look.size * Vec2(-1, 0.6)};
}

void draw_prop_class(MapSheet& sheet, PropMapClass kind, const std::vector<const Prop*>& props) {
  PropMapLook look = prop_map_looks[kind];
  if (sheet.view.window.metres_per_pixel > 8) look.size *= 0.6;  // A wide map has hundreds.
  const double width = std::max(look.size, sheet.pixels(kind == hedge_look ? 0.9 : 0.1));
  const MapShape style =
      look.symbol == PropSymbol::line ? map_stroke(look.color, width) : map_fill(look.color);
  MapShape shapes = style;
  MapShape symbols{.closed = true, .fill = look.color, .stroke = Color{}, .width = 0.8};
  MapDots dots{.fill = look.color};
  for (const Prop* prop : props) {
    const Vec2 pixel = sheet.view.window.pixel_of(prop->points[0]);
    if (look.symbol == PropSymbol::line) {
      sheet.trace(prop->points, shapes.lines);
    } else if (look.symbol == PropSymbol::dot) {
      dots.circles.push_back(at_height(pixel, look.size));
    } else {
      for (const Polygon& piece : footprint_of(*prop)) sheet.trace(piece, shapes.lines);
      if (shapes.lines.size() >= 500) sheet.add(std::exchange(shapes, style));
      if (look.symbol == PropSymbol::footprint) continue;
      symbols.lines.push_back(prop_symbol_ring(look, pixel));
      sheet.reserved.push_back(grown(Box2(pixel), look.size));
    }
  }

  LegendEntry entry{kind >= wire_look ? "Obstacles" : "Street", std::string(look.legend), {style}};
  if (look.symbol == PropSymbol::line) entry.styles[0].width = std::clamp(width, 1.0, 3.0);
  if (look.symbol == PropSymbol::dot) entry.dot = look.size + 0.8;
  if (look.symbol >= PropSymbol::square) entry.styles[0].lines = {prop_symbol_ring(look, {0, 0})};
  sheet.legend.push_back(std::move(entry));
  sheet.add(std::move(shapes));
  sheet.add(std::move(symbols));
  if (!dots.circles.empty()) sheet.add(std::move(dots));
}

}  // namespace

void draw_props(MapSheet& sheet) {
  const double scale = sheet.view.window.metres_per_pixel;
  std::array<std::vector<const Prop*>, prop_map_looks.size()> by_class;
  const auto gather = [&](const FeatureIndex<Prop>& index) {
    for (const Prop* prop : index.within(sheet.reach())) {
      const PropMapClass kind = prop_map_class_of(*prop);
      if (kind == furniture_look && prop->lift > 1) continue;  // On a wall or a roof.
      if (scale <= prop_map_looks[kind].coarsest) by_class[kind].push_back(prop);
    }
  };
  if (scale <= coarsest_street_props) gather(sheet.features.street_props);
  gather(sheet.features.obstacles);
  for (std::size_t kind = 0; kind < by_class.size(); ++kind) {
    if (!by_class[kind].empty())
      draw_prop_class(sheet, static_cast<PropMapClass>(kind), by_class[kind]);
  }
}

}  // namespace spokecity
