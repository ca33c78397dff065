#pragma once

#include <cstdint>

#include "sim/render/kernel/model_tables.h"

// What the shading kernels read and write. The kernels are compiled once for each instruction set,
// so this is plain data alone: an inline function shared with other code could be linked in its
// AVX-512 form. Positions are in the scene's frame, which is the world's moved to the city.
namespace spokecity::kernel {

/// A packet is the rays of 4 by 4 pixels, row by row.
inline constexpr int packet_side = 4;
inline constexpr int packet_size = packet_side * packet_side;

/// Up to this many packets that lie near one another walk the scene's tree together.
inline constexpr int batch_size = 16;

inline constexpr int most_mip_levels = 16;
inline constexpr int skyline_scales = 3;

/// Tone-mapped linear light is rounded to this many steps before it becomes sRGB.
inline constexpr int tone_steps = 16383;

struct PackedVertex {
  float position[3];
  float uv[2];
  std::uint32_t normal;  ///< Ten bits each, from x upwards, with 511 for zero.
  std::uint32_t color;   ///< Red in the low byte, and the Finish in the top one.
};

struct PackedTriangle {
  std::uint32_t corners[3];
  std::uint32_t label;  ///< The class in the top byte, over the instance.
  std::uint32_t texture;
};

struct TextureShape {
  std::int32_t width;
  std::int32_t height;
  std::int32_t top_level;
  std::int32_t bays;  ///< Of a facade whose windows are lit at night; otherwise 0.
  std::int32_t floors;
};

struct SceneTables {
  const PackedVertex* vertices;
  const PackedTriangle* triangles;
  const CentredTriangle* city_triangles;
  ModelTables models;
  PlacedTables fixed;   ///< Trees and props.
  PlacedTables moving;  ///< Targets and aircraft, which a hit numbers after the fixed ones.
  const std::uint8_t* lit_finishes;  ///< The Finish that glows, by a placed model's `signal`.
  const TextureShape* textures;
  const std::int32_t* level_starts;  ///< `most_mip_levels` indices into `texels` for each texture.
  const std::int32_t* texels;
  float lower[3];  ///< The bounds of the city and its surroundings.
  float upper[3];
  Onlooker onlooker;
  float night;  ///< From 0 to 1: how far lamps and windows are lit.
};

/// Values at posts, row by row.
struct Field {
  const float* values;
  std::int32_t columns;
  std::int32_t rows;
  float first_post[2];
  float spacing;
};

/// `Light`, and what else one picture's shading needs.
struct Lighting {
  float sun_direction[3];
  float sun[3];
  float sky_ambient[3];
  float ground_ambient[3];
  float zenith[3];
  float horizon[3];
  float glow[3];
  float cloud_lit[3];
  float cloud_shaded[3];
  float haze;
  float cloud_threshold;  ///< The value of `clouds` above which there is cloud.
  float cloud_shift[2];
  Field clouds;
  Field skylines[skyline_scales];
  bool sky_shadows;
};

/// What a packet's pixels show at a depth of 1, and their change per pixel across and down.
struct alignas(64) LensPatch {
  float point[3][packet_size];
  float across[3][packet_size];
  float down[3][packet_size];
};

struct Eye {
  float position[3];
  float axes[3][3];  ///< Right, down and forward.
  float footprint;   ///< The width in pixels over which one sample averages a texture.
};

struct alignas(64) Directions {
  float values[3][packet_size];
};

/// Distances are in lengths of the direction.
struct alignas(64) Rays {
  float origin[3][packet_size];
  float direction[3][packet_size];
  float near[packet_size];
  float far[packet_size];
  std::int32_t active[packet_size];  ///< -1 or 0.
};

struct alignas(64) Hits {
  std::int32_t triangle[packet_size];  ///< -1 for none.
  std::int32_t model[packet_size];     ///< The placed one; -1 for none.
  float approach[packet_size];         ///< Positive at the back of one of the city's triangles.
  std::int32_t by_wire[packet_size];   ///< -1 where a wire is within a pixel, and otherwise 0.
};

struct alignas(64) Packet {
  Rays rays;
  Hits hits;
  float across[3][packet_size];  ///< The change of direction over a sample's footprint.
  float down[3][packet_size];
  float travelled[packet_size];  ///< Before a reflection, in lengths of the direction.

  // From `resolve`. All are 0 for the sky.
  float depth[packet_size];  ///< In lengths of the direction.
  std::uint32_t label[packet_size];
  std::int32_t part[packet_size];  ///< Of a target's rig.
  float facing[3][packet_size];    ///< The triangle's own normal, on the ray's side.
  float normal[3][packet_size];    ///< The smooth normal.
  float lifted[3][packet_size];    ///< Just off the surface, where further rays start.
  float albedo[3][packet_size];
  float gloss[packet_size];
  float traced_gloss[packet_size];  ///< What of the gloss is worth a reflected ray.
  std::int32_t finish[packet_size];
  float glow[3][packet_size];

  // From `shade`.
  float radiance[3][packet_size];
  std::int32_t sameness[packet_size];  ///< Differs between triangles, shadows and reflections.
};

/// Rays that ask only whether anything is in the way. A blocked ray's `far` becomes negative.
using Probes = Rays;

/// The high byte of a glance is the low one of `sameness`. Below it is the sRGB colour of the
/// pixel's centre, with red lowest.
using Glance = std::uint32_t;

struct alignas(64) Exposure {
  float sum[3][packet_size];
  std::int32_t tone[3][packet_size];
};

struct TextureFilter {
  int most_taps = 0;  ///< Along the long side of a sample's footprint; 0 for no textures.
  /// The taps are multiplied to cover twice the footprint each way, as four samples' would.
  bool doubled = false;
};

struct Kernels {
  /// Starts a ray from the eye through each pixel, this far from its centre. Leaves `active` alone.
  void (*aim)(const Eye& eye, const LensPatch& patch, float across, float down, Packet& packet);

  /// Marks the traced rays that may have slipped through a crack: those that met the back of a
  /// triangle, or left through the bottom of the scene. Returns whether there are any.
  bool (*find_leaks)(const SceneTables& scene, const Packet& packet, std::int32_t* leaked);

  /// Finds the nearest triangle for each active ray, and ends the ray there.
  void (*intersect)(const SceneTables& scene, Packet* packets, int count);

  void (*occlude)(const SceneTables& scene, Probes* probes, int count);

  /// Describes the surfaces that the traced rays met; without textures, only up to `facing`.
  void (*resolve)(const SceneTables& scene, TextureFilter filter, Packet& packet);

  /// Aims probes from the surfaces that light from their directions can reach.
  void (*aim_probes)(const Packet& packet, const Directions& directions, Probes& probes);

  /// Starts the reflections of the glossy surfaces. Returns whether there are any.
  bool (*aim_reflections)(const Packet& packet, Packet& reflections);

  /// Either pointer may be null: then nothing blocks the sun, and glossy surfaces mirror the bare
  /// sky.
  void (*shade)(const SceneTables& scene, const Lighting& lighting, const Probes* to_sun,
                const Packet* reflections, Packet& packet);

  /// Adds one sample to `sum`, brightened by `gain` and then tone-mapped, and rounds the sum so far
  /// into `tone`.
  void (*expose)(const Packet& packet, float gain, float weight, Exposure& exposure);

  /// Rates `packet_size` pixels of a row by how wrong their centres' colours could be, from their
  /// contrast with the eight round each. Rows are `stride` apart.
  void (*rate_edges)(const Glance* glances, int stride, std::int32_t* ratings);
};

extern const Kernels portable_kernels;
#ifdef __x86_64__
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
#endif

}  // namespace spokecity::kernel
