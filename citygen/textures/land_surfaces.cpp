#include <array>

#include "citygen/textures/cladding.h"
#include "citygen/textures/surfaces.h"

namespace spokecity::paint {
namespace {

// Land textures tile many times in one view, so their low-frequency noise is faint: otherwise it
// would show as a grid from the air.

void paint_bare_ground(Canvas& canvas) {
  canvas.clear(ink(0xe0e0d8));
  canvas.stain(ink(0xf0e4d0), 4, 0.3, 0.55);
  canvas.stain(ink(0xbcc4b4), 1.2, 0.25, 0.45);
  canvas.mottle(0.35, 0.35, 0.07, 2);
  canvas.grain(0.08);
}

void paint_lawn(Canvas& canvas, Color grass, double wear) {
  canvas.clear(ink(grass));
  canvas.stain(ink(0x85884e), 4, 0.3, wear);
  canvas.stain(ink(0x46602f), 1.3, 0.3, 0.35);
  canvas.mottle(0.25, 0.25, 0.08, 2);
  canvas.grain(0.13);
}

/// Rows of a crop along the picture, and the two ruts that a tractor leaves between them.
void paint_crop(Canvas& canvas, Color crop, Color soil, double bare) {
  canvas.clear(ink(crop));
  constexpr int rows = 32;
  for (int row = 0; row < rows; ++row) {
    const Patch strip = canvas.whole().cell(0, 1, row, rows);
    const bool rut = row % 16 == 3 || row % 16 == 5;
    canvas.shade(strip, canvas.random().uniform(0.96, 1.04));
    canvas.fill(strip.top_strip(0.4), ink(soil), rut ? 0.85 : bare);
  }
  canvas.stain(ink(crop), 2, 0.3, 0.45);
  canvas.mottle(8, 3, 0.04);
  canvas.mottle(0.3, 0.3, 0.07, 2);
  canvas.grain(0.08);
}

void paint_beach(Canvas& canvas) {
  canvas.clear(ink(0xc6b690));
  canvas.mottle(3, 3, 0.03);
  canvas.mottle(0.7, 0.18, 0.04, 2);
  canvas.grain(0.05);
}

void paint_decking(Canvas& canvas) {
  lay_courses(canvas,
              {.color = rgb(0x8e806c), .other_color = rgb(0x74685a), .joint = rgb(0x302a24)},
              {.length = 0.1875, .height = 3, .joint = 0.018, .stagger = 0, .variation = 0.09});
  canvas.mottle(0.05, 1, 0.08, 2);
}

void paint_ripples(Canvas& canvas) {
  canvas.clear(ink(0x35535c, 0.8));
  canvas.mottle(9, 6, 0.04);
  canvas.mottle(1.6, 0.5, 0.1);
}

/// Sprays of leaves, each lighter than those that it hides.
void paint_leaves(Canvas& canvas) {
  Random& random = canvas.random();
  canvas.clear(ink(0x747868));
  constexpr int sprays = 420;
  for (int spray = 0; spray < sprays; ++spray) {
    const double x = random.uniform(0, canvas.whole().width);
    const double y = random.uniform(0, canvas.whole().height);
    const Ink color = blend(ink(0xe4f0dc), ink(0xfffcd4), random.uniform());
    canvas.blot(Patch{x, y + 0.1, 0, 0}.inset(-0.3), ink(0x585c50), 0.35, 1);
    for (int leaf = 0; leaf < 14; ++leaf) {
      const double across = random.uniform(-0.2, 0.2);
      const double down = random.uniform(-0.17, 0.17);
      const double width = random.uniform(0.08, 0.15);
      const double light = 0.72 + 0.26 * spray / sprays - 0.4 * down + random.uniform(-0.1, 0.1);
      canvas.blot({x + across, y + down, width, 0.22 - width}, lit(color, light));
    }
  }
}

void paint_trunk(Canvas& canvas) {
  canvas.clear(ink(0xcdc8c0));
  canvas.mottle(0.06, 0.5, 0.25, 2);
  canvas.mottle(0.4, 0.5, 0.08, 2);
  canvas.grain(0.08);
}

constexpr std::array<Surface, 11> land_surface_table{{
    {"ground", paint_bare_ground, 1024},
    {"park", [](Canvas& c) { paint_lawn(c, rgb(0x5c773a), 0.35); }, 1024},
    {"garden", [](Canvas& c) { paint_lawn(c, rgb(0x62773f), 0.55); }},
    {"field-1", [](Canvas& c) { paint_crop(c, rgb(0xb8a266), rgb(0x8c7850), 0.3); }},
    {"field-2", [](Canvas& c) { paint_crop(c, rgb(0x647e3c), rgb(0x625840), 0.55); }},
    {"field-3", [](Canvas& c) { paint_crop(c, rgb(0x846c52), rgb(0x5e4c3a), 0.6); }},
    {"sand", paint_beach},
    {"pier", paint_decking},
    {"water", paint_ripples},
    {"foliage", paint_leaves},
    {"bark", paint_trunk},
}};

}  // namespace

std::span<const Surface> land_surfaces() {
  return land_surface_table;
}

}  // namespace spokecity::paint
