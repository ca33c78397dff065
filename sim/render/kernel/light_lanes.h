#pragma once

#include "sim/render/kernel/nearby_lanes.h"

// The model of `light_glsl`, with clouds, the sun's disc, lamps and shade from the sky added.
namespace spokecity::kernel {
namespace {

/// Reflections are traced from this gloss upwards, and fade in over as much again.
inline constexpr float least_traced_gloss = 0.12F;

/// Bilinear, at a place in units of posts that is clamped to the field.
inline Floats field_at(const Field& field, Floats x, Floats y) {
  x = clamped(x, 0, static_cast<float>(field.columns - 1));
  y = clamped(y, 0, static_cast<float>(field.rows - 1));
  const Ints column = least(truncated(x), all(field.columns - 2));
  const Ints row = least(truncated(y), all(field.rows - 2));
  const Ints index = row * field.columns + column;
  const Floats east = x - as_floats(column);
  const auto along_row = [&](const float* values) {
    const Neighbours<Floats> posts = gather_neighbours<Floats>(values, index);
    return mix(posts.first, posts.second, east);
  };
  return mix(along_row(field.values), along_row(field.values + field.columns), y - as_floats(row));
}

inline Triple clear_sky(const Lighting& lighting, const Triple& view) {
  const Floats low = squared(squared(1.0F - saturated(view.z)));
  const Floats near_sun =
      squared(squared(squared(saturated(dot(view, all(lighting.sun_direction))))));
  return mix(all(lighting.zenith), all(lighting.horizon), low) +
         all(lighting.glow) * (near_sun * (0.35F + 0.65F * low));
}

/// The share of light that passes through this optical depth: exp(-depth), within 0.001.
inline Floats transmitted(Floats depth) {
  const Floats part = depth * 0.0625F;
  return squared(squared(squared(squared(1.0F / (1.0F + part * (1.0F + 0.5F * part))))));
}

/// Clouds are infinitely far off, so that they move in the picture as the rest of the sky does.
inline Triple full_sky(const Lighting& lighting, const Triple& view, const Triple& clear) {
  const Triple sun_direction = all(lighting.sun_direction);
  const Triple off_sun = view - sun_direction;
  const Floats glare = squared(1.0F / (1.0F + dot(off_sun, off_sun) * 6000.0F));
  const Triple sky = clear + all(lighting.sun) * (glare * 30.0F);

  const Floats rise = saturated(view.z);
  const Floats reach = 0.13F / (rise + 0.14F);
  const Floats x = view.x * reach + lighting.cloud_shift[0];
  const Floats y = view.y * reach + lighting.cloud_shift[1];
  const auto period = static_cast<float>(lighting.clouds.columns - 1);
  const auto noise = [&](Floats east, Floats north) {
    return field_at(lighting.clouds, fraction(east) * period, fraction(north) * period);
  };
  const Floats body = noise(x, y);
  const Floats wisps = noise(x * 5.3F, y * 5.3F) * saturated(rise * 4.0F);
  const Floats thickness = body + 0.2F * wisps - lighting.cloud_threshold;
  const Floats sunward = noise(x + sun_direction.x * 0.012F, y + sun_direction.y * 0.012F);
  const Floats lit =
      saturated(0.85F + 0.55F * (body - sunward) - 0.3F * least(thickness, all(1.6F)));
  const Triple cloud = mix(all(lighting.cloud_shaded), all(lighting.cloud_lit), lit);
  const Floats clarity = transmitted(lighting.haze * 700.0F / (rise + 0.01F));
  const Floats cover = smooth_step(thickness * 1.3F + 0.25F) * smooth_step(rise * 9.0F) * clarity;
  return mix(sky, cloud, cover);
}

/// The share of the sky's light that the buildings and trees round a point let through. Each
/// skyline is their mean height at one scale, and is read to the side that the surface faces.
inline Floats openness(const Lighting& lighting, const Triple& point, const Triple& normal) {
  Floats open = all(1.0F);
  for (const Field& skyline : lighting.skylines) {
    const float per_metre = 1 / skyline.spacing;
    const Floats x = (point.x - skyline.first_post[0]) * per_metre + normal.x * 1.2F;
    const Floats y = (point.y - skyline.first_post[1]) * per_metre + normal.y * 1.2F;
    const Floats inside = saturated(least(least(x, static_cast<float>(skyline.columns - 1) - x),
                                          least(y, static_cast<float>(skyline.rows - 1) - y)));
    const Floats rise =
        greatest((field_at(skyline, x, y) - point.z) * per_metre, Floats{}) * inside;
    open *= 1.0F - 0.36F * rise / (rise + 1.0F);
  }
  return open;
}

inline Ints blocked(const Probes* probes, int at) {
  if (probes == nullptr) return Ints{};
  return (load(probes->far + at) < 0.0F) & load(probes->active + at);
}

/// The radiance that leaves the surfaces that the rays met, before the haze.
inline Triple surface_radiance(const SceneTables& scene, const Lighting& lighting,
                               const Probes* to_sun, const Packet* reflections, const Triple& view,
                               int at, const Packet& packet) {
  const Triple normal = load(packet.normal, at);
  const Triple point = load(packet.lifted, at);
  const Ints finish = load(packet.finish + at);
  Floats contact = all(1.0F);
  Floats open = contact;
  if (lighting.sky_shadows) {
    const Ints instance = load(packet.label + at) & 0xffffff;
    contact = contact_openness(scene.fixed, point, instance) *
              contact_openness(scene.moving, point, instance);
    open = contact * openness(lighting, point, normal);
  }

  // What hides the sky is itself lit, much as the ground is.
  const Triple ground = all(lighting.ground_ambient);
  const Triple ambient = mix(ground, all(lighting.sky_ambient), 0.5F + 0.5F * normal.z);
  const Ints shadowed = blocked(to_sun, at);
  const Floats cosine = saturated(dot(normal, all(lighting.sun_direction)));
  // Leaves pass light on, to their other side and to those behind them.
  const Floats sunlit = finish == leaf_finish
                            ? (shadowed ? 0.04F + 0.1F * cosine : 0.3F + 0.6F * cosine)
                            : (shadowed ? Floats{} : cosine);
  Triple light = mix(ground * all(0.35F), ambient, open) + all(lighting.sun) * sunlit;
  if (scene.night > 0) {
    light =
        light + (lamplight(scene.fixed, point, normal) + lamplight(scene.moving, point, normal)) *
                    (contact * scene.night);
  }
  Triple surface = load(packet.albedo, at) * light;

  const Floats gloss = load(packet.gloss + at);
  if (any(gloss > 0.0F)) {
    const Triple bounce = reflected(view, normal);
    Triple seen =
        clear_sky(lighting, bounce) * ((1.0F - 0.6F * saturated(-4.0F * bounce.z)) * open);
    if (reflections != nullptr) {
      const Floats traced =
          saturated(load(packet.traced_gloss + at) * (1 / least_traced_gloss) - 1.0F);
      seen = choose(load(reflections->rays.active + at),
                    mix(seen, load(reflections->radiance, at), traced), seen);
    }
    // The sun's highlight on paint, glass and metal.
    const Triple off_sun = bounce - all(lighting.sun_direction);
    const Floats highlight = squared(1.0F / (1.0F + dot(off_sun, off_sun) * 25.0F)) * 14.0F;
    seen = seen + all(lighting.sun) *
                      (((finish != 0) & ~shadowed & (cosine > 0.0F)) != 0 ? highlight : Floats{});
    const Floats slant = 1.0F - saturated(magnitude(dot(normal, view)));
    surface = mix(surface, seen, gloss * (0.16F + 0.7F * squared(squared(slant))));
  }
  return surface + load(packet.glow, at);
}

inline void shade_lanes(const SceneTables& scene, const Lighting& lighting, const Probes* to_sun,
                        const Packet* reflections, int at, Packet& packet) {
  const Triple direction = direction_of(packet.rays, at);
  const Floats length = square_root(dot(direction, direction));
  const Triple view = direction * (1.0F / length);
  const Floats depth = load(packet.depth + at);
  const Ints hit = depth > 0.0F;
  const Triple haze = clear_sky(lighting, view);
  Triple radiance =
      any(~hit & load(packet.rays.active + at)) ? full_sky(lighting, view, haze) : haze;

  if (any(hit)) {
    const Triple surface = surface_radiance(scene, lighting, to_sun, reflections, view, at, packet);
    const Floats clear = transmitted(depth * length * lighting.haze);
    const Triple near_air{1.0F - 0.62F * clear, 1.0F - 0.55F * clear, 1.0F - 0.42F * clear};
    radiance = choose(hit, mix(haze * near_air, surface, clear), radiance);
  }
  store(packet.radiance, at, radiance);
  Ints sameness = load(packet.hits.triangle + at) + 83 * load(packet.hits.model + at) +
                  (blocked(to_sun, at) & 101);
  if (reflections != nullptr)
    sameness += 37 * (load(reflections->sameness + at) + 84) & load(reflections->rays.active + at);
  store(packet.sameness + at, sameness);
}

}  // namespace
}  // namespace spokecity::kernel
