#pragma once

#include "world/meshing/instance.h"
#include "world/meshing/models/vehicle_parts.h"

// What each family of vehicles gives to the parked models and to the rigs.
namespace spokecity {

enum class Fineness { fine, medium, coarse };

struct BodyStyle {
  Fineness fineness = Fineness::fine;
  Color paint;
  bool lit = false;  ///< Whether its lamps glow at night.

  bool is_fine() const { return fineness == Fineness::fine; }
  bool is_coarse() const { return fineness == Fineness::coarse; }
  Coat head() const { return lit ? head_lamp : Coat(rgb(0xb9bec2), Finish::metal); }
  Coat tail() const { return lit ? tail_lamp : Coat(rgb(0x7d1216), Finish::matt); }
};

struct Axle {
  double x;
  double radius;
  double width;  ///< Of a tyre.
  /// To its two wheels' outer faces; 0 for a single wheel.
  double half_track;
};

/// Where a rider's joints are; for the left hand and foot.
struct Saddle {
  Vec3 hip{0, 0, 0};
  Vec3 wrist{0, 0, 0};
  Vec3 footrest{0, 0, 0};  ///< Or the middle of the pedal's circle.
  double crank = 0;        ///< The radius of that circle.
  double lean = 0;         ///< Of the back, forward from upright.
};

struct VehicleDesign {
  std::vector<Box3> hulls;
  std::vector<Axle> axles;
  Vec3 headlight;  ///< The left one, or the only one.
  std::optional<Saddle> saddle;
  std::function<void(ModelBuilder&, const BodyStyle&)> add_body;  ///< All but the wheels.
};

/// A box that is `half_width` to each side and stands on the ground.
inline Box3 vehicle_hull(double rear, double front, double half_width, double top) {
  return {Vec3(rear, -half_width, 0), Vec3(front, half_width, top)};
}

/// How often each shape of a kind is seen, in the order of its variants.
std::vector<double> car_shares();
std::vector<double> van_shares();
std::vector<double> truck_shares();
std::vector<double> bus_shares();
std::vector<double> motorcycle_shares();
std::vector<double> bicycle_shares();

/// Shapes count from 0.
VehicleDesign car_design(std::size_t shape);
VehicleDesign van_design(std::size_t shape);
VehicleDesign truck_design(std::size_t shape);
VehicleDesign bus_design(std::size_t shape);
VehicleDesign motorcycle_design(std::size_t shape);
VehicleDesign bicycle_design(std::size_t shape);

/// For any kind but a sphere or a pedestrian, and any variant.
VehicleDesign vehicle_design(TargetKind kind, std::uint32_t variant);

void add_axle(ModelBuilder& model, const Axle& axle, Fineness fineness);

/// The three levels of what `add` builds. Two-wheelers and people are `small`.
Model model_in_levels(SemanticClass semantic, bool small,
                      const std::function<void(ModelBuilder&, Fineness)>& add);

template <typename Shapes>
std::vector<double> shares_of(const Shapes& shapes) {
  std::vector<double> shares;
  shares.reserve(shapes.size());
  for (const auto& shape : shapes) shares.push_back(shape.share);
  return shares;
}

}  // namespace spokecity
