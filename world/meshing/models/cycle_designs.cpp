#include "world/meshing/models/vehicle_design.h"

// Files name these shapes by their places: append, never reorder.
namespace spokecity {
namespace {

struct CycleShape {
  double share;
  double half_wheelbase;
  double wheel;  ///< Radius.
  double seat;   ///< The heights of the seat,
  double bars;   ///< and of the handlebars.
  double lean;   ///< Of the rider's back.
  bool open;     ///< A frame to step through: a scooter, or a city bicycle.
  bool faired;   ///< A motorcycle's.
  bool laden;    ///< A top box, or a basket.
};

constexpr std::array<CycleShape, 5> motorcycle_shapes{{
    {5, 0.63, 0.24, 0.76, 1.02, 0.12, true, true, false},
    {3, 0.66, 0.25, 0.77, 1.04, 0.12, true, true, true},
    {3, 0.71, 0.31, 0.8, 1.02, 0.35, false, false, false},
    {2, 0.7, 0.31, 0.82, 0.93, 0.7, false, true, false},
    {1, 0.76, 0.32, 0.82, 1.1, 0.22, false, true, true},
}};

constexpr std::array<CycleShape, 4> bicycle_shapes{{
    {4, 0.54, 0.34, 0.88, 1.02, 0.5, false, false, false},
    {3, 0.56, 0.34, 0.86, 1.08, 0.28, true, false, true},
    {2, 0.5, 0.34, 0.9, 0.9, 0.85, false, false, false},
    {3, 0.55, 0.33, 0.86, 1.06, 0.32, true, false, false},
}};

constexpr double cycle_bar_reach = 0.32;
constexpr double bicycle_crank = 0.165;

double cycle_half_length(const CycleShape& cycle) {
  return cycle.half_wheelbase + cycle.wheel;
}

double cycle_bars_place(const CycleShape& cycle) {
  return cycle.half_wheelbase - 0.38 + 0.2 * cycle.lean;
}

/// Handlebars, the fork below them, and lamps.
void add_cycle_front(ModelBuilder& model, const CycleShape& cycle, const BodyStyle& style,
                     double stoutness) {
  const int sides = style.is_fine() ? 6 : 3;
  const Vec3 stem(cycle_bars_place(cycle), 0, cycle.bars);
  const Vec3 reach(0, cycle_bar_reach, 0);
  const Vec3 hub(cycle.half_wheelbase, 0, cycle.wheel);
  model.add_tube(stem - reach, stem + reach, 0.018, vehicle_trim, sides);
  model.add_tube(hub, stem, 0.02 * stoutness, bright_metal, sides);
  if (style.is_coarse()) return;
  const Vec3 size = Vec3(0.04, 0.06, 0.05) * stoutness;
  model.add_box({stem.x() + 0.1 * stoutness + (cycle.faired ? 0.12 : 0), 0, cycle.bars - 0.2}, size,
                style.head());
  model.add_box({0.14 - cycle_half_length(cycle), 0, cycle.seat - 0.12}, size, style.tail());
}

void add_motorcycle_body(ModelBuilder& model, const CycleShape& cycle, const BodyStyle& style) {
  const Coat paint = glossy(style.paint);
  const double end = cycle_half_length(cycle);
  const double bars = cycle_bars_place(cycle);
  const auto add_bulge = [&](const Vec3& middle, const Vec3& radii, Coat coat) {
    if (style.is_coarse()) return model.add_box(middle, 1.6 * radii, coat);
    model.add_ellipsoid(middle, radii, coat, style.is_fine() ? 10 : 4);
  };
  add_cycle_front(model, cycle, style, 2.2);
  add_bulge({0.56 - end, 0, cycle.seat - 0.17}, {0.46, cycle.open ? 0.2 : 0.14, 0.16}, paint);
  add_bulge({-0.3, 0, cycle.seat - 0.04}, {0.38, 0.15, 0.06}, vehicle_trim);
  if (cycle.open) {
    model.add_box({0.05, 0, 0.24}, {0.7, 0.38, 0.1}, vehicle_trim);
    add_bulge({bars + 0.17, 0, 0.62}, {0.17, 0.23, 0.4}, paint);
  } else {
    model.add_box({0.02, 0, 0.42}, {0.6, 0.32, 0.4}, rgb(0x3a3b3e));
    add_bulge({0.14, 0, cycle.seat}, {0.29, 0.18, 0.14}, paint);
    if (cycle.faired) add_bulge({bars + 0.08, 0, cycle.bars - 0.28}, {0.26, 0.24, 0.3}, paint);
  }
  if (cycle.laden) {
    model.add_box({0.21 - end, 0, cycle.seat + 0.17}, {0.4, 0.42, 0.34},
                  cycle.open ? paint : vehicle_trim);
  }
  if (!style.is_fine()) return;
  add_bulge({cycle.half_wheelbase, 0, 2 * cycle.wheel}, {0.8 * cycle.wheel, 0.08, 0.05}, paint);
  model.add_limb({-0.3, -0.17, 0.3}, 0.035, {-0.72, -0.17, 0.42}, 0.05, bright_metal);
  for (const double side : {-1.0, 1.0}) {
    const Vec3 mirror(bars, side * 0.27, cycle.bars + 0.17);
    model.add_tube({bars, side * 0.2, cycle.bars}, mirror, 0.008, vehicle_trim, 3);
    model.add_box(mirror, {0.03, 0.11, 0.06}, vehicle_trim);
  }
}

void add_bicycle_body(ModelBuilder& model, const CycleShape& cycle, const BodyStyle& style) {
  const auto add_tube = [&](const Vec3& from, const Vec3& to) {
    model.add_tube(from, to, 0.02, glossy(style.paint), style.is_fine() ? 6 : 3);
  };
  const Vec3 stem(cycle_bars_place(cycle), 0, cycle.bars);
  const Vec3 head = stem + 0.25 * (Vec3(cycle.half_wheelbase, 0, cycle.wheel) - stem);
  const Vec3 bracket(-0.1, 0, 0.28);
  const Vec3 saddle(-0.28, 0, cycle.seat - 0.03);
  const Vec3 cluster = bracket + 0.8 * (saddle - bracket);
  const Vec3 hub(-cycle.half_wheelbase, 0, cycle.wheel);
  add_cycle_front(model, cycle, style, 1);
  add_tube(bracket, saddle);
  add_tube(bracket, head);
  add_tube(hub, cluster);
  if (style.is_coarse()) return;
  add_tube(cycle.open ? Vec3(0.6 * bracket + 0.4 * cluster) : cluster, head);
  add_tube(hub, bracket);
  model.add_box(saddle, {0.26, 0.14, 0.05}, vehicle_trim);
  model.add_tube(cluster, {0.14 - cycle_half_length(cycle), 0, cycle.seat - 0.12}, 0.014,
                 vehicle_trim, 3);
  if (cycle.laden) {
    model.add_box({stem.x() + 0.28, 0, cycle.bars - 0.16}, {0.26, 0.34, 0.22}, rgb(0x7a6444));
  }
}

VehicleDesign cycle_design(const CycleShape& cycle, double tyre, double top) {
  const double end = cycle_half_length(cycle);
  const double bars = cycle_bars_place(cycle);
  return {
      {vehicle_hull(-end, end, cycle_bar_reach + 0.01, top)},
      {{cycle.half_wheelbase, cycle.wheel, tyre, 0}, {-cycle.half_wheelbase, cycle.wheel, tyre, 0}},
      {end, 0, cycle.bars - 0.2},
      Saddle{.hip = {-0.27, 0.09, cycle.seat + 0.07},
             .wrist = {bars - 0.04, cycle_bar_reach - 0.06, cycle.bars + 0.03},
             .lean = cycle.lean}};
}

}  // namespace

std::vector<double> motorcycle_shares() {
  return shares_of(motorcycle_shapes);
}

std::vector<double> bicycle_shares() {
  return shares_of(bicycle_shapes);
}

VehicleDesign motorcycle_design(std::size_t shape) {
  const CycleShape& cycle = motorcycle_shapes[shape];
  VehicleDesign design = cycle_design(cycle, 0.13, cycle.bars + 0.2);
  design.saddle->hip.y() = 0.14;
  design.saddle->footrest = cycle.open ? Vec3(0.12, 0.14, 0.29) : Vec3(-0.14, 0.22, 0.3);
  design.add_body = [cycle](ModelBuilder& model, const BodyStyle& style) {
    add_motorcycle_body(model, cycle, style);
  };
  return design;
}

VehicleDesign bicycle_design(std::size_t shape) {
  const CycleShape& cycle = bicycle_shapes[shape];
  VehicleDesign design = cycle_design(cycle, 0.045, cycle.bars + 0.02);
  design.saddle->footrest = {-0.1, 0.11, 0.28};
  design.saddle->crank = bicycle_crank;
  design.add_body = [cycle](ModelBuilder& model, const BodyStyle& style) {
    add_bicycle_body(model, cycle, style);
  };
  return design;
}

}  // namespace spokecity
