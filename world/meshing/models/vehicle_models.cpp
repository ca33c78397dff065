#include "world/meshing/models/vehicle_models.h"

#include "world/base/input_error.h"
#include "world/meshing/models/look_colors.h"
#include "world/meshing/models/vehicle_design.h"

namespace spokecity {
namespace {

constexpr Coat tyre_rubber{rgb(0x202022), Finish::matt};

/// A tyre as a ring, with spokes.
void add_single_wheel(ModelBuilder& model, const Axle& axle, Fineness fineness) {
  const int sides = fineness == Fineness::fine ? 16 : fineness == Fineness::medium ? 8 : 4;
  const double inner = axle.radius - 0.8 * axle.width - 0.01;
  const auto point = [&](int side, double radius, double y) {
    const Vec2 out = radius * rotation_vector(2 * pi * (side % sides) / sides);
    return Vec3(axle.x + out.x(), y, axle.radius + out.y());
  };
  const double half = axle.width / 2;
  const double widest = fineness == Fineness::fine ? (inner + 2 * axle.radius) / 3 : inner;
  for (int side = 0; side < sides; ++side) {
    const auto add_band = [&](const Vec2& outside, const Vec2& inside, Coat coat) {
      model.add_face_pair(
          {point(side, outside.x(), outside.y()), point(side, inside.x(), inside.y()),
           point(side + 1, inside.x(), inside.y()), point(side + 1, outside.x(), outside.y())},
          coat);
    };
    add_band({axle.radius, 0}, {widest, half}, tyre_rubber);
    if (fineness != Fineness::fine) continue;
    add_band({widest, half}, {inner, 0}, tyre_rubber);
    if (side < sides / 2 && side % 2 == 0) {
      model.add_tube(point(side, inner, 0), point(side + sides / 2, inner, 0), 0.14 * axle.width,
                     bright_metal, 3);
    }
  }
}

std::vector<double> variant_shares(TargetKind kind) {
  switch (kind) {
    case TargetKind::sphere:
      return {};
    case TargetKind::bus:
      return bus_shares();
    case TargetKind::car:
      return car_shares();
    case TargetKind::pedestrian:
      return std::vector<double>(figure_count, 1);
    case TargetKind::van:
      return van_shares();
    case TargetKind::truck:
      return truck_shares();
    case TargetKind::motorcycle:
      return motorcycle_shares();
    case TargetKind::bicycle:
      return bicycle_shares();
  }
  return {};
}

}  // namespace

std::uint32_t variant_count(TargetKind kind) {
  return static_cast<std::uint32_t>(variant_shares(kind).size());
}

VehicleDesign vehicle_design(TargetKind kind, std::uint32_t variant) {
  require_argument(kind != TargetKind::sphere && kind != TargetKind::pedestrian,
                   "a sphere or a pedestrian is not a vehicle");
  const std::size_t shape = (std::max(variant, 1U) - 1) % variant_count(kind);
  switch (kind) {
    case TargetKind::bus:
      return bus_design(shape);
    case TargetKind::van:
      return van_design(shape);
    case TargetKind::truck:
      return truck_design(shape);
    case TargetKind::motorcycle:
      return motorcycle_design(shape);
    case TargetKind::bicycle:
      return bicycle_design(shape);
    default:
      return car_design(shape);
  }
}

void add_axle(ModelBuilder& model, const Axle& axle, Fineness fineness) {
  if (axle.half_track == 0) return add_single_wheel(model, axle, fineness);
  for (const double side : {-1.0, 1.0}) {
    if (fineness == Fineness::fine) {
      model.add_wheel(axle.x, side * axle.half_track, axle.radius, axle.width);
      continue;
    }
    const int sides = fineness == Fineness::medium ? 6 : 4;
    const auto disc = [&](double radius, double y) {
      ModelBuilder::Section corners(sides);
      for (int i = 0; i < sides; ++i) {
        const Vec2 out = radius * rotation_vector(-side * 2 * pi * i / sides - pi / 2);
        corners[i] = {axle.x + out.x(), side * y, axle.radius + out.y()};
      }
      return corners;
    };
    model.add_loft({disc(axle.radius, axle.half_track - axle.width),
                    disc(axle.radius, axle.half_track - 0.005)},
                   tyre_rubber);
    if (fineness == Fineness::medium)
      model.add_face(disc(0.6 * axle.radius, axle.half_track), bright_metal);
  }
}

Model model_in_levels(SemanticClass semantic, bool small,
                      const std::function<void(ModelBuilder&, Fineness)>& add) {
  constexpr std::array errors{0.0, 0.07, 0.36};
  Model model;
  for (const Fineness fineness : {Fineness::fine, Fineness::medium, Fineness::coarse}) {
    ModelBuilder faces;
    add(faces, fineness);
    model.levels.push_back(
        {faces.finish(semantic), errors[model.levels.size()] * (small ? 0.5 : 1)});
  }
  return model;
}

Model parked_vehicle_model(TargetKind kind, std::uint32_t variant) {
  const VehicleDesign design = vehicle_design(kind, variant);
  const bool small = design.saddle.has_value();
  return model_in_levels(class_of(kind), small, [&](ModelBuilder& model, Fineness fineness) {
    design.add_body(model, {.fineness = fineness});
    if (fineness == Fineness::coarse && !small && kind != TargetKind::truck) return;
    for (const Axle& axle : design.axles) add_axle(model, axle, fineness);
  });
}

std::vector<Box3> vehicle_hulls(TargetKind kind, std::uint32_t variant) {
  return vehicle_design(kind, variant).hulls;
}

VehicleLook draw_vehicle_look(TargetKind kind, Random& random) {
  const auto variant = static_cast<std::uint32_t>(draw_by_share(variant_shares(kind), random)) + 1;
  return {variant, draw_look_color(kind, variant, random)};
}

}  // namespace spokecity
