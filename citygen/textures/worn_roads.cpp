#include <array>

#include "citygen/textures/cladding.h"
#include "citygen/textures/surfaces.h"
#include "citygen/textures/wear.h"
#include "world/base/noise.h"
#include "world/meshing/streets/road_surface.h"

// The roads of full detail. Across an image is from kerb to kerb. The images of one paving have one
// mean colour, so that they meet without a seam; it is pale, since a road's tone only darkens it.
namespace spokecity::paint {
namespace {

constexpr Color aged_asphalt = rgb(0x858482);
constexpr Color road_concrete = rgb(0xa9a69e);

int lane_count(LaneLines lines) {
  return lines == LaneLines::major_4 ? 4 : 2;
}

void lay_road_paving(Canvas& canvas, Paving paving) {
  if (paving == Paving::concrete) {
    lay_courses(canvas,
                {.color = road_concrete,
                 .other_color = shaded(road_concrete, 0.96),
                 .joint = rgb(0x585652)},
                {.length = 3.75, .height = 5, .joint = 0.04, .stagger = 0, .variation = 0.03});
  } else {
    canvas.clear(ink(aged_asphalt));
  }
  canvas.mottle(3.5, 5, paving == Paving::cracked ? 0.055 : 0.035, 4);
}

/// Polished wheel tracks, the drip line between them and dirt in the gutters. `strength(y)` is how
/// plainly they show down the picture.
template <typename Strength>
void wear_wheel_tracks(Canvas& canvas, int lanes, const Strength& strength) {
  const Patch all = canvas.whole();
  constexpr int rows = 64;
  const std::uint64_t seed = canvas.random().next();
  for (int row = 0; row < rows; ++row) {
    const Patch strip = all.cell(0, 1, row, rows);
    const auto streak = [&](double x, double half_width, double change) {
      const double uneven = 1 + 1.3 * gradient_noise(seed, 3 * x, 5.0 * row / rows, 5);
      const double factor = 1 + change * uneven * strength(strip.y / all.height);
      canvas.shade_across({x - half_width, strip.y, half_width, strip.height}, 1, factor);
      canvas.shade_across({x, strip.y, half_width, strip.height}, factor, 1);
    };
    for (int lane = 0; lane < lanes; ++lane) {
      const double middle = all.cell(lane, lanes).middle();
      streak(middle, 0.55, -0.075);
      streak(middle - 0.85, 0.5, 0.055);
      streak(middle + 0.85, 0.5, 0.055);
    }
    streak(0, 0.55, -0.15);
  }
}

/// The two black lines of a car that braked hard or swerved.
void draw_skid(Canvas& canvas, const Vec2& start, double course, double curvature, double length,
               double opacity) {
  constexpr int steps = 14;
  for (const double wheel : {-0.75, 0.75}) {
    Vec2 from = start + wheel * left_of(rotation_vector(course));
    for (int step = 0; step < steps; ++step) {
      const Vec2 along = rotation_vector(course + curvature * length * step / steps);
      const Vec2 to = from + along * (length / steps * (1 - wheel * curvature));
      canvas.stroke(from + 0.08 * along, to - 0.08 * along, 0.2, ink(0x38383a),
                    opacity * std::sin(pi * (step + 0.5) / steps));
      from = to;
    }
  }
}

void crack_road(Canvas& canvas, Paving paving) {
  Random& random = canvas.random();
  const Patch all = canvas.whole();
  const bool old = paving == Paving::cracked;
  for (int left = static_cast<int>(all.width * all.height / (old ? 14 : 70)); left > 0; --left) {
    const Vec2 from = point_within(canvas, all);
    const bool lengthwise = random.chance(0.45);
    const bool sealed = old && random.chance(0.35);
    const double length = lengthwise ? random.uniform(2, 11) : random.uniform(1, 4.5);
    draw_crack(canvas, from, lengthwise ? pi / 2 : 0, length, sealed ? 0.06 : 0.02, ink(0x3a3a3c),
               sealed ? 0.55 : 0.4);
  }
}

/// An approach's lines are solid.
void draw_lane_lines(Canvas& canvas, LaneLines lines, bool solid, double wear) {
  const Patch all = canvas.whole();
  const auto line = [&](double x, bool dashed) {
    const Patch whole{x - 0.06, 0, 0.12, all.height};
    if (!dashed) return draw_worn_paint(canvas, whole, wear);
    const int dashes = static_cast<int>(all.height / 7.5);
    for (int dash = 0; dash < dashes; ++dash) {
      draw_worn_paint(canvas, whole.cell(0, 1, dash, dashes).top_strip(2.8), wear);
    }
  };
  if (lines == LaneLines::unmarked) return;
  if (lines == LaneLines::minor) return line(all.middle(), !solid);
  for (const double side : {-1, 1}) {
    line(all.middle() + side * 0.13, false);
    line(all.middle() + side * (all.width / 2 - 0.35), false);
    if (lines == LaneLines::major_4) line(all.middle() + side * all.width / 4, !solid);
  }
}

void draw_gully(Canvas& canvas, double x, double y) {
  canvas.blot(Patch{x + 0.2, y + 0.25, 0, 0}.inset(-0.3, -1.2), ink(0x4c4840), 0.4, 1);
  canvas.fill({x, y, 0.36, 0.5}, ink(0x3a3734));
}

template <Paving paving, LaneLines lines>
void paint_worn_lanes(Canvas& canvas) {
  Random& random = canvas.random();
  const Patch all = canvas.whole();
  const int lanes = lane_count(lines);
  lay_road_paving(canvas, paving);
  wear_wheel_tracks(canvas, lanes, [](double) { return 1.0; });
  canvas.mottle(0.5, 14, 0.025, 2);
  if (paving == Paving::cracked) relay_patches(canvas, 3 * lanes, 3.5, 0.07);
  draw_lane_lines(canvas, lines, false, paving == Paving::cracked ? 0.95 : 0.45);
  crack_road(canvas, paving);
  for (int lane = 0; lane < lanes; ++lane) {
    const Patch drips{all.cell(lane, lanes).middle() - 0.35, 0, 0.7, all.height};
    spatter(canvas, drips, 14, 0.5, ink(0x3c3a38), 0.3);
    if (lane % 2 == 0) draw_manhole(canvas, point_within(canvas, drips.inset(-0.6, 0)));
  }
  draw_skid(canvas, {all.width - 1.9, random.uniform(0, all.height)}, pi / 2, 0.004, 11, 0.16);
  for (int gully = 0; gully < 2; ++gully) {
    draw_gully(canvas, 0.04, all.height * (gully + 0.2) / 2);
    draw_gully(canvas, all.width - 0.4, all.height * (gully + 0.3) / 2);
  }
  canvas.grain(0.07);
}

/// The junction is at the top, and traffic arrives in the left half, where it waits and drips.
template <Paving paving, LaneLines lines>
void paint_approach(Canvas& canvas) {
  const Patch all = canvas.whole();
  const int lanes = lane_count(lines);
  lay_road_paving(canvas, paving);
  wear_wheel_tracks(canvas, lanes, [](double down) { return down; });
  draw_lane_lines(canvas, lines, true, 0.65);
  crack_road(canvas, paving);
  for (int lane = 0; lane < lanes / 2; ++lane) {
    const double middle = all.cell(lane, lanes).middle();
    for (const double y : {2.6, 9.0}) {
      canvas.blot({middle - 0.7, y - 0.8, 1.4, 4.4}, ink(0x44423e), 0.17, 1);
      spatter(canvas, {middle - 0.3, y, 0.6, 2}, 7, 0.45, ink(0x343230), 0.3);
    }
    draw_skid(canvas, {middle + 0.1, 12}, -pi / 2, 0.003, 10, 0.1);
  }
  canvas.grain(0.07);
}

template <Paving paving>
void paint_junction(Canvas& canvas) {
  Random& random = canvas.random();
  lay_road_paving(canvas, paving);
  for (int turn = 0; turn < 16; ++turn) {
    const Vec2 start = point_within(canvas, canvas.whole());
    const double course = random.uniform(0, 2 * pi);
    const double curvature = 1 / random.uniform(7, 16);
    draw_skid(canvas, start, course, curvature, 12, random.uniform(0.03, 0.13));
  }
  crack_road(canvas, paving);
  spatter(canvas, canvas.whole(), 40, 0.5, ink(0x3c3a38), 0.22);
  for (int cover = 0; cover < 3; ++cover)
    draw_manhole(canvas, point_within(canvas, canvas.whole()));
  canvas.grain(0.05);
}

template <Paving paving>
void paint_worn_zebra(Canvas& canvas) {
  lay_road_paving(canvas, paving);
  const Patch all = canvas.whole();
  const int stripes = static_cast<int>(all.width);
  for (int stripe = 0; stripe < stripes; ++stripe) {
    draw_worn_paint(canvas, all.cell(stripe, stripes).inset(0.26, 0.12),
                    canvas.random().uniform(0.25, 0.85));
  }
  canvas.grain(0.07);
}

void paint_repair(Canvas& canvas) {
  canvas.clear(ink(shaded(aged_asphalt, 0.96)));
  canvas.mottle(1.5, 1.5, 0.04);
  canvas.grain(0.06);
}

void paint_worn_marking(Canvas& canvas) {
  canvas.clear(ink(0xe6e4dc));
  canvas.stain(ink(aged_asphalt), 1.1, 0.3, 0.5);
  canvas.stain(ink(aged_asphalt), 0.15, 0.2, 0.5);
}

constexpr std::array<Surface, 26> worn_road_table = [] {
  using enum Paving;
  using enum LaneLines;
  return std::array<Surface, 26>{{
      {"asphalt-unmarked", paint_worn_lanes<asphalt, unmarked>, 1024},
      {"asphalt-minor", paint_worn_lanes<asphalt, minor>, 1024},
      {"asphalt-major", paint_worn_lanes<asphalt, major>, 1024},
      {"asphalt-major-4", paint_worn_lanes<asphalt, major_4>, 1024},
      {"cracked-unmarked", paint_worn_lanes<cracked, unmarked>, 1024},
      {"cracked-minor", paint_worn_lanes<cracked, minor>, 1024},
      {"cracked-major", paint_worn_lanes<cracked, major>, 1024},
      {"cracked-major-4", paint_worn_lanes<cracked, major_4>, 1024},
      {"concrete-unmarked", paint_worn_lanes<concrete, unmarked>, 1024},
      {"concrete-minor", paint_worn_lanes<concrete, minor>, 1024},
      {"concrete-major", paint_worn_lanes<concrete, major>, 1024},
      {"concrete-major-4", paint_worn_lanes<concrete, major_4>, 1024},
      {"asphalt-unmarked-approach", paint_approach<asphalt, unmarked>},
      {"asphalt-minor-approach", paint_approach<asphalt, minor>},
      {"asphalt-major-approach", paint_approach<asphalt, major>},
      {"asphalt-major-4-approach", paint_approach<asphalt, major_4>},
      {"concrete-unmarked-approach", paint_approach<concrete, unmarked>},
      {"concrete-minor-approach", paint_approach<concrete, minor>},
      {"concrete-major-approach", paint_approach<concrete, major>},
      {"concrete-major-4-approach", paint_approach<concrete, major_4>},
      {"asphalt-junction", paint_junction<asphalt>},
      {"concrete-junction", paint_junction<concrete>},
      {"asphalt-crossing", paint_worn_zebra<asphalt>},
      {"concrete-crossing", paint_worn_zebra<concrete>},
      {"asphalt-repair", paint_repair},
      {"marking-worn", paint_worn_marking},
  }};
}();

}  // namespace

std::span<const Surface> worn_road_surfaces() {
  return worn_road_table;
}

}  // namespace spokecity::paint
