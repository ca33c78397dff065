#pragma once

#include <initializer_list>

#include "sim/render/kernel/light_lanes.h"
#include "sim/render/kernel/scene_lanes.h"
#include "sim/render/kernel/surface_lanes.h"

// The members of `Kernels`, in the instruction set of the source file that includes this.
namespace spokecity::kernel {
namespace {

inline void start_rays(Rays& rays, int at, const Triple& origin, const Triple& direction) {
  store(rays.origin, at, origin);
  store(rays.direction, at, direction);
  store(rays.near + at, Floats{});
  store(rays.far + at, all(__builtin_inff()));
}

[[gnu::flatten]] inline void aim(const Eye& eye, const LensPatch& patch, float across, float down,
                                 Packet& packet) {
  for (int at = 0; at < packet_size; at += lane_count) {
    const auto in_scene = [&](const float(&plane)[3][packet_size]) {
      return all(eye.axes[0]) * load(plane[0] + at) + all(eye.axes[1]) * load(plane[1] + at) +
             all(eye.axes[2]) * load(plane[2] + at);
    };
    const Triple step_across = in_scene(patch.across);
    const Triple step_down = in_scene(patch.down);
    const Triple center = in_scene(patch.point);
    start_rays(packet.rays, at, all(eye.position),
               center + (step_across * all(across) + step_down * all(down)));
    store(packet.across, at, step_across * all(eye.footprint));
    store(packet.down, at, step_down * all(eye.footprint));
    store(packet.travelled + at, Floats{});
  }
}

[[gnu::flatten]] inline bool find_leaks(const SceneTables& scene, const Packet& packet,
                                        std::int32_t* leaked) {
  const Hits& hits = packet.hits;
  bool found = false;
  for (int at = 0; at < packet_size; at += lane_count) {
    const Triple origin = origin_of(packet.rays, at);
    const Triple direction = direction_of(packet.rays, at);
    const Triple exit = origin + direction * ((scene.lower[2] - origin.z) / direction.z);
    const Ints fell = (direction.z < 0.0F) & (exit.x > scene.lower[0]) & (exit.x < scene.upper[0]) &
                      (exit.y > scene.lower[1]) & (exit.y < scene.upper[1]);
    const Ints behind = (load(hits.approach + at) > 0.0F) & (load(hits.model + at) < 0);
    const Ints suspect =
        (load(hits.triangle + at) >= 0 ? behind : fell) & load(packet.rays.active + at);
    store(leaked + at, suspect);
    found = found || any(suspect);
  }
  return found;
}

[[gnu::flatten]] inline void resolve(const SceneTables& scene, TextureFilter filter,
                                     Packet& packet) {
  for (int at = 0; at < packet_size; at += lane_count) resolve_lanes(scene, filter, at, packet);
}

[[gnu::flatten]] inline void aim_probes(const Packet& packet, const Directions& directions,
                                        Probes& probes) {
  for (int at = 0; at < packet_size; at += lane_count) {
    const Triple direction = load(directions.values, at);
    // A leaf is lit from either side, and its probe starts beyond it.
    const Ints leaf = load(packet.finish + at) == leaf_finish;
    const Ints wanted =
        ((dot(load(packet.normal, at), direction) > 0.0F) | leaf) & load(packet.rays.active + at);
    const Triple origin = load(packet.lifted, at) + direction * (leaf ? all(0.25F) : Floats{});
    start_rays(probes, at, origin, direction);
    store(probes.active + at, wanted);
  }
}

[[gnu::flatten]] inline bool aim_reflections(const Packet& packet, Packet& reflections) {
  bool found = false;
  for (int at = 0; at < packet_size; at += lane_count) {
    const Triple normal = load(packet.normal, at);
    const Triple direction = reflected(direction_of(packet.rays, at), normal);
    const Ints wanted = (load(packet.traced_gloss + at) > least_traced_gloss) &
                        (dot(direction, load(packet.facing, at)) > 0.0F);
    start_rays(reflections.rays, at, load(packet.lifted, at), direction);
    store(reflections.across, at, reflected(load(packet.across, at), normal));
    store(reflections.down, at, reflected(load(packet.down, at), normal));
    store(reflections.travelled + at, load(packet.depth + at));
    store(reflections.rays.active + at, wanted);
    found = found || any(wanted);
  }
  return found;
}

[[gnu::flatten]] inline void shade(const SceneTables& scene, const Lighting& lighting,
                                   const Probes* to_sun, const Packet* reflections,
                                   Packet& packet) {
  for (int at = 0; at < packet_size; at += lane_count) {
    shade_lanes(scene, lighting, to_sun, reflections, at, packet);
  }
}

[[gnu::flatten]] inline void expose(const Packet& packet, float gain, float weight,
                                    Exposure& exposure) {
  for (int channel = 0; channel < 3; ++channel) {
    for (int at = 0; at < packet_size; at += lane_count) {
      const Floats radiance = clamped(load(packet.radiance[channel] + at) * gain, 0, 1e6F);
      const Floats toed = 1.25F * radiance * (radiance + 0.012F) / (radiance + 0.05F);
      const Floats sum =
          load(exposure.sum[channel] + at) + weight * toed / square_root(1.0F + toed * toed);
      store(exposure.sum[channel] + at, sum);
      store(exposure.tone[channel] + at, truncated(saturated(sum) * float{tone_steps} + 0.5F));
    }
  }
}

[[gnu::flatten]] inline void rate_edges(const Glance* glances, int stride, std::int32_t* ratings) {
  // Something thin, such as a painted line, may lie between two triangles of one colour.
  constexpr int unseen_contrast = 20;
  for (int at = 0; at < packet_size; at += lane_count) {
    const Ints own = load(glances + at);
    Ints rating{};
    // The weights are sixteenths.
    const auto compare = [&](int offset, int across_edge, int within_surface) {
      const Ints other = load(glances + at + offset);
      const auto change = [&](int shift) {
        const Ints step = (own >> shift & 255) - (other >> shift & 255);
        return greatest(step, -step);
      };
      const Ints contrast = change(0) + change(8) + change(16);
      rating =
          greatest(rating, (own ^ other) >> 24 != 0 ? (contrast + unseen_contrast) * across_edge
                                                    : contrast * within_surface);
    };
    for (const int side : {-1, 1}) {
      compare(side, 16, 3);
      compare(side * stride, 16, 3);
      compare(side * stride - 1, 8, 0);
      compare(side * stride + 1, 8, 0);
    }
    store(ratings + at, rating >> 4);
  }
}

inline constexpr Kernels these_kernels{aim,        find_leaks,      intersect, occlude, resolve,
                                       aim_probes, aim_reflections, shade,     expose,  rate_edges};

}  // namespace
}  // namespace spokecity::kernel
