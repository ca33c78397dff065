#include "world/props/prop_drawings.h"

// What stands on a post at the kerb: lamps, signals, signs and utility poles.
namespace spokecity {
namespace {

constexpr Color sodium_light = rgb(0xffd9a0);
constexpr Color diode_light = rgb(0xfff3e0);
constexpr PropCoat sign_red{rgb(0xc01c22)};
constexpr PropCoat sign_blue{rgb(0x1650a8)};

void draw_lamp_column(PropBuilder& builder, double height, double radius) {
  builder.tube({0, 0, -0.3}, radius, {0, 0, height}, radius * 0.55, dyed_coat());
  if (builder.fine()) builder.post({0, 0}, 1.1, radius * 1.3, dyed_coat(0.9));
}

/// A flat housing from `near` to `far` along x, with its glass underneath.
void draw_luminaire(PropBuilder& builder, double near, double far, double top, Color light) {
  const double middle = (near + far) / 2;
  const auto section = [&](double x, double half, double depth) {
    return ModelBuilder::Section{{x, -half, top - 0.13},
                                 {x, half, top - 0.13},
                                 {x, half * 0.6, top - 0.13 + depth},
                                 {x, -half * 0.6, top - 0.13 + depth}};
  };
  builder.faces(Finish::dyed)
      .add_loft({section(near, 0.08, 0.1), section(middle, 0.17, 0.13), section(far, 0.12, 0.06)},
                Color{});
  builder.box({middle - 0.2, -0.11, top - 0.18}, {middle + 0.25, 0.11, top - 0.13},
              {light, Finish::lamp});
  builder.traits.lamps.push_back({.position = {middle, 0, top - 0.3},
                                  .reach = 3.2 * top,
                                  .strength = top / 8,
                                  .color = light});
}

void draw_lantern(PropBuilder& builder) {
  builder.traits.color = rgb(0x23292a);
  draw_lamp_column(builder, 3.75, 0.07);
  const int sides = builder.fine() ? 6 : 4;
  builder.faces(Finish::lamp)
      .add_turned({0, 0, 3.75}, {0, 0, 1}, {{0, 0.1, sodium_light}, {0.45, 0.2, sodium_light}},
                  sides);
  builder.faces(Finish::dyed)
      .add_turned({0, 0, 4.2}, {0, 0, 1}, {{0, 0.25, {}}, {0.17, 0.06, {}}, {0.3, 0.01, {}}},
                  sides);
  builder.traits.lamps.push_back({.position = {0.3, 0, 3.7},
                                  .half_angle = 1.45,
                                  .reach = 15,
                                  .strength = 0.35,
                                  .color = sodium_light});
}

/// Three lenses under hoods, facing +x, with the housing's bottom at `foot`.
void draw_signal_head(PropBuilder& builder, const Vec3& foot) {
  builder.box(foot + Vec3(-0.1, -0.15, 0), foot + Vec3(0.1, 0.15, 0.95), black_coat);
  if (builder.fine()) {
    builder.box(foot + Vec3(-0.03, -0.22, -0.06), foot + Vec3(-0.02, 0.22, 1.01), white_coat);
  }
  constexpr std::array<PropCoat, 3> lenses{{{rgb(0x20e090), Finish::green_light},
                                            {rgb(0xffa818), Finish::amber_light},
                                            {rgb(0xff2418), Finish::red_light}}};
  for (std::size_t i = 0; i < lenses.size(); ++i) {
    const Vec3 center = foot + Vec3(0.105, 0, 0.17 + 0.3 * static_cast<double>(i));
    builder.disc(center, 0.11, builder.fine() ? 10 : 4, lenses[i]);
    if (!builder.fine()) continue;
    builder.box(center + Vec3(0, -0.12, 0.115), center + Vec3(0.13, 0.12, 0.13), black_coat);
  }
}

/// A plate with a grey back, a border and a field.
void draw_sign_plate(PropBuilder& builder, double height, double radius, int sides, double turn,
                     const std::array<PropCoat, 2>& border_and_field, double field) {
  ModelBuilder::Section back;
  back.reserve(sides);
  for (int side = sides; side > 0; --side) {
    const Vec2 out = radius * rotation_vector(pi / 2 + turn + 2 * pi * side / sides);
    back.emplace_back(0.04, out.x(), height + out.y());
  }
  builder.faces(Finish::matt).add_face(std::move(back), galvanised_coat.color);
  builder.disc({0.045, 0, height}, radius, sides, border_and_field[0], turn);
  builder.disc({0.05, 0, height}, radius * field, sides, border_and_field[1], turn);
}

/// Strokes that pass for a line of lettering.
void draw_sign_lettering(PropBuilder& builder, double half_width, double height, double size,
                         const PropCoat& coat) {
  if (!builder.fine()) return;
  const int letters = std::max(1, static_cast<int>(2 * half_width / (0.75 * size)));
  const double pitch = 2 * half_width / letters;
  for (int letter = 0; letter < letters; ++letter) {
    if (letter % 6 == 4) continue;
    const double left = -half_width + (letter + 0.15) * pitch;
    const double tall = letters < 5 || letter % 3 == 0 ? 0.5 : 0.25;
    builder.box({0.052, left, height - size / 2}, {0.056, left + 0.7 * pitch, height + size * tall},
                coat);
  }
}

}  // namespace

void draw_lamp_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.04, 0.15};
  if (variant == 1) return draw_lantern(builder);
  const double top = variant == 0 ? 9 : (variant == 2 ? 10 : 6.5);
  const double knee = top - (variant == 0 ? 0.75 : 0.2);
  draw_lamp_column(builder, knee, variant == 3 ? 0.075 : 0.1);
  builder.part(1);
  if (variant == 0) {
    builder.tube({0, 0, knee}, {0.45, 0, top - 0.3}, 0.045, dyed_coat());
    builder.tube({0.45, 0, top - 0.3}, {1.7, 0, top - 0.08}, 0.04, dyed_coat());
    draw_luminaire(builder, 1.6, 2.45, top, sodium_light);
    return;
  }
  builder.tube({0, 0, knee}, {0.4, 0, top - 0.08}, 0.04, dyed_coat());
  draw_luminaire(builder, 0.35, 1.1, top, diode_light);
  if (variant != 2) return;
  builder.tube({0, 0, knee}, {-0.4, 0, top - 0.08}, 0.04, dyed_coat());
  draw_luminaire(builder, -0.35, -1.1, top, diode_light);
}

void draw_signal_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.post({0, 0}, variant == 0 ? 3.3 : 6.1, variant == 0 ? 0.06 : 0.1, dyed_coat());
  if (builder.fine()) builder.box({-0.12, -0.06, 1}, {-0.04, 0.06, 1.25}, {rgb(0xd8b020)});
  builder.part(1);
  draw_signal_head(builder, {0.12, 0, 2.4});
  if (variant == 0) return;
  const double reach = variant == 1 ? -4.2 : 4.2;
  builder.part(2);
  builder.tube({0, 0, 5.7}, 0.08, {0, reach, 6}, 0.05, dyed_coat());
  draw_signal_head(builder, {0.12, reach, 5.3});
}

void draw_sign_prop(PropBuilder& builder, std::uint32_t variant) {
  constexpr double middle = 2.55;
  builder.post({0, 0}, middle + 0.2, 0.035, dyed_coat());
  const int round = builder.fine() ? 16 : 6;
  if (variant == 0) {
    draw_sign_plate(builder, middle, 0.3, round, 0, {sign_red, white_coat}, 0.76);
    draw_sign_lettering(builder, 0.15, middle, 0.19, black_coat);
  } else if (variant == 1) {
    draw_sign_plate(builder, middle + 0.05, 0.42, 3, pi, {sign_red, white_coat}, 0.66);
  } else if (variant == 2) {
    draw_sign_plate(builder, middle, 0.36, 8, pi / 8, {white_coat, sign_red}, 0.92);
    draw_sign_lettering(builder, 0.25, middle, 0.16, white_coat);
  } else if (variant == 3) {
    draw_sign_plate(builder, middle, 0.38, 4, pi / 4, {white_coat, sign_blue}, 0.92);
    draw_sign_lettering(builder, 0.09, middle, 0.3, white_coat);
  } else if (variant == 4) {
    builder.box({0.035, -0.36, 2.55}, {0.05, 0.36, 2.75}, {rgb(0x17583a)});
    builder.box({-0.36, 0.035, 2.32}, {0.36, 0.05, 2.52}, {rgb(0x17583a)});
    draw_sign_lettering(builder, 0.31, 2.65, 0.09, white_coat);
  } else {
    draw_sign_plate(builder, middle, 0.26, round, 0,
                    {PropCoat{rgb(0x1d7a46)}, PropCoat{rgb(0xf0c820)}}, 0.78);
    builder.box({0.03, -0.17, 1.3}, {0.06, 0.17, 1.85}, white_coat);
  }
}

void draw_pole_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.04, 0.15};
  if (variant == 2) builder.traits.color = concrete_coat.color;
  builder.tube({0, 0, -0.3}, 0.15, {0, 0, 9}, 0.1, dyed_coat());
  builder.part(1);
  builder.box({0.08, -0.9, 8.5}, {0.18, 0.9, 8.62}, dyed_coat(0.85));
  for (const double side : {-0.75, 0.75}) {
    builder.traits.wire_anchors.emplace_back(0, side, 8.8);
    if (!builder.fine()) continue;
    builder.tube({0.1, side, 8.6}, 0.06, {0.05, side, 8.8}, 0.04, {rgb(0xcfd4d2), Finish::glass});
    builder.strut({0.11, 0, 7.95}, {0.13, 0.7 * side, 8.5}, 0.02, galvanised_coat);
  }
  if (variant == 1) builder.tube({-0.36, 0, 7}, {-0.36, 0, 7.9}, 0.25, galvanised_coat);
}

}  // namespace spokecity
