#include "sim/render/metering.h"

namespace spokecity {
namespace {

constexpr int meter_side = 24;
constexpr double metered_grey = 0.18;
constexpr double most_metered_stops = 5;

Lens meter_for(Intrinsics intrinsics) {
  const double across = static_cast<double>(meter_side) / intrinsics.width;
  const double down = static_cast<double>(meter_side) / intrinsics.height;
  // A tenth narrower, so that the border of its large pixels stays where the lens has rays.
  constexpr double zoom = 1.1;
  intrinsics.fx *= across * zoom;
  intrinsics.fy *= down * zoom;
  intrinsics.cx =
      (meter_side - 1) / 2.0 + (intrinsics.cx - (intrinsics.width - 1) / 2.0) * across * zoom;
  intrinsics.cy =
      (meter_side - 1) / 2.0 + (intrinsics.cy - (intrinsics.height - 1) / 2.0) * down * zoom;
  intrinsics.width = intrinsics.height = meter_side;
  return Lens(intrinsics);
}

}  // namespace

double metered_stops(const PosedScene& posed, const Lens& lens,
                     const Eigen::Isometry3d& world_from_camera, const Light& light,
                     const ViewOptions& options) {
  const Lens meter = meter_for(lens.intrinsics());
  ViewOptions reading{.samples = 3,
                      .shadows = options.shadows,
                      .reflections = false,
                      .cloud_seed = options.cloud_seed};
  // As a camera does, it meters again at its last setting, since the tone curve is not linear.
  double stops = 0;
  for (int round = 0; round < 3; ++round) {
    reading.gain = std::exp2(stops);
    const Image picture = render_view(posed, meter, world_from_camera, light, reading).color;
    double sum = 0;
    for (std::size_t i = 0; i < picture.bytes.size(); i += 3) {
      const double grey =
          0.299 * picture.bytes[i] + 0.587 * picture.bytes[i + 1] + 0.114 * picture.bytes[i + 2];
      sum += std::log2(linear_from_srgb(grey / 255) + 0.003);
    }
    stops += std::log2(metered_grey) - sum / (meter_side * meter_side);
    stops = std::clamp(stops, -most_metered_stops, most_metered_stops);
  }
  return stops;
}

}  // namespace spokecity
