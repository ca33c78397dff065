#include "world/props/prop_drawings.h"

// Pylons, masts, cranes and chimneys.
namespace spokecity {
namespace {

constexpr PropCoat warning_red{rgb(0xb8362a)};

/// A straight girder between two end frames with as many corners each. Its chords and bracing grow
/// thicker at coarser levels, as they grow fewer.
void draw_lattice(PropBuilder& builder, const ModelBuilder::Section& from,
                  const ModelBuilder::Section& to, int bays, double radius, const PropCoat& coat) {
  const double chord = radius * (1 + 0.3 * builder.level());
  if (builder.level() == 2) bays = (bays + 2) / 3;
  const auto joint = [&](std::size_t corner, int bay) -> Vec3 {
    corner %= from.size();
    return from[corner] + (to[corner] - from[corner]) * bay / bays;
  };
  for (std::size_t corner = 0; corner < from.size(); ++corner) {
    builder.strut(from[corner], to[corner], chord, coat);
    for (int bay = 0; bay < bays; ++bay) {
      const std::size_t lean = bay % 2;
      const double brace = chord * (builder.fine() ? 0.5 : 0.65);
      builder.strut(joint(corner + lean, bay), joint(corner + 1 - lean, bay + 1), brace, coat);
      if (!builder.fine()) continue;
      builder.strut(joint(corner + 1 - lean, bay), joint(corner + lean, bay + 1), brace, coat);
      builder.strut(joint(corner, bay), joint(corner + 1, bay), brace, coat);
    }
  }
}

ModelBuilder::Section tower_frame(double half, double z) {
  return {{-half, -half, z}, {half, -half, z}, {half, half, z}, {-half, half, z}};
}

void draw_warning_light(PropBuilder& builder, const Vec3& foot) {
  builder.box(foot - Vec3(0.1, 0.1, 0), foot + Vec3(0.1, 0.1, 0.25), {rgb(0xff2a18), Finish::lamp});
}

/// Three panel aerials round a mast.
void draw_aerials(PropBuilder& builder, double z, double out) {
  for (int sector = 0; sector < 3; ++sector) {
    const Vec2 place = out * rotation_vector(2 * pi * sector / 3);
    builder.tube(at_height(place, z), at_height(place, z + 2.1), 0.17, white_coat);
    if (builder.fine())
      builder.strut({0, 0, z + 1}, at_height(place, z + 1), 0.04, galvanised_coat);
  }
}

}  // namespace

void draw_pylon_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  builder.traits.errors = {0.12, 0.5};
  const PropCoat steel = dyed_coat();
  draw_lattice(builder, tower_frame(3.3, -1.5), tower_frame(2.1, 8), 2, 0.13, steel);
  builder.part(1);
  draw_lattice(builder, tower_frame(2.1, 8), tower_frame(1, 17), 3, 0.12, steel);
  builder.part(2);
  draw_lattice(builder, tower_frame(1, 17), tower_frame(0.7, 29), 6, 0.1, steel);
  draw_lattice(builder, tower_frame(0.7, 29), tower_frame(0.05, 31.95), 1, 0.08, steel);
  builder.traits.wire_anchors.emplace_back(0, 0, 31.9);
  int part = 3;
  for (const auto& [z, reach] :
       {std::pair(18.5, 5.0), std::pair(23.0, 6.2), std::pair(27.5, 4.4)}) {
    builder.part(part++);
    for (const double side : {-1.0, 1.0}) {
      const Vec3 tip(0, side * reach, z);
      const double root = side * 0.75;
      draw_lattice(builder, {{-0.8, root, z}, {0.8, root, z}, {0, root, z + 1.4}},
                   {tip - Vec3(0.05, 0, 0), tip + Vec3(0.05, 0, 0), tip + Vec3(0, 0, 0.1)}, 3, 0.06,
                   steel);
      builder.tube(tip, tip - Vec3(0, 0, 1.7), 0.11, {rgb(0x4f6a66), Finish::glass});
      builder.traits.wire_anchors.emplace_back(tip - Vec3(0, 0, 1.7));
    }
  }
}

void draw_mast_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.1, 0.4};
  if (variant == 0) {
    constexpr int bands = 6;
    const auto frame = [](int band) { return tower_frame(1.7 - 0.22 * band, 6.0 * band - 1); };
    for (int band = 0; band < bands; ++band) {
      builder.part(band / 3);
      draw_lattice(builder, frame(band), frame(band + 1), 3, 0.08,
                   band % 2 == 1 ? warning_red : white_coat);
    }
    draw_aerials(builder, 31.5, 0.9);
    builder.tube({0.6, 0, 27}, {1, 0, 27}, 0.6, white_coat);
    builder.tube({0, 0, 35}, {0, 0, 39.75}, 0.06, white_coat);
    draw_warning_light(builder, {0, 0, 39.75});
    return;
  }
  const double top = variant == 1 ? 25 : 6;
  builder.tube({0, 0, -0.5}, top / 70 + 0.03, {0, 0, top}, top / 170 + 0.02, dyed_coat());
  builder.part(1);
  draw_aerials(builder, top - 2.4, variant == 1 ? 0.9 : 0.4);
  if (variant == 1) draw_aerials(builder, top - 5.4, 0.6);
}

void draw_crane_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  builder.traits.errors = {0.12, 0.5};
  const PropCoat steel = dyed_coat();
  constexpr double jib = 38;
  builder.box({-2.2, -2.2, -1}, {2.2, 2.2, 1.2}, concrete_coat);
  builder.part(1);
  draw_lattice(builder, tower_frame(0.85, 1.2), tower_frame(0.85, jib), 18, 0.1, steel);
  draw_lattice(builder, tower_frame(0.7, jib), tower_frame(0.1, 44.7), 3, 0.09, steel);
  draw_warning_light(builder, {0, 0, 44.75});
  builder.part(2);
  builder.box({0.2, -2.1, jib - 2.2}, {1.9, -0.9, jib - 0.2}, white_coat);
  builder.box({0.9, -2.12, jib - 1.4}, {1.93, -0.88, jib - 0.4}, {rgb(0x2a3946), Finish::glass});
  builder.part(3);
  const auto frame = [&](double x) {
    return ModelBuilder::Section{{x, -0.6, jib}, {x, 0.6, jib}, {x, 0, jib + 1.3}};
  };
  draw_lattice(builder, frame(0.8), frame(40), 24, 0.08, steel);
  builder.box({-12, -0.65, jib}, {-0.8, 0.65, jib + 0.3}, steel);
  builder.part(4);
  builder.box({-11.8, -0.6, jib - 1.8}, {-9, 0.6, jib + 1.2}, concrete_coat);
  // The ties, in thirds so that their solids follow them.
  const Vec3 apex(0, 0, 44.5);
  int part = 5;
  for (const Vec3& end : {Vec3(26, 0, jib + 1.3), Vec3(-10.5, 0, jib + 1.2)}) {
    for (int third = 0; third < 3; ++third) {
      builder.part(part++);
      builder.strut(apex + (end - apex) * third / 3, apex + (end - apex) * (third + 1) / 3, 0.05,
                    black_coat);
    }
  }
  builder.part(part);
  builder.box({21.4, -0.4, jib - 0.4}, {22.6, 0.4, jib}, black_coat);
  builder.strut({22, 0, jib - 0.4}, {22, 0, jib - 4}, 0.04, black_coat);
  builder.box({21.75, -0.12, jib - 4.8}, {22.25, 0.12, jib - 4}, warning_red);
}

void draw_chimney_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.15};
  if (variant == 1) builder.traits.color = rgb(0xb9b6ae);
  const int sides = builder.fine() ? 16 : 8;
  constexpr int courses = 12;
  const auto radius_at = [](double z) { return 1.9 - 0.02 * z; };
  for (int course = 0; course < courses; ++course) {
    const double from = course == 0 ? -1.5 : 40.0 * course / courses;
    const double to = 40.0 * (course + 1) / courses;
    // Soot darkens the top of a brick chimney, and a concrete one has warning bands.
    PropCoat coat = dyed_coat((course >= courses - 2 ? 0.72 : 1) - 0.03 * (course * 5 % 3));
    if (variant == 1 && course >= courses - 3) coat = course % 2 == 1 ? warning_red : white_coat;
    builder.part(2 * course / courses);
    builder.faces(coat.finish)
        .add_turned({0, 0, 0}, {0, 0, 1},
                    {{from, radius_at(from), coat.color}, {to, radius_at(to), coat.color}}, sides);
  }
  builder.tube({0, 0, 39.9}, {0, 0, 40.02}, 0.85, black_coat);
}

}  // namespace spokecity
