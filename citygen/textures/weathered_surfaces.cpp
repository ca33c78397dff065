#include <array>

#include "citygen/textures/cladding.h"
#include "citygen/textures/surfaces.h"
#include "citygen/textures/wear.h"
#include "world/city.h"

// The paving, lawns and flat roofs of full detail.
namespace spokecity::paint {
namespace {

void soil_paving(Canvas& canvas, double dirt) {
  const Patch all = canvas.whole();
  const double area = all.width * all.height;
  canvas.stain(ink(0x6c685e), 3.5, 0.28, dirt);
  spatter(canvas, all, static_cast<int>(area / 9), 0.9, ink(0x58544c), dirt);
  spatter(canvas, all, static_cast<int>(area / 3), 0.16, ink(0x484640), 0.45);
  for (int left = static_cast<int>(area / 70); left > 0; --left) {
    const Vec2 from = point_within(canvas, all);
    draw_crack(canvas, from, canvas.random().uniform(0, 2 * pi), 3, 0.02, ink(0x4c4a44), 0.35);
  }
  canvas.grain(0.05);
}

void lay_worn_slabs(Canvas& canvas, Color color, double joint, const Courses& slabs) {
  lay_courses(canvas,
              {.color = color, .other_color = shaded(color, 0.95), .joint = shaded(color, joint)},
              slabs);
  relay_patches(canvas, 14, 4.5, 0.09);
  for (int cover = 0; cover < 2; ++cover)
    draw_manhole(canvas, point_within(canvas, canvas.whole()));
}

void paint_worn_pavement(Canvas& canvas) {
  lay_worn_slabs(canvas, rgb(0xa4a39e), 0.82,
                 {.length = 0.4, .height = 0.4, .joint = 0.014, .variation = 0.035});
  soil_paving(canvas, 0.22);
}

void paint_worn_plaza(Canvas& canvas) {
  lay_worn_slabs(canvas, rgb(0xaea99f), 0.78,
                 {.length = 0.75, .height = 0.375, .joint = 0.015, .variation = 0.045});
  for (int band = 0; band < 4; ++band) {
    canvas.shade(canvas.whole().cell(band, 4).left_strip(0.375), 0.9);
    canvas.shade(canvas.whole().cell(0, 1, band, 4).top_strip(0.375), 0.9);
  }
  soil_paving(canvas, 0.2);
}

void paint_worn_yard(Canvas& canvas) {
  lay_worn_slabs(canvas, rgb(0x9c9890), 0.72,
                 {.length = 4, .height = 4, .joint = 0.035, .stagger = 0, .variation = 0.035});
  canvas.stain(ink(0x666c4c), 5, 0.08, 0.4);
  soil_paving(canvas, 0.36);
}

void paint_worn_kerb(Canvas& canvas) {
  lay_courses(canvas,
              {.color = rgb(0xbab8b2), .other_color = rgb(0xa4a29c), .joint = rgb(0x605e58)},
              {.length = 1, .height = 1, .joint = 0.02, .stagger = 0});
  canvas.stain(ink(0x747066), 0.9, 0.3, 0.35);
  canvas.grain(0.06);
}

void paint_worn_path(Canvas& canvas) {
  canvas.clear(ink(0x9e978a));
  canvas.stain(ink(0x7e7768), 2.5, 0.35, 0.5);
  canvas.stain(ink(0x76784e), 1.2, 0.08, 0.45);
  canvas.grain(0.1);
}

/// The clean car park's bays, 2.5 m by 5 m in rows that repeat every 16 m.
void paint_worn_car_park(Canvas& canvas) {
  Random& random = canvas.random();
  const Patch all = canvas.whole();
  canvas.clear(ink(0x7c7b7a));
  canvas.mottle(9, 6, 0.08, 5);
  relay_patches(canvas, 12, 7, 0.12);
  const int bays = static_cast<int>(all.width / 2.5);
  const int aisles = static_cast<int>(all.height / 16);
  for (int aisle = 0; aisle < aisles; ++aisle) {
    const Patch module = all.cell(0, 1, aisle, aisles);
    for (const Patch& row : {module.top_strip(5), module.bottom_strip(5)}) {
      for (int place = 0; place < bays; ++place) {
        const Patch bay = row.cell(place, bays);
        const double use = random.uniform();
        canvas.blot(bay.inset(0.3, 0.7), ink(0x44423e), 0.3 * use, 1);
        spatter(canvas, bay.inset(0.9, 1.3), static_cast<int>(7 * use), 0.6, ink(0x2c2a28), 0.45);
        draw_worn_paint(canvas, bay.left_strip(0.1), random.uniform(0.6, 1.4));
      }
    }
    draw_worn_paint(canvas, module.top_strip(0.1), 1.1);
    draw_manhole(canvas, point_within(canvas, module.inset(0, 7.5)));
  }
  for (int crack = 0; crack < 30; ++crack) {
    const Vec2 from = point_within(canvas, all);
    draw_crack(canvas, from, crack * pi / 2, random.uniform(2, 10), 0.04, ink(0x38383a), 0.4);
  }
  canvas.grain(0.07);
}

struct LawnColors {
  Color grass;
  Color lush;
  Color dry;
  double dryness;  ///< The share that is dry.
  Color litter;    ///< Flowers or fallen leaves.
  int specks;
};

/// In the order of the seasons.
constexpr std::array<LawnColors, 4> lawn_colors{{
    {rgb(0x63744d), rgb(0x506442), rgb(0x7c805c), 0.2, rgb(0xc7c49e), 900},
    {rgb(0x666f4f), rgb(0x4f5e43), rgb(0x8b8768), 0.34, rgb(0x424f3b), 1500},
    {rgb(0x696c4f), rgb(0x555d43), rgb(0x847b5d), 0.36, rgb(0x92754a), 9000},
    {rgb(0x6e6b59), rgb(0x5b5e4c), rgb(0x817b68), 0.45, rgb(0x51473d), 4000},
}};

void grow_lawn(Canvas& canvas, const LawnColors& colors) {
  canvas.clear(ink(colors.grass));
  canvas.stain(ink(colors.dry), 7, colors.dryness, 0.6);
  canvas.stain(ink(colors.lush), 2.2, 0.3, 0.55);
}

void roughen_lawn(Canvas& canvas, const LawnColors& colors) {
  const Patch all = canvas.whole();
  for (int worn = 0; worn < 9; ++worn) {
    const Vec2 at = point_within(canvas, all);
    spatter(canvas, {at.x(), at.y(), 2.2, 1.6}, 9, 1.3, ink(0x8c7e64), 0.5);
  }
  spatter(canvas, all, 500, 0.6, ink(shaded(colors.lush, 0.8)), 0.5);
  spatter(canvas, all, colors.specks, 0.2, ink(colors.litter), 0.8);
  canvas.mottle(0.4, 0.4, 0.1, 2);
  canvas.grain(0.11);
}

template <Season season>
void paint_park_in(Canvas& canvas) {
  const LawnColors& colors = lawn_colors[static_cast<std::size_t>(season)];
  grow_lawn(canvas, colors);
  roughen_lawn(canvas, colors);
}

/// Plots that are each mown and watered in their own way, some with a bed or a terrace.
template <Season season>
void paint_garden_in(Canvas& canvas) {
  const LawnColors& colors = lawn_colors[static_cast<std::size_t>(season)];
  Random& random = canvas.random();
  grow_lawn(canvas, colors);
  for (int number = 0; number < 12; ++number) {
    Patch plot = canvas.whole().cell(number % 4, 4, number / 4, 3);
    plot.y += 3.7 * (number % 4);
    canvas.fill(plot, ink(random.chance(0.5) ? colors.lush : colors.dry), random.uniform(0, 0.35));
    const int stripes = random.chance(0.35) ? 18 : 0;
    for (int stripe = 0; stripe < stripes; stripe += 2)
      canvas.shade(plot.cell(stripe, stripes), 1.05);
    const Vec2 corner = point_within(canvas, plot.inset(2));
    const double length = random.uniform(2, 5.5);
    const Patch bed{corner.x(), corner.y(), length, random.uniform(1, 2.6)};
    if (number % 2 == 1) continue;
    canvas.fill(bed, ink(0x6a5c4a), 0.85);
    spatter(canvas, bed, static_cast<int>(10 * length), 0.6, ink(shaded(colors.lush, 0.85)), 1);
  }
  roughen_lawn(canvas, colors);
}

/// Mended sheets, the tide marks of puddles round drains, and vents.
void paint_worn_roof(Canvas& canvas, Color color, const Courses& sheets, double seam,
                     double grain) {
  lay_courses(canvas,
              {.color = color, .other_color = shaded(color, 0.94), .joint = shaded(color, seam)},
              sheets);
  relay_patches(canvas, 16, 4, 0.16);
  canvas.stain(ink(mixed(color, rgb(0x44423a), 0.7)), 6, 0.3, 0.42);
  canvas.stain(ink(mixed(color, rgb(0xb8b2a2), 0.6)), 3, 0.16, 0.4);
  canvas.mottle(0.5, 4, 0.04, 2);
  for (int cell = 0; cell < 9; ++cell) {
    const Vec2 at = point_within(canvas, canvas.whole().cell(cell % 3, 3, cell / 3, 3));
    const Patch spot{at.x(), at.y(), 0, 0};
    if (cell % 2 == 1) {
      spatter(canvas, spot.inset(-1), 9, 2.2, ink(0x44443a), 0.22);
      canvas.blot(spot.inset(-0.15), ink(0x2c2c2c));
    } else {
      canvas.shade(spot.inset(-0.36), 0.68);
      canvas.fill(spot.inset(-0.26), ink(0xb8baba, 0.2));
    }
  }
  canvas.grain(grain);
}

void paint_worn_sedum(Canvas& canvas) {
  canvas.clear(ink(0x6a6c52));
  canvas.stain(ink(0x786656), 3, 0.4, 0.75);
  canvas.stain(ink(0x556046), 1.2, 0.3, 0.7);
  canvas.stain(ink(0x8a867c), 4, 0.1, 0.6);
  canvas.grain(0.14);
}

constexpr std::array<Surface, 19> weathered_surface_table{{
    {"roof-green-worn", paint_worn_sedum},
    {"pavement-worn", paint_worn_pavement, 1024},
    {"plaza-worn", paint_worn_plaza},
    {"yard-worn", paint_worn_yard},
    {"kerb-worn", paint_worn_kerb},
    {"path-worn", paint_worn_path},
    {"car-park-worn", paint_worn_car_park, 1024},
    {"park-spring", paint_park_in<Season::spring>, 1024},
    {"park-summer", paint_park_in<Season::summer>, 1024},
    {"park-autumn", paint_park_in<Season::autumn>, 1024},
    {"park-winter", paint_park_in<Season::winter>, 1024},
    {"garden-spring", paint_garden_in<Season::spring>, 1024},
    {"garden-summer", paint_garden_in<Season::summer>, 1024},
    {"garden-autumn", paint_garden_in<Season::autumn>, 1024},
    {"garden-winter", paint_garden_in<Season::winter>, 1024},
    {"roof-gravel-worn",
     [](Canvas& c) {
       paint_worn_roof(c, rgb(0x8a8882), {.length = 24, .height = 24, .variation = 0}, 1, 0.13);
     }},
    {"roof-membrane-worn",
     [](Canvas& c) {
       paint_worn_roof(c, rgb(0xa6a8a8),
                       {.length = 12, .height = 2, .joint = 0.06, .variation = 0.03}, 0.8, 0.03);
     }},
    {"roof-bitumen-worn",
     [](Canvas& c) {
       paint_worn_roof(c, rgb(0x6c6c6e), {.length = 8, .height = 1, .joint = 0.05}, 0.7, 0.05);
     }},
    {"roof-concrete-worn",
     [](Canvas& c) {
       paint_worn_roof(c, rgb(0x94928c),
                       {.length = 1.5, .height = 1.5, .joint = 0.04, .stagger = 0}, 0.72, 0.05);
     }},
}};

}  // namespace

std::span<const Surface> weathered_surfaces() {
  return weathered_surface_table;
}

}  // namespace spokecity::paint
