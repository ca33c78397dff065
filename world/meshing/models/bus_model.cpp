#include "world/meshing/models/street_models.h"
#include "world/meshing/models/vehicle_parts.h"

namespace spokecity {
namespace {

constexpr double bus_end = 5.97;  // Lamps and bumpers make up the 6 m.
constexpr double bus_side = 1.275;
constexpr double bus_wheel = 0.49;
constexpr Color bus_white = rgb(0xeeeeea);
constexpr WheelArches bus_arches{{-2.9, 3.3}, bus_wheel, 0.58};

/// The middles of the doors and of the posts between windows, along x, and half their widths.
constexpr std::array bus_doors{4.9, -0.7};
constexpr std::array bus_posts{-4.2, -2.8, 1.35, 2.8};
constexpr double bus_door_half = 0.66;
constexpr double bus_post_half = 0.05;

enum BusBand : std::size_t { bus_floor, skirt, panel, stripe, waist, glazing, vents, fascia };

ModelBuilder::Section bus_section(double x) {
  const double from_end = bus_end - std::abs(x);
  const double rounding = from_end < 0.01 ? 0.17 : from_end < 0.1 ? 0.05 : 0;
  const double edge = bus_arches.lower_edge(x, 0.3);
  ModelBuilder::Section section{{x, 0, edge}};
  // How far in from the side, and how high.
  for (const Vec2& level : std::initializer_list<Vec2>{{0, 0.3},
                                                       {0, 0.42},
                                                       {0, 0.98},
                                                       {0, 1.12},
                                                       {0, 1.26},
                                                       {0.02, 2.25},
                                                       {0.03, 2.55},
                                                       {0.05, 2.88},
                                                       {0.13, 3.0},
                                                       {0.35, 3.05}}) {
    const double drop = level.y() > 2.9 ? rounding / 2 : 0;
    section.emplace_back(x, bus_side - rounding - level.x(), std::max(level.y() - drop, edge));
  }
  section.emplace_back(x, 0, section.back().z() + 0.02);
  return section;
}

Coat bus_paint(const Vec3& middle, std::size_t band, Color livery) {
  const double x = middle.x();
  if (band <= skirt) return vehicle_trim;
  if (band > fascia) return glossy(bus_white);
  if (x > bus_end - 0.08 && band >= waist) return band == fascia ? vehicle_trim : sloping_glass;
  if (x < 1e-6 - bus_end && band == glazing) return glossy(livery);
  for (const double door : bus_doors) {
    const double offset = std::abs(x - door);
    if (offset > bus_door_half || band > vents) continue;
    const bool frame = offset > bus_door_half - 0.08;
    if (middle.y() > 0 && frame && band >= glazing) return vehicle_trim;
    if (middle.y() > 0) continue;
    if (frame || offset < 0.04) return rgb(0x9a9ea3);
    return band == stripe ? rgb(0xd8b21c) : side_glass;
  }
  if (band == panel || band == fascia) return glossy(livery);
  if (band == stripe) return glossy(mixed(livery, bus_white, 0.55));
  if (band == waist || x < -5.55) return glossy(bus_white);
  const auto at_post = [x](double post) { return std::abs(x - post) < bus_post_half; };
  if (std::ranges::any_of(bus_posts, at_post) || x > 5.56) return vehicle_trim;
  return band == vents ? sloping_glass : side_glass;
}

void add_bus_fittings(ModelBuilder& model) {
  model.add_box({0, 0, 0.72}, {10, 1.85, 0.8}, vehicle_trim);
  model.add_box({-2.6, 0, 3.14}, {2.6, 1.7, 0.2}, rgb(0xd2d4d4));
  for (const double x : {-3.2, -2.0}) {
    model.add_turned({x, 0, 3.24}, Vec3::UnitZ(), {{0, 0.4, rgb(0x55585c)}, {0.02, 0.4, {}}}, 12);
  }
  for (const double x : {0.8, 3.6}) model.add_box({x, 0, 3.08}, {0.8, 0.7, 0.08}, rgb(0xb9bdc0));

  // The route number and destination, and at the back a window, the engine's grille and a number.
  double y = -0.85;
  for (const double width : {0.26, 0.52, 0.2, 0.42}) {
    model.add_box({bus_end, y + width / 2, 2.72}, {0.04, width, y < -0.8 ? 0.2 : 0.13}, amber_lamp);
    y += width + 0.1;
  }
  model.add_box({-bus_end, 0, 2.16}, {0.04, 1.85, 0.66}, side_glass);
  model.add_box({-bus_end, -0.6, 2.71}, {0.04, 0.6, 0.24}, vehicle_trim);
  model.add_box({-bus_end, -0.6, 2.71}, {0.06, 0.3, 0.15}, amber_lamp);
  for (int slat = 0; slat < 4; ++slat) {
    model.add_box({-bus_end, 0, 1.35 + 0.1 * slat}, {0.04, 1.4, 0.05}, vehicle_trim);
  }
  for (const double side : {-1.0, 1.0}) {
    model.add_box({side * bus_end, 0, 0.4}, {0.05, 2.2, 0.22}, vehicle_trim);
    model.add_box({side * bus_end, 0, 0.62}, {0.06, 0.52, 0.12}, number_plate);
    model.add_box({bus_end, side * 0.76, 0.74}, {0.05, 0.38, 0.17}, head_lamp);
    model.add_box({bus_end, side * 1.03, 0.74}, {0.05, 0.12, 0.17}, amber_lamp);
    model.add_box({-bus_end, side * 0.98, 0.98}, {0.05, 0.18, 0.4}, tail_lamp);
    model.add_box({-bus_end, side * 0.98, 1.28}, {0.05, 0.18, 0.15}, amber_lamp);
    model.add_box({5.85, side * 1.33, 2.2}, {0.08, 0.14, 0.4}, vehicle_trim);
    model.add_box({5.83, side * 1.27, 2.43}, {0.05, 0.2, 0.06}, vehicle_trim);
    model.add_limb({bus_end, side * 0.75, 1.16}, 0.015, {bus_end, side * 0.2, 1.75}, 0.015,
                   vehicle_trim);
    for (const double axle : bus_arches.axles) model.add_wheel(axle, side * 1.25, bus_wheel, 0.3);
  }
}

}  // namespace

ModelBuilder bus_model(Color livery) {
  std::vector<double> stations{-5.55};
  const auto add_either_side = [&](double middle, double half) {
    stations.insert(stations.end(), {middle - half, middle + half});
  };
  for (const double inset : {0.0, 0.08, 0.25}) add_either_side(0, bus_end - inset);
  for (const double post : bus_posts) add_either_side(post, bus_post_half);
  for (const double door : bus_doors) {
    for (const double half : {0.04, bus_door_half - 0.08, bus_door_half})
      add_either_side(door, half);
  }
  bus_arches.add_stations(stations);
  std::ranges::sort(stations);
  std::vector<ModelBuilder::Section> halves(stations.size());
  std::ranges::transform(stations, halves.begin(), bus_section);

  ModelBuilder model;
  model.add_hull(halves, [livery](const Vec3& middle, std::size_t band) {
    return bus_paint(middle, band, livery);
  });
  add_bus_fittings(model);
  return model;
}

}  // namespace spokecity
