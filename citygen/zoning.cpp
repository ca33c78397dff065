#include "citygen/zoning.h"

#include <algorithm>

#include "world/base/noise.h"

namespace spokecity {

Zone zone_under(const Skyline& skyline, const Vec2& point, std::uint64_t seed) {
  // Noise keeps the zones from being perfect rings.
  const Vec2 place = (point - skyline.bounds().center()) / 420 + Vec2(0.37, 0.61);
  const double plain = skyline.intensity_at(point);
  const double intensity =
      plain * std::exp(0.9 * (1 - plain) * gradient_noise(seed, place.x(), place.y()));
  const double height = skyline.height_at(point);
  if (intensity > 0.5) return {LandUse::downtown, height, 0.1};
  if (intensity > 0.16) {
    const double mid_rise = std::clamp(0.7 * intensity * skyline.max_height(), 18.0, 60.0);
    return {LandUse::urban, std::min(height, mid_rise), 0.11};
  }
  if (intensity > 0.075) return {LandUse::terraces, 15, 0.1};
  const bool works = gradient_noise(seed + 1, place.x(), place.y()) > 0.45;
  return works ? Zone{LandUse::industry, 14, 0.1} : Zone{LandUse::suburb, 11, 0.07};
}

}  // namespace spokecity
