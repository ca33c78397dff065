#include "citygen/textures/country_surfaces.h"

#include <array>

#include "world/meshing/field_pattern.h"

namespace spokecity::paint {
namespace {

// All but the patchwork are pale, and take their colours from the mesh.

constexpr int patchwork_pixels = 1024;

/// Drill rows along the picture, and a pair of tramlines for each pass of the sprayer.
void paint_drilled_crop(Canvas& canvas) {
  Random& random = canvas.random();
  const Patch whole = canvas.whole();
  canvas.clear(ink(0xe8e8e2));
  constexpr int rows = 96;
  for (int row = 0; row < rows; ++row) {
    canvas.fill(whole.cell(0, 1, row, rows).top_strip(0.2), ink(0xb4aea0),
                random.uniform(0.15, 0.5));
  }
  constexpr int passes = 12;
  for (int pass = 0; pass < passes; ++pass) {
    canvas.shade(whole.cell(0, 1, pass, passes), random.uniform(0.975, 1.025));
  }
  for (const double middle : {0.25 * whole.height, 0.75 * whole.height}) {
    for (const double wheel : {-1.15, 0.7}) {
      canvas.fill({0, middle + wheel, whole.width, 0.45}, ink(0x988c7c), 0.75);
    }
  }
  canvas.mottle(9, 2.5, 0.04);
  canvas.mottle(0.6, 0.3, 0.09, 2);
  canvas.grain(0.08);
}

/// A crown from above: a dark rim, and clumps of leaves that are lighter towards the top.
void paint_crown_from_above(Canvas& canvas, const Vec2& center, double radius, const Ink& color,
                            int clumps) {
  Random& random = canvas.random();
  const auto disc = [](const Vec2& at, double size) {
    return Patch{at.x(), at.y(), 0, 0}.inset(-size);
  };
  canvas.blot(disc(center, 1.3 * radius), lit(color, 0.42), 0.7, 0.4);
  canvas.blot(disc(center, radius), lit(color, 0.82), 1, 0.3);
  for (int clump = 0; clump < clumps; ++clump) {
    const double out = 0.8 * (1 - static_cast<double>(clump) / clumps);
    const Vec2 at = center + out * radius * rotation_vector(random.uniform(0, 2 * pi));
    const double light = random.uniform(0.85, 1.12) - 0.2 * out;
    canvas.blot(disc(at, radius * random.uniform(0.25, 0.4)), lit(color, light), 0.9, 0.5);
  }
}

void paint_forest_canopy(Canvas& canvas) {
  Random& random = canvas.random();
  canvas.clear(ink(0x888c7c));
  const auto crowns = static_cast<int>(canvas.whole().width * canvas.whole().height / 40);
  for (int crown = 0; crown < crowns; ++crown) {
    const double x = random.uniform(0, canvas.whole().width);
    const Vec2 center(x, random.uniform(0, canvas.whole().height));
    const Ink leaves = blend(ink(0xd8ecdc), ink(0xfff8d4), random.uniform());
    const Ink color = lit(leaves, random.uniform(0.85, 1.12));
    paint_crown_from_above(canvas, center, random.uniform(2.6, 6), color, 4);
  }
  canvas.mottle(45, 45, 0.07, 2);
  canvas.grain(0.12);
}

/// A line of bushes along the picture, between verges of rough grass.
void paint_hedge_and_verges(Canvas& canvas) {
  Random& random = canvas.random();
  const Patch whole = canvas.whole();
  canvas.clear(ink(0xfff4e0));
  canvas.mottle(2, 1, 0.12);
  for (int bush = 0; bush < 1.3 * whole.width; ++bush) {
    const double x = random.uniform(0, whole.width);
    const Vec2 center(x, whole.height / 2 + random.uniform(-0.7, 0.7));
    const Ink color = lit(ink(0xa0b49c), random.uniform(0.75, 1.15));
    const double size = random.uniform();
    paint_crown_from_above(canvas, center, 0.9 + 1.6 * size * size * size, color, 9);
  }
  canvas.grain(0.15);
}

void paint_far_heath(Canvas& canvas) {
  canvas.clear(ink(0xe4e2d8));
  canvas.stain(ink(0xb4bca8), 70, 0.3, 0.55);
  canvas.stain(ink(0x808c78), 14, 0.08, 0.7);
  canvas.grain(0.07);
}

void paint_crags(Canvas& canvas) {
  canvas.clear(ink(0xf0f0f0));
  canvas.stain(ink(0xa4a4a8), 45, 0.25, 0.6);
  canvas.mottle(26, 9, 0.1, 4);
  canvas.grain(0.07);
}

/// `convex` is on the field pattern's axes, whose y runs up the picture.
void fill_pattern_ring(Canvas& canvas, const Ring& convex, const Ink& color) {
  constexpr double pixel = field_pattern_period / patchwork_pixels;
  const Box2 box = bounds_of(convex);
  for (auto row = static_cast<int>(std::floor(box.min().y() / pixel)); row * pixel < box.max().y();
       ++row) {
    const double y = (row + 0.5) * pixel;
    Box2 chord;
    for_each_edge(convex, [&](const Vec2& a, const Vec2& b) {
      if ((a.y() > y) != (b.y() > y)) chord.extend(a + (b - a) * ((y - a.y()) / (b.y() - a.y())));
    });
    if (!chord.isEmpty())
      canvas.fill({chord.min().x(), -y - pixel / 2, chord.sizes().x(), pixel}, color);
  }
}

/// As bright as the polygons that it stands in for are under their textures.
template <Season season>
void paint_patchwork(Canvas& canvas) {
  Random& random = canvas.random();
  const Ink leaves = lit(ink(crop_color(Crop::wood, 0, season)), 0.72);
  const auto plant = [&](const Vec2& point, double radius) {
    canvas.blot(Patch{point.x(), -point.y(), 0, 0}.inset(-radius),
                lit(leaves, random.uniform(0.6, 1.25)));
  };
  canvas.clear(lit(ink(crop_color(Crop::pasture, 0, season)), 0.87));
  for (const auto& [outline, crop, tone] : field_pattern().fields) {
    fill_pattern_ring(canvas, outline,
                      crop == Crop::wood ? leaves : lit(ink(crop_color(crop, tone, season)), 0.87));
    for (int tree = 0; crop == Crop::wood && tree < signed_area(outline) / 70; ++tree) {
      const double along = random.uniform();
      const Vec2 from = outline[0] + along * (outline[1] - outline[0]);
      const Vec2 to = outline[3] + along * (outline[2] - outline[3]);
      plant(from + random.uniform() * (to - from), 6);
    }
  }
  for (const auto& [from, to] : field_pattern().hedgerows) {
    const auto bushes = static_cast<int>((to - from).norm() / 3);
    for (int bush = 0; bush < bushes; ++bush) {
      plant(from + (to - from) * bush / bushes, random.chance(0.08) ? 7.5 : 4);
    }
  }
  canvas.mottle(50, 50, 0.04);
}

constexpr std::array<Surface, 9> country_surface_table{{
    {"land-crop", paint_drilled_crop},
    {"land-forest", paint_forest_canopy},
    {"land-hedgerow", paint_hedge_and_verges},
    {"land-heath", paint_far_heath},
    {"land-rock", paint_crags},
    {"land-fields-spring", paint_patchwork<Season::spring>, patchwork_pixels},
    {"land-fields-summer", paint_patchwork<Season::summer>, patchwork_pixels},
    {"land-fields-autumn", paint_patchwork<Season::autumn>, patchwork_pixels},
    {"land-fields-winter", paint_patchwork<Season::winter>, patchwork_pixels},
}};

}  // namespace

std::span<const Surface> country_surfaces() {
  return country_surface_table;
}

}  // namespace spokecity::paint
