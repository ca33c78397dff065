#pragma once

#include <string_view>

#include "world/base/input_error.h"
#include "world/geometry/vectors.h"

// Daylight, as the renderer and the viewer both show it.
namespace spokecity {

/// The defaults are a clear spring afternoon.
struct Daylight {
  double hour = 15;               ///< Solar time: the sun is highest at 12.
  double day = 110;               ///< Of the year, from 1.
  double latitude = radians(45);  ///< North of the equator.
  double cloud = 0.25;            ///< The share of the sky that is covered, from 0 to 1.
  double visibility = 25'000;     ///< In metres: where haze leaves 2% of an object's contrast.
};

inline constexpr Range visibility_range{10, 1e6, "m"};

/// Red, green and blue in linear light, exposed as a camera would: white paint in the sun is a
/// little above 1 at any time of day.
using Radiance = Eigen::Vector3f;

/// `light_glsl` says how these combine.
struct Light {
  Eigen::Vector3f sun_direction{0, 0, 1};  ///< Towards the sun, of unit length.
  Radiance sun{0, 0, 0};                   ///< Of white that faces the sun, from the sun alone.
  Radiance sky_ambient{0, 0, 0};           ///< Of white in shadow that faces up.
  Radiance ground_ambient{0, 0, 0};        ///< Of white that faces down.
  Radiance zenith{0, 0, 0};
  Radiance horizon{0, 0, 0};
  Radiance glow{0, 0, 0};  ///< Added to the sky round the sun.
  float haze = 0;          ///< Extinction per metre.

  /// Clouds are drawn in datasets alone.
  float cloud_cover = 0;
  Radiance cloud_lit{0, 0, 0};
  Radiance cloud_shaded{0, 0, 0};

  float lamps = 0;  ///< From 0 by day to 1 at night: how far lamps and windows are lit.
};

/// A unit vector in the world frame, below the horizon at night.
Vec3 sun_direction(const Daylight& daylight);

Light light_of(const Daylight& daylight);

/// The model as GLSL 1.20, with no `#version` line. It declares Light's members up to `haze` as
/// uniforms, named `light_sun_direction`, `light_sun` and so on, and these, where `view` is the
/// unit vector from the eye and `sunlit` is 0 in shadow and 1 outside it:
///
///     vec3 linear_from_srgb(vec3 color)
///     vec3 sky_radiance(vec3 view)
///     vec3 surface_radiance(vec3 albedo, float gloss, vec3 normal, vec3 view, float sunlit)
///     vec3 through_haze(vec3 radiance, vec3 view, float range)
///     vec3 tone_mapped(vec3 radiance)
std::string_view light_glsl();

}  // namespace spokecity
