#include "world/meshing/models/leg_joints.h"
#include "world/meshing/models/look_colors.h"
#include "world/meshing/models/moving_rigs.h"

namespace spokecity {
namespace {

/// How far a bicycle goes for each turn of its cranks.
constexpr double metres_for_each_pedalling = 4.4;

/// After the body and the axles, a cyclist's cranks, then the left leg and the right.
constexpr std::size_t pedalling_parts = 5;

Figure rider_figure(std::uint32_t variant, Color paint) {
  Random random(variant, color_text(paint));
  const auto figure_variant = static_cast<std::uint32_t>(random.integer(1, 18));
  Figure figure = figure_of(figure_variant, draw_look_color(TargetKind::pedestrian, 0, random));
  figure.scale = figure.build = 1;
  figure.long_coat = false;
  return figure;
}

Eigen::Isometry3d rider_from_standing(const Saddle& saddle) {
  return Eigen::Translation3d(saddle.hip.x(), 0, saddle.hip.z() - figure_hip) *
         turned_about({0, 0, figure_hip}, saddle.lean);
}

/// A side is 1 for the left and -1 for the right.
Vec3 rider_pedal(const Saddle& saddle, double side, double crank_angle) {
  const Vec3 middle = saddle.footrest.cwiseProduct(Vec3(1, side, 1));
  return turned_about(middle, crank_angle) * (middle + Vec3(side * saddle.crank, 0, 0));
}

LegJoints rider_leg(const Saddle& saddle, double side, double crank_angle) {
  const Vec3 pedal = rider_pedal(saddle, side, crank_angle);
  return {{saddle.hip.x(), pedal.y(), saddle.hip.z()},
          pedal + Vec3(-0.07, 0, figure_ankle),
          figure_bone};
}

/// All that keeps still: on a motorcycle, that includes the legs.
void add_rider(ModelBuilder& model, const Saddle& saddle, const Figure& figure, Fineness fineness) {
  const bool motorised = saddle.crank == 0;
  const Eigen::Isometry3d seated = rider_from_standing(saddle);
  ModelBuilder trunk;
  add_figure_trunk(trunk, figure, fineness);
  if (motorised) {
    trunk.add_ellipsoid({0.01, 0, 1.65}, {0.14, 0.12, 0.135},
                        glossy(figure.long_hair ? rgb(0xdcdcd8) : rgb(0x1c1d20)),
                        fineness == Fineness::fine ? 10 : 4);
  }
  model.add_model(trunk, seated);
  for (const double side : {-1.0, 1.0}) {
    const Vec3 shoulder = seated * Vec3(0, side * figure.half_span(), figure_shoulder);
    const Vec3 wrist = saddle.wrist.cwiseProduct(Vec3(1, side, 1));
    const Vec3 elbow = (shoulder + wrist) / 2 + Vec3(-0.04, side * 0.03, -0.05);
    add_figure_arm(model, figure, {shoulder, elbow, wrist}, fineness);
    if (!motorised) continue;
    const LegJoints leg = rider_leg(saddle, side, 0);
    const Vec3 knee(leg.knee.x(), side * 0.24, leg.knee.z());
    add_figure_thigh(model, figure, saddle.hip.cwiseProduct(Vec3(1, side, 1)), knee, fineness);
    add_figure_shin(model, figure, knee, leg.ankle, fineness);
  }
}

void add_pedalling_part(ModelBuilder& model, const Saddle& saddle, const Figure& figure,
                        std::size_t part, Fineness fineness) {
  if (part == 0) {
    for (const double side : {-1.0, 1.0}) {
      model.add_tube({saddle.footrest.x(), 0, saddle.footrest.z()}, rider_pedal(saddle, side, 0),
                     0.014, bright_metal, 3);
    }
    return;
  }
  const LegJoints leg = rider_leg(saddle, part <= 2 ? 1 : -1, 0);
  if (part % 2 == 1) return add_figure_thigh(model, figure, leg.hip, leg.knee, fineness);
  add_figure_shin(model, figure, leg.knee, leg.ankle, fineness);
}

Eigen::Isometry3d pedalling_part_at(const Saddle& saddle, std::size_t part, double travelled) {
  const double angle = 2 * pi * travelled / metres_for_each_pedalling;
  if (part == 0) return turned_about(saddle.footrest, angle);
  const double side = part <= 2 ? 1 : -1;
  return rider_leg(saddle, side, angle).moved_from(rider_leg(saddle, side, 0), part % 2 == 0);
}

}  // namespace

std::vector<Lamp> headlights_at(const Vec3& place) {
  const Lamp left{.position = place + Vec3(0.05, 0, 0),
                  .direction = Vec3(1, 0, -0.14).normalized(),
                  .half_angle = 0.5,
                  .reach = 30,
                  .strength = 0.8,
                  .color = rgb(0xfff4dc)};
  if (place.y() == 0) return {left};
  Lamp right = left;
  right.position.y() = -place.y();
  return {left, right};
}

TargetRig vehicle_rig(TargetKind kind, std::uint32_t variant, Color paint, bool driven) {
  const VehicleDesign design = vehicle_design(kind, variant);
  const std::optional<Saddle> saddle = driven ? design.saddle : std::nullopt;
  const Figure rider = rider_figure(variant, paint);
  TargetRig rig;
  const auto add_part = [&](const std::function<void(ModelBuilder&, Fineness)>& add) {
    rig.parts.push_back(model_in_levels(class_of(kind), design.saddle.has_value(), add));
  };
  add_part([&](ModelBuilder& model, Fineness fineness) {
    design.add_body(model, {fineness, paint, driven});
    if (saddle) add_rider(model, *saddle, rider, fineness);
  });
  if (driven) rig.parts[0].lamps = headlights_at(design.headlight);
  if (driven && kind == TargetKind::bicycle) rig.parts[0].lamps[0].strength *= 0.2;
  for (const Axle& axle : design.axles) {
    add_part([&](ModelBuilder& model, Fineness fineness) { add_axle(model, axle, fineness); });
  }
  for (std::size_t part = 0; saddle && saddle->crank > 0 && part < pedalling_parts; ++part) {
    add_part([&](ModelBuilder& model, Fineness fineness) {
      add_pedalling_part(model, *saddle, rider, part, fineness);
    });
  }
  rig.body_from_part = [axles = design.axles, seat = saddle.value_or(Saddle{})](
                           std::size_t part, const Pose& pose) -> Eigen::Isometry3d {
    if (part == 0) return Eigen::Isometry3d::Identity();
    if (part > axles.size())
      return pedalling_part_at(seat, part - axles.size() - 1, pose.travelled);
    const Axle& axle = axles[part - 1];
    return turned_about({axle.x, 0, axle.radius}, pose.travelled / axle.radius);
  };
  return rig;
}

Box3 vehicle_box(TargetKind kind, std::uint32_t variant, bool driven) {
  const VehicleDesign design = vehicle_design(kind, variant);
  Box3 box;
  for (const Box3& hull : design.hulls) box.extend(hull);
  if (!driven || !design.saddle) return box;
  constexpr double helmet_radius = 0.14;
  const Vec3 head = rider_from_standing(*design.saddle) * Vec3(0.01, 0, 1.65);
  return box.extend(head + Vec3(0, 0, helmet_radius));
}

}  // namespace spokecity
