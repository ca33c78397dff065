#include "world/meshing/models/coach_body.h"

namespace spokecity {
namespace {

enum class TruckLoad { box, curtains, flatbed, tipper, tank };

struct TruckShape {
  double share;
  TruckLoad load;
  double half_length;
  double half_width;
  double cab_height;
  double height;  ///< Of what is behind the cab.
  double wheel;
  int rear_axles;
};

// Files name these shapes by their places: append, never reorder.
constexpr std::array<TruckShape, 6> truck_shapes{{
    {5, TruckLoad::box, 3.2, 1.08, 2.25, 3.0, 0.38, 1},
    {4, TruckLoad::box, 4.25, 1.25, 2.7, 3.3, 0.48, 1},
    {3, TruckLoad::flatbed, 3.5, 1.12, 2.35, 2.0, 0.4, 1},
    {3, TruckLoad::tipper, 3.9, 1.25, 2.85, 2.8, 0.52, 2},
    {1.5, TruckLoad::tank, 4.25, 1.25, 2.8, 3.15, 0.5, 2},
    {2, TruckLoad::curtains, 4.25, 1.25, 2.8, 3.3, 0.48, 1},
}};

constexpr double cab_half_length = 0.95;

CoachShape cab_of(const TruckShape& truck) {
  const double roof = truck.cab_height;
  return {cab_half_length,
          truck.half_width - 0.08,
          roof - 0.9,
          roof - 0.2,
          roof,
          truck.wheel,
          -0.1,
          -0.1,
          0.92,
          0.66,
          -0.3,
          -0.88,
          -0.93,
          0.35,
          blind_sides};
}

/// The space that a truck's load takes up.
Box3 load_space_of(const TruckShape& truck) {
  return {Vec3(0.02 - truck.half_length, -truck.half_width, 2 * truck.wheel + 0.08),
          Vec3(truck.half_length - 2 * cab_half_length - 0.12, truck.half_width, truck.height)};
}

/// A floor and four sides, `height` high.
void add_truck_tray(ModelBuilder& model, const Box3& space, double height, Coat sides, Coat floor) {
  const Vec3 middle = space.center();
  const Vec3 size = space.sizes();
  const double z = space.min().z() + height / 2;
  model.add_box({middle.x(), 0, space.min().z() + 0.06}, {size.x() - 0.1, size.y() - 0.1, 0.12},
                floor);
  for (const double way : {-1.0, 1.0}) {
    model.add_box({middle.x(), way * (size.y() / 2 - 0.04), z}, {size.x(), 0.08, height}, sides);
    model.add_box({middle.x() + way * (size.x() / 2 - 0.04), 0, z}, {0.08, size.y() - 0.16, height},
                  sides);
  }
}

void add_truck_box(ModelBuilder& model, const Box3& space, Coat sides, const BodyStyle& style) {
  const Vec3 middle = space.center();
  const Vec3 size = space.sizes();
  const double top = space.max().z();
  model.add_box(middle - Vec3(0, 0, 0.04), size - Vec3(0.02, 0.02, 0.08), sides);
  model.add_box({middle.x(), 0, top - 0.045}, {size.x(), size.y(), 0.07}, rgb(0xcfd0cc));
  const int bows = style.is_coarse() ? 0 : static_cast<int>(size.x() / 0.9);
  for (int bow = 1; bow < bows; ++bow) {
    const double x = space.min().x() + size.x() * bow / bows;
    const double y = size.y() / 2;
    model.add_face(
        {{x - 0.025, -y, top}, {x + 0.025, -y, top}, {x + 0.025, y, top}, {x - 0.025, y, top}},
        rgb(0xb2b3b0));
  }
}

void add_truck_tank(ModelBuilder& model, const Box3& space, const BodyStyle& style) {
  constexpr Coat steel{rgb(0xc3c6c8), Finish::metal};
  const Vec3 size = space.sizes();
  const double radius = size.z() / 2 - 0.06;
  ModelBuilder tank;
  tank.add_turned(
      {0, 0, 0}, Vec3::UnitX(),
      {{0, 0.6, steel}, {0.25, 1, steel}, {size.x() - 0.25, 1, steel}, {size.x(), 0.6, steel}},
      style.is_fine() ? 16 : 8);
  model.add_model(tank, Eigen::Translation3d(space.min().x(), 0, space.min().z() + radius) *
                            Eigen::Scaling(1.0, size.y() / 2 - 0.03, radius));
  if (style.is_coarse()) return;
  for (const double along : {0.2, 0.5, 0.8}) {
    model.add_box({space.min().x() + along * size.x(), 0, space.max().z() - 0.1}, {0.55, 0.55, 0.2},
                  rgb(0x6d7073));
  }
}

void add_truck_load(ModelBuilder& model, const TruckShape& truck, const BodyStyle& style) {
  const Box3 space = load_space_of(truck);
  const Vec3 middle = space.center();
  const Vec3 size = space.sizes();
  const double floor = space.min().z();
  switch (truck.load) {
    case TruckLoad::box:
      return add_truck_box(model, space, rgb(0xdfdfdb), style);
    case TruckLoad::curtains:
      return add_truck_box(model, space, {shaded(style.paint, 0.85), Finish::dyed}, style);
    case TruckLoad::tank:
      return add_truck_tank(model, space, style);
    case TruckLoad::flatbed:
      add_truck_tray(model, space, 0.45, rgb(0x9a9d9f), rgb(0x6b6052));
      model.add_box({middle.x() + 1.5, 0.1, middle.z()}, {1.2, 1.6, size.z()}, rgb(0xa88d62));
      return model.add_box({middle.x() - 0.3, -0.35, floor + 0.4}, {1.3, 1.0, 0.7}, rgb(0x9a5a44));
    case TruckLoad::tipper:
      add_truck_tray(model, space, size.z() - 0.25, {shaded(style.paint, 0.75), Finish::dyed},
                     vehicle_trim);
      model.add_box(middle - Vec3(0, 0, 0.3), size - Vec3(0.16, 0.16, 0.7), rgb(0x7d6f5c));
      return model.add_ellipsoid({middle.x(), 0, space.max().z() - 0.65},
                                 {size.x() / 2 - 0.2, size.y() / 2 - 0.1, 0.65}, rgb(0x8d7e68),
                                 style.is_fine() ? 8 : 4);
  }
}

void add_truck_body(ModelBuilder& model, const TruckShape& truck, const BodyStyle& style) {
  const double end = truck.half_length;
  ModelBuilder cab;
  add_coach_body(cab, cab_of(truck), style);
  model.add_model(cab, Eigen::Affine3d(Eigen::Translation3d(end - cab_half_length, 0, 0)));
  add_truck_load(model, truck, style);
  model.add_box({-0.5, 0, 1.5 * truck.wheel}, {2 * end - 1.1, 1, 1.2 * truck.wheel}, vehicle_trim);
  if (style.is_coarse()) return;
  for (const double side : {-1.0, 1.0}) {
    const double y = side * (truck.half_width - 0.3);
    model.add_box({0.06 - end, y, 1.7 * truck.wheel}, {0.08, 0.4, 0.14}, style.tail());
    if (style.is_fine())
      model.add_box({0.15 * end, y, 1.3 * truck.wheel}, {1.1, 0.5, 0.45}, bright_metal);
  }
}

}  // namespace

std::vector<double> truck_shares() {
  return shares_of(truck_shapes);
}

VehicleDesign truck_design(std::size_t shape) {
  const TruckShape& truck = truck_shapes[shape];
  const double end = truck.half_length;
  const CoachShape cab = cab_of(truck);
  const double behind_cab = load_space_of(truck).max().x();
  VehicleDesign design{
      {vehicle_hull(behind_cab, end + 0.02, truck.half_width + 0.03, truck.cab_height + 0.01),
       vehicle_hull(-end - 0.02, behind_cab, truck.half_width, truck.height)},
      {{end - cab_half_length + cab.front_axle, truck.wheel, 0.28, cab.half_width - 0.005}},
      {end + 0.02, 0.7 * cab.half_width, 0.95},
      std::nullopt,
      [truck](ModelBuilder& model, const BodyStyle& style) {
        add_truck_body(model, truck, style);
      }};
  for (int axle = 0; axle < truck.rear_axles; ++axle) {
    const double x = (truck.rear_axles == 1 ? -0.5 : -0.66) * end + 1.3 * axle;
    design.axles.push_back({x, truck.wheel, 0.5, truck.half_width - 0.04});
  }
  return design;
}

}  // namespace spokecity
