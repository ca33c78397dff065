#include <array>

#include "citygen/textures/facades.h"
#include "citygen/textures/lettering.h"
#include "world/base/text_values.h"

namespace spokecity::paint {
namespace {

constexpr Names<24> shop_trades{"CAFE",   "BOOKS",   "MARKET",  "BAKERY", "PHARMACY", "DELI",
                                "SHOES",  "FLOWERS", "BANK",    "PIZZA",  "OPTICS",   "CYCLES",
                                "BISTRO", "GROCER",  "RECORDS", "BARBER", "LAUNDRY",  "NOODLES",
                                "TAILOR", "GALLERY", "WINES",   "TOYS",   "HARDWARE", "COFFEE"};
constexpr std::array shop_paints{0x2c4438U, 0x6a2c2aU, 0x28384eU, 0x262628U, 0xd2ccbcU,
                                 0x50402eU, 0x3c6066U, 0x9c7c3cU, 0x56585aU, 0x8c3830U};
constexpr std::array shop_goods{0xc8b898U, 0xa85848U, 0x6888a0U, 0xd8d4c8U,
                                0x788858U, 0xc89850U, 0x584840U, 0x9888a0U};
constexpr std::array door_paints{0x28384eU, 0x6a2826U, 0x2c4438U, 0x242426U, 0x5e4028U};

/// Grown to the sides and upwards. Below the ground it would wrap round to the top.
Patch with_jambs(const Patch& door, double size) {
  return {door.x - size, door.y - size, door.width + 2 * size, door.height + size};
}

/// A lit room with shelves, or with a few things on stands.
void paint_shop_room(Canvas& canvas, const Patch& glass, bool shelves) {
  Random& random = canvas.random();
  const Ink room = lit(ink(0x4c4842, 0.6), random.uniform(0.7, 1.2));
  canvas.fill_down(glass, room, lit(room, 0.6));
  for (int lamp = 0; lamp < 3; ++lamp) {
    const Patch shine{glass.cell(lamp, 3).middle(), glass.y + 0.62, 0, 0};
    canvas.blot(shine.inset(-0.28), ink(0xb8a47c, 0.6), 0.35, 1);
    canvas.blot(shine.inset(-0.07, -0.04), ink(0xf4e8c4, 0.6));
  }
  for (int shelf = 0; shelf < (shelves ? 3 : 1); ++shelf) {
    const double level = glass.bottom() - 0.12 - 0.45 * shelf;
    canvas.fill({glass.x, level, glass.width, 0.04}, ink(0x9c9080, 0.6), 0.6);
    for (double x = glass.x + 0.12; x < glass.right() - 0.5;) {
      const double width = shelves ? random.uniform(0.07, 0.24) : random.uniform(0.25, 0.45);
      const double height = shelves ? random.uniform(0.14, 0.33) : random.uniform(0.4, 1.3);
      const Patch item{x, level - height, width, height};
      canvas.fill(item, ink(random.pick(shop_goods), 0.6), 0.55 - 0.1 * shelf);
      canvas.shade_across(item, 1.1, 0.75);
      x += width + (shelves ? 0.04 : random.uniform(0.2, 0.5));
    }
  }
}

void paint_glass_door(Canvas& canvas, const Patch& door, Color frame) {
  canvas.fill_down(door, ink(0x363c40, 0.7), ink(0x24282a, 0.7));
  paint_frame(canvas, door,
              {.lights = 1, .transom = door.height - 2.15, .frame = frame, .frame_width = 0.08});
  canvas.fill(door.bottom_strip(0.22), ink(frame, 0.1));
  canvas.fill({door.right() - 0.19, door.bottom() - 1.3, 0.035, 0.5}, ink(0xc4c4c0, 0.5));
}

void paint_awning(Canvas& canvas, const Patch& awning, const Ink& cloth) {
  const bool striped = canvas.random().chance(0.5);
  canvas.shade_down(awning.below(0.7), 0.4, 1);
  const int stripes = static_cast<int>(awning.width / 0.2) | 1;
  for (int stripe = 0; stripe < stripes; ++stripe) {
    const Ink color = striped && stripe % 2 == 1 ? ink(0xd8d2c2) : cloth;
    const Patch strip = awning.cell(stripe, stripes);
    canvas.fill_down(strip, lit(color, 0.85), lit(color, 1.2));
    canvas.blot({strip.x, strip.bottom() + 0.04, strip.width, 0.16}, lit(color, 0.8));
    canvas.fill(strip.below(0.12), lit(color, 0.8));
  }
}

/// A wall may end after any bay, so the shop's name stays within one.
void paint_shop(Canvas& canvas, const Patch& plot, std::string_view trade, Color paint) {
  Random& random = canvas.random();
  const Patch front{plot.x + 0.28, plot.y + 0.42, plot.width - 0.56, plot.height - 0.42};
  canvas.fill(front, ink(paint, 0.1));
  const Patch fascia = front.top_strip(0.62);
  const Patch glazing{front.x + 0.1, fascia.bottom(), front.width - 0.2, front.height - 0.62};
  const bool shelves = random.chance(0.6);
  const int door_bay = random.integer(0, 1);
  for (int bay = 0; bay < 2; ++bay) {
    Patch glass = glazing.cell(bay, 2).inset(0.04, 0);
    if (bay == door_bay) {
      paint_glass_door(canvas, bay == 0 ? glass.right_strip(1.05) : glass.left_strip(1.05), paint);
      glass = bay == 0 ? glass.left_strip(glass.width - 1.1) : glass.right_strip(glass.width - 1.1);
    }
    canvas.shade(glass.bottom_strip(0.5).inset(0.1), 0.8);
    glass.height -= 0.5;
    paint_shop_room(canvas, glass, shelves);
    if (random.chance(0.3)) {
      const Patch poster{glass.x + 0.2, glass.y + 0.9, 0.42, 0.6};
      canvas.fill(poster, ink(0xd8d4c8, 0.5));
      canvas.fill(poster.inset(0.05).top_strip(0.3), ink(random.pick(shop_goods), 0.5));
    }
    paint_frame(canvas, glass, {.lights = 1, .transom = 0.42, .frame = shaded(paint, 0.85)});
  }
  paint_recess(canvas, glazing, 0.14);
  if (random.chance(0.45)) {
    paint_awning(canvas, glazing.top_strip(0.5), lit(ink(random.pick(shop_paints)), 1.15));
  }
  paint_ledge(canvas, fascia.inset(-0.05, 0), lit(ink(paint, 0.1), 1.08), 0.08);
  paint_ledge(canvas, fascia.above(0.07).inset(-0.1, 0), lit(ink(paint), 0.9), 0.07);
  const Ink letters = ink(paint.green > 150 ? 0x33302c : random.chance(0.5) ? 0xe6e2d6 : 0xd8c080);
  paint_lettering(canvas, fascia.cell(1 - door_bay, 2).inset(0.12, 0.17), trade, letters);
}

void paint_lobby_bay(Canvas& canvas, const Patch& bay, const FacadeStyle& style, bool entrance) {
  const Patch glass = bay.inset(0.24, 0).bottom_strip(bay.height - 0.75);
  canvas.fill_down(glass, blend(ink(style.window.glass, 0.75), ink(0x4a4a46, 0.75), 0.6),
                   ink(0x2c3032, 0.75));
  for (int lamp = 0; lamp < 4; ++lamp) {
    canvas.blot({glass.cell(lamp, 4).middle(), glass.y + 0.45, 0.14, 0.05}, ink(0xf0e6c8, 0.7),
                0.8);
  }
  const double x = glass.x + canvas.random().uniform(0.2, 1.4);
  canvas.fill({x, glass.y + 0.7, 0.9, glass.height - 1}, ink(0x8c7c64, 0.7), 0.25);
  if (!entrance && canvas.random().chance(0.4)) {
    paint_plants(canvas, {x + 0.1, glass.bottom() - 1.5, 0.45, 0.85});
    canvas.fill({x + 0.1, glass.bottom() - 0.62, 0.45, 0.55}, ink(0x77746e, 0.5));
  }
  const Color steel = mixed(style.window.frame, rgb(0x55585a), 0.5);
  paint_frame(canvas, glass, {.transom = glass.height - 2.6, .frame = steel, .frame_width = 0.07});
  if (entrance) {
    const Patch doors = glass.bottom_strip(2.6).inset(0.2, 0);
    for (int leaf = 0; leaf < 2; ++leaf)
      paint_glass_door(canvas, doors.cell(leaf, 2), rgb(0x9c9e9e));
    paint_ledge(canvas, doors.above(0.2).inset(-0.4, 0), ink(0xb4b6b6, 0.2), 0.55);
  } else {
    canvas.fill(glass.bottom_strip(0.2), ink(0x4c4a48));
  }
  paint_recess(canvas, glass, 0.2);
}

void paint_house_door(Canvas& canvas, const Patch& bay, const FacadeStyle& style) {
  const bool grand = style.frontage == Frontage::town_house;
  const double step = grand ? 0.32 : 0.16;
  const Patch door{bay.middle() - 0.5, bay.bottom() - step - 2.05, 1, 2.05};
  const Patch opening = grand ? Patch{door.x, door.y - 0.4, 1, door.height + 0.4} : door;
  canvas.shade(with_jambs(opening, 0.17), 0.8);
  canvas.fill(opening.inset(-0.14), ink(0xdedad0));
  if (grand) paint_window(canvas, door.above(0.4), {.lights = 3, .interior = Interior::bare});
  canvas.fill(door, ink(canvas.random().pick(door_paints), 0.15));
  for (int panel = 0; panel < 6; ++panel) {
    const Patch field = door.inset(0.08).cell(panel % 2, 2, panel / 2, 3).inset(0.06);
    canvas.shade(field, 0.7);
    canvas.shade(field.inset(0.03), 1.5);
    if (!grand && panel < 2) canvas.fill(field, ink(0x56646c, 0.8));
  }
  canvas.blot({door.right() - 0.14, door.y + 1.05, 0.08, 0.08}, ink(0xc8b070, 0.4));
  paint_recess(canvas, opening, 0.14);
  paint_ledge(canvas, opening.inset(-0.14).above(0.11).inset(-0.14, 0), ink(0xd2cec4), 0.22);
  paint_slats(canvas, door.below(step).inset(-0.25, 0), ink(0xaaa69c), 0.15);
  canvas.fill({door.right() + 0.32, door.y + 0.2, 0.13, 0.22}, ink(0x2a2a2a));
  canvas.fill({door.right() + 0.345, door.y + 0.24, 0.08, 0.14}, ink(0xe0d8b8, 0.4));
}

void paint_roller_door(Canvas& canvas, const Patch& door, const Ink& color) {
  canvas.fill(with_jambs(door, 0.09), lit(color, 0.7));
  paint_slats(canvas, door, color, 0.16);
  canvas.shade_down(door.bottom_strip(0.7), 1, 0.8);
  paint_recess(canvas, door, 0.16);
}

void paint_plank_gate(Canvas& canvas, const Patch& gate, const Ink& trim) {
  canvas.fill(with_jambs(gate, 0.16), trim);
  for (int plank = 0; plank < 12; ++plank) {
    const Patch board = gate.cell(plank, 12);
    canvas.fill(board, lit(ink(0x5c4632), canvas.random().uniform(0.8, 1.15)));
    canvas.shade(board.left_strip(plank == 6 ? 0.04 : 0.015), 0.5);
  }
  for (const double share : {0.2, 0.8}) {
    canvas.fill({gate.x, gate.y + share * gate.height, gate.width, 0.08}, ink(0x2c2a28));
  }
  paint_recess(canvas, gate, 0.25);
}

void paint_loading_bay(Canvas& canvas, const Patch& bay, const FacadeStyle& style, int place) {
  if (place % 4 == 1 || place == 2) {
    const Patch door = bay.inset(0.25, 0).bottom_strip(3.3);
    paint_roller_door(canvas, door, ink(place < 4 ? 0xb8bab8 : 0x4c6478, 0.1));
    for (const double x : {door.x - 0.16, door.right() + 0.04}) {
      canvas.fill({x, door.bottom() - 1, 0.12, 1}, ink(0xc4a434));
    }
  } else if (place % 3 == 0) {
    paint_bay_windows(canvas, bay, style);
  } else if (place == 4) {
    paint_glass_door(canvas, {bay.middle() - 0.5, bay.bottom() - 2.4, 1, 2.4}, rgb(0x565c60));
  }
}

void paint_street_bay(Canvas& canvas, const Patch& bay, const FacadeStyle& style, int place) {
  const bool entrance = place % 4 == 1;
  if (style.frontage == Frontage::lobby) {
    paint_lobby_bay(canvas, bay, style, entrance);
  } else if (style.frontage == Frontage::loading) {
    paint_loading_bay(canvas, bay, style, place);
  } else if (style.frontage == Frontage::gate && entrance) {
    paint_plank_gate(canvas, bay.inset(0.3, 0).bottom_strip(3), ink(style.window.trim_color));
  } else if (entrance) {
    paint_house_door(canvas, bay, style);
  } else if (style.frontage == Frontage::house && place == 7) {
    paint_roller_door(canvas, bay.inset(0.24, 0).bottom_strip(2.15), ink(0xdcdad4, 0.1));
  } else {
    paint_bay_windows(canvas, bay, style);
  }
}

}  // namespace

void paint_street_floor(Canvas& canvas, const FacadeStyle& style, int bays, double floor) {
  const Patch all = canvas.whole();
  Cladding wall = style.wall;
  if (wall.material == Material::glazed) {
    wall = {Material::ashlar, mixed(wall.joint, rgb(0x8a8884), 0.6), rgb(0x72706e), rgb(0x4a4a4a)};
  }
  paint_cladding(canvas, wall, all.width / bays, floor);
  canvas.fill(all.bottom_strip(0.35), ink(0x86827a), 0.85);
  canvas.shade(all.bottom_strip(0.35).top_strip(0.03), 1.15);
  if (style.frontage == Frontage::shops) {
    // Steps of 7 and 3 visit every trade and paint before any repeats.
    const std::size_t first = canvas.random().next() % (shop_trades.size() * shop_paints.size());
    for (int shop = 0; shop < bays / 2; ++shop) {
      paint_shop(canvas, all.cell(shop, bays / 2),
                 shop_trades[(first + 7 * shop) % shop_trades.size()],
                 rgb(shop_paints[(first + 3 * shop) % shop_paints.size()]));
    }
  } else {
    for (int bay = 0; bay < bays; ++bay) paint_street_bay(canvas, all.cell(bay, bays), style, bay);
  }
  if (style.frontage == Frontage::shops || style.frontage == Frontage::lobby ||
      style.frontage == Frontage::town_house) {
    paint_ledge(canvas, all.top_strip(0.18), blend(ink(wall.color), ink(0xc4bdae), 0.7), 0.14);
  }
  canvas.shade_down(all.bottom_strip(0.6), 1, 0.8);
}

}  // namespace spokecity::paint
