#include "sim/light.h"

#include <algorithm>

#include "world/base/color.h"

namespace spokecity {
namespace {

using Spectrum = Eigen::Array3d;

/// Smoothstep: 0 up to `from`, and 1 from `to`.
double eased_between(double from, double to, double value) {
  const double t = std::clamp((value - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

Spectrum blended_spectrum(const Spectrum& a, const Spectrum& b, double t) {
  return a + (b - a) * t;
}

/// Sunlight at the ground, relative to that of a sun overhead. The path through the air is that
/// through a uniform shell.
Spectrum transmitted_sunlight(double sine) {
  constexpr double shell = 700;
  const double rise = shell * std::max(sine, 0.0);
  const double air_mass = std::sqrt(rise * rise + 2 * shell + 1) - rise;
  const auto passed = [air_mass](double depth) { return std::exp(-depth * (air_mass - 1)); };
  return {passed(0.045), 0.94 * passed(0.095), 0.83 * passed(0.19)};
}

}  // namespace

Vec3 sun_direction(const Daylight& daylight) {
  const double declination = -radians(23.44) * std::cos(2 * pi * (daylight.day + 10) / 365);
  const double hour_angle = radians(15 * (daylight.hour - 12));
  const double polar = std::sin(declination);
  const double equatorial = std::cos(declination) * std::cos(hour_angle);
  return {-std::cos(declination) * std::sin(hour_angle),
          polar * std::cos(daylight.latitude) - equatorial * std::sin(daylight.latitude),
          polar * std::sin(daylight.latitude) + equatorial * std::cos(daylight.latitude)};
}

Light light_of(const Daylight& daylight) {
  const Vec3 towards_sun = sun_direction(daylight);
  const double sine = towards_sun.z();
  const double high = eased_between(-0.02, 0.4, sine);
  const double night = 1 - eased_between(-0.2, 0.02, sine);
  const double fog = 1 - eased_between(300, 5000, daylight.visibility);
  const double grey = std::max(eased_between(0.5, 1, daylight.cloud), fog);

  // Each colour is given for a high sun, a setting sun, an overcast day and night.
  const auto at_this_hour = [&](const Spectrum& day, const Spectrum& dusk, const Spectrum& overcast,
                                const Spectrum& dark) -> Radiance {
    const Spectrum clear = blended_spectrum(dusk, day, high);
    const Spectrum lit = blended_spectrum(clear, overcast * (0.45 + 0.55 * high), grey);
    return blended_spectrum(lit, dark, night).matrix().cast<float>();
  };
  const Spectrum sunlight = transmitted_sunlight(sine) * (1 - grey);
  const double exposure = 2.3 - 0.6 * eased_between(0.2, 0.9, sine);

  Light light;
  light.sun_direction = towards_sun.cast<float>();
  light.sun = (sunlight * exposure * eased_between(-0.01, 0.04, sine)).matrix().cast<float>();
  light.sky_ambient = at_this_hour({0.42, 0.48, 0.60}, {0.34, 0.36, 0.50}, {1.15, 1.18, 1.24},
                                   {0.035, 0.048, 0.095});
  light.ground_ambient = at_this_hour({0.40, 0.35, 0.28}, {0.20, 0.15, 0.13}, {0.30, 0.30, 0.28},
                                      {0.018, 0.018, 0.024});
  light.zenith = at_this_hour({0.07, 0.20, 0.62}, {0.07, 0.14, 0.36}, {0.80, 0.84, 0.92},
                              {0.003, 0.006, 0.020});
  light.horizon = at_this_hour({0.56, 0.72, 1.00}, {0.66, 0.52, 0.50}, {0.92, 0.95, 1.00},
                               {0.016, 0.022, 0.045});
  light.glow = at_this_hour({0.50, 0.44, 0.32}, {1.90, 0.72, 0.16}, {0.10, 0.10, 0.08}, {0, 0, 0});
  light.haze = static_cast<float>(-std::log(0.02) / daylight.visibility);
  light.lamps = static_cast<float>(1 - eased_between(-0.09, 0.03, sine));
  light.cloud_cover = static_cast<float>(daylight.cloud);
  light.cloud_lit = at_this_hour({1.90, 1.88, 1.84}, {1.25, 0.72, 0.52}, {1.20, 1.22, 1.26},
                                 {0.022, 0.027, 0.045});
  light.cloud_shaded = at_this_hour({0.74, 0.82, 0.98}, {0.32, 0.27, 0.36}, {0.56, 0.59, 0.66},
                                    {0.008, 0.010, 0.020});
  return light;
}

std::string_view light_glsl() {
  return R"(
uniform vec3 light_sun_direction;
uniform vec3 light_sun;
uniform vec3 light_sky_ambient;
uniform vec3 light_ground_ambient;
uniform vec3 light_zenith;
uniform vec3 light_horizon;
uniform vec3 light_glow;
uniform float light_haze;

vec3 linear_from_srgb(vec3 color) {
  return mix(color / 12.92, pow((color + 0.055) / 1.055, vec3(2.4)), step(0.04045, color));
}

vec3 sky_radiance(vec3 view) {
  float low = 1.0 - clamp(view.z, 0.0, 1.0);
  low *= low;
  low *= low;
  float near_sun = max(dot(view, light_sun_direction), 0.0);
  near_sun *= near_sun;
  near_sun *= near_sun;
  return mix(light_zenith, light_horizon, low) +
         light_glow * (near_sun * near_sun * (0.35 + 0.65 * low));
}

vec3 surface_radiance(vec3 albedo, float gloss, vec3 normal, vec3 view, float sunlit) {
  vec3 ambient = mix(light_ground_ambient, light_sky_ambient, 0.5 + 0.5 * normal.z);
  vec3 direct = light_sun * (max(dot(normal, light_sun_direction), 0.0) * sunlit);
  float slant = 1.0 - min(abs(dot(normal, view)), 1.0);
  float mirrored = gloss * (0.16 + 0.7 * slant * slant * slant * slant);
  vec3 bounce = reflect(view, normal);
  vec3 seen = sky_radiance(bounce) * (1.0 - 0.6 * clamp(-4.0 * bounce.z, 0.0, 1.0));
  return mix(albedo * (ambient + direct), seen, mirrored);
}

vec3 through_haze(vec3 radiance, vec3 view, float range) {
  // Air that is near lies partly in shadow, so it is dimmer and bluer than the horizon.
  float clear = exp(-light_haze * range);
  return mix(sky_radiance(view) * (1.0 - vec3(0.62, 0.55, 0.42) * clear), radiance, clear);
}

vec3 tone_mapped(vec3 radiance) {
  // A toe deepens the shadows, and a shoulder keeps detail in the highlights.
  vec3 toed = 1.25 * radiance * (radiance + 0.012) / (radiance + 0.05);
  vec3 value = toed * inversesqrt(1.0 + toed * toed);
  return mix(value * 12.92, 1.055 * pow(value, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, value));
}
)";
}

}  // namespace spokecity
