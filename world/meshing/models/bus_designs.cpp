#include "world/meshing/models/coach_body.h"
#include "world/meshing/models/vehicle_models.h"

namespace spokecity {
namespace {

struct BusShape {
  double half_length;
  double waist;
  double roof;
  int doors;
  bool pale_roof;
  double pod;  ///< The length of the air conditioner or batteries on the roof.
};

/// A city bus, an electric one, a midibus and a coach. Then each again with its doors on the left.
constexpr std::array<BusShape, left_door_bus_offset> bus_shapes{
    {{5.98, 1.25, 2.95, 3, true, 2.4},
     {5.98, 1.2, 2.92, 2, false, 5.5},
     {4.6, 1.2, 2.8, 2, false, 1.8},
     {5.98, 1.75, 3.08, 1, false, 2.8}}};
constexpr double bus_half_width = 1.275;
constexpr double bus_pod_height = 0.2;

void add_bus_sides(ModelBuilder& model, const BusShape& bus, const CoachShape& body, double kerb) {
  const double end = bus.half_length;
  const std::array doors{end - 1.1, -0.5, 1.4 - end};
  for (int door = 0; door < bus.doors; ++door) {
    model.add_box({doors[door], kerb * (bus_half_width - 0.06), 1.42}, {1.2, 0.14, 2.1},
                  side_glass);
  }
  const int posts = static_cast<int>(2 * end / 1.45);
  for (int post = 1; post < posts; ++post) {
    const double x = end * (2.0 * post / posts - 1);
    const double y = bus_half_width - 0.055;
    model.add_face_pair({{x + 0.05, y, body.waist},
                         {x - 0.05, y, body.waist},
                         {x - 0.05, y - 0.02, body.eaves},
                         {x + 0.05, y - 0.02, body.eaves}},
                        vehicle_trim);
  }
}

void add_bus_roof(ModelBuilder& model, const BusShape& bus, const BodyStyle& style) {
  const double end = bus.half_length;
  if (bus.pale_roof) {
    const double z = bus.roof + 0.008;
    model.add_face(
        {{0.5 - end, -0.93, z}, {end - 0.7, -0.93, z}, {end - 0.7, 0.93, z}, {0.5 - end, 0.93, z}},
        rgb(0xdededa));
  }
  const double pod = bus.pale_roof ? 0.35 * end : -0.15 * end;
  model.add_box({pod, 0, bus.roof + bus_pod_height / 2 - 0.01}, {bus.pod, 1.65, bus_pod_height},
                rgb(0xcfd1d1));
  if (style.is_coarse()) return;
  for (const double way : {-1.0, 1.0}) {
    model.add_box({way * 0.72 * end, 0, bus.roof + 0.03}, {0.8, 0.65, 0.06}, rgb(0xa9adb0));
    model.add_turned({pod + way * 0.45, 0, bus.roof + bus_pod_height - 0.01}, Vec3::UnitZ(),
                     {{0, 0.32, rgb(0x4b4e52)}, {0.01, 0.32, {}}}, style.is_fine() ? 12 : 6);
  }
}

}  // namespace

std::vector<double> bus_shares() {
  return {4, 3, 2, 1, 0, 0, 0, 0};
}

VehicleDesign bus_design(std::size_t shape) {
  const BusShape& bus = bus_shapes[shape % bus_shapes.size()];
  const double kerb = shape < bus_shapes.size() ? -1 : 1;
  const double end = bus.half_length;
  const CoachShape body{
      end,         bus_half_width, bus.waist, bus.roof - 0.4, bus.roof,  0.48,       0.55 * end,
      -0.48 * end, end - 0.02,     end - 0.2, end - 1.85,     0.1 - end, 0.02 - end, 0.25};
  VehicleDesign design = coach_design(body);
  design.hulls = {
      vehicle_hull(-end - 0.02, end + 0.02, design.hulls[0].max().y(), bus.roof + bus_pod_height)};
  design.add_body = [bus, body, kerb](ModelBuilder& model, const BodyStyle& style) {
    add_coach_body(model, body, style);
    add_bus_roof(model, bus, style);
    if (!style.is_coarse()) add_bus_sides(model, bus, body, kerb);
  };
  return design;
}

}  // namespace spokecity
