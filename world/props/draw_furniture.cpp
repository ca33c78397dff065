#include "world/props/prop_drawings.h"

// Street furniture, and what stands in yards.
namespace spokecity {
namespace {

/// A level rectangle round the origin, for a loft.
ModelBuilder::Section furniture_section(double half_x, double half_y, double z) {
  return {{-half_x, -half_y, z}, {half_x, -half_y, z}, {half_x, half_y, z}, {-half_x, half_y, z}};
}

void draw_furniture_turning(PropBuilder& builder, Finish finish,
                            const std::vector<ModelBuilder::Turning>& profile) {
  builder.faces(finish).add_turned({0, 0, 0}, {0, 0, 1}, profile, builder.fine() ? 10 : 4);
}

}  // namespace

void draw_shelter_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  constexpr PropCoat pane{rgb(0x7f979c), Finish::glass};
  builder.box({-0.52, -2.1, 2.36}, {0.52, 2.1, 2.46}, dyed_coat());
  builder.box({-0.44, -2, 2.46}, {0.44, 2, 2.5}, {rgb(0xa9b4b6), Finish::glass});
  builder.box({-0.47, -1.95, 0.25}, {-0.45, 1.95, 2.1}, pane);
  builder.box({-0.45, 1.9, 0.2}, {0.45, 2.04, 2.2}, dyed_coat());
  builder.box({-0.38, 1.89, 0.4}, {0.38, 2.05, 2.05}, {rgb(0xe8d9bd), Finish::lamp});
  builder.traits.lamps.push_back({.position = {0, 0, 2.25}, .reach = 6, .strength = 0.08});
  if (!builder.fine()) return;
  builder.box({-0.37, 1.88, 0.9}, {0.2, 2.06, 1.6}, {rgb(0xc9553a), Finish::lamp});
  for (const double along : {-2.0, -0.67, 0.67, 2.0}) {
    builder.box({-0.5, along - 0.04, -0.3}, {-0.42, along + 0.04, 2.36}, dyed_coat());
  }
  for (const double along : {-2.0, 2.0}) {
    builder.box({0.4, along - 0.04, -0.3}, {0.48, along + 0.04, 2.36}, dyed_coat());
  }
  builder.box({-0.42, -1.6, 0.5}, {-0.08, 0.6, 0.56}, {rgb(0x8a6a45)});
}

void draw_bench_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  const int slats = builder.fine() ? 3 : 1;
  for (int slat = 0; slat < slats; ++slat) {
    const double from = static_cast<double>(slat) / slats;
    const double to = (slat + 0.85) / slats;
    const PropCoat wood = dyed_coat(1 - 0.07 * slat);
    builder.box({-0.18 + 0.46 * from, -0.9, 0.43}, {-0.18 + 0.46 * to, 0.9, 0.47}, wood);
    builder.box({-0.26, -0.9, 0.53 + 0.36 * from}, {-0.22, 0.9, 0.53 + 0.36 * to}, wood);
  }
  for (const double end : {-0.72, 0.72}) {
    builder.box({-0.3, end - 0.03, -0.05}, {-0.25, end + 0.03, 0.86}, black_coat);
    builder.box({0.2, end - 0.03, -0.05}, {0.25, end + 0.03, 0.43}, black_coat);
    if (builder.fine()) builder.box({-0.25, end - 0.03, 0.38}, {0.2, end + 0.03, 0.43}, black_coat);
  }
}

void draw_bin_prop(PropBuilder& builder, std::uint32_t variant) {
  if (variant == 0) {
    draw_furniture_turning(
        builder, Finish::dyed,
        {{-0.1, 0.22, {}}, {0.74, 0.24, black_coat.color}, {0.88, 0.24, {}}, {1, 0.14, {}}});
    return;
  }
  const double half_x = variant == 1 ? 0.34 : 0.5;
  const double half_y = variant == 1 ? 0.28 : 0.68;
  const double top = variant == 1 ? 1 : 1.25;
  builder.faces(Finish::dyed)
      .add_loft({furniture_section(0.75 * half_x, 0.85 * half_y, 0.03),
                 furniture_section(half_x, half_y, top)},
                Color{});
  builder.box({-half_x - 0.03, -half_y - 0.02, top}, {half_x + 0.02, half_y + 0.02, top + 0.06},
              dyed_coat(0.8));
  if (!builder.fine()) return;
  builder.tube({-0.8 * half_x, -half_y, 0.1}, {-0.8 * half_x, half_y, 0.1}, 0.1, black_coat);
}

void draw_bollard_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  draw_furniture_turning(builder, Finish::dyed,
                         {{-0.2, 0.07, {}}, {0.84, 0.06, {}}, {0.9, 0.03, {}}});
  if (builder.fine()) builder.tube({0, 0, 0.68}, {0, 0, 0.76}, 0.068, white_coat);
}

void draw_hydrant_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  draw_furniture_turning(
      builder, Finish::paint,
      {{-0.2, 0.1, {}}, {0.6, 0.1, {}}, {0.62, 0.13, {}}, {0.74, 0.06, {}}, {0.8, 0.02, {}}});
  if (builder.fine()) builder.tube({0, -0.18, 0.48}, {0, 0.18, 0.48}, 0.055, painted_coat);
}

void draw_cabinet_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  builder.box({-0.2, -0.55, -0.2}, {0.2, 0.55, 1.25}, dyed_coat());
  builder.box({-0.23, -0.58, 1.25}, {0.23, 0.58, 1.3}, dyed_coat(0.92));
  if (!builder.fine()) return;
  builder.box({-0.22, -0.57, -0.2}, {0.22, 0.57, 0.2}, concrete_coat);
  builder.box({0.2, -0.008, 0.22}, {0.204, 0.008, 1.22}, black_coat);
}

void draw_parasol_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.post({0, 0}, 2.15, 0.025, white_coat);
  builder.tube({0, 0, 0.71}, {0, 0, 0.75}, 0.45, {rgb(0xb89b74)});
  for (int seat = 0; builder.fine() && seat < 4; ++seat) {
    const Vec2 out = rotation_vector(pi / 2 * seat);
    const Vec2 across = 0.19 * left_of(out);
    builder.box(at_height(0.55 * out - across, 0.42), at_height(0.92 * out + across, 0.46),
                black_coat);
    builder.box(at_height(0.9 * out - across, -0.05), at_height(0.93 * out + across, 0.85),
                black_coat);
  }
  builder.part(1);
  const int sides = variant == 0 ? 8 : 4;
  for (int side = 0; side < sides; ++side) {
    const double radius = variant == 0 ? 1.5 : 1.9;
    const Vec2 from = radius * rotation_vector(2 * pi * (side + 0.5) / sides);
    const Vec2 to = radius * rotation_vector(2 * pi * (side + 1.5) / sides);
    builder.sheet({at_height(from, 2.15), at_height(to, 2.15), {0, 0, 2.7}},
                  dyed_coat(side % 2 == 0 ? 1 : 0.94));
  }
}

void draw_container_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.1};
  const double half = variant == 0 ? 3.03 : 6.09;
  builder.box({-half + 0.02, -1.18, 0}, {half - 0.02, 1.18, 2.56}, dyed_coat(0.88));
  if (!builder.fine()) return;
  const int ribs = static_cast<int>(2 * half / 0.3);
  for (int rib = 0; rib < ribs; ++rib) {
    const double x = -half + 2 * half * (rib + 0.3) / ribs;
    builder.box({x, -1.22, 0.15}, {x + 0.13, 1.22, 2.59}, dyed_coat(1 - 0.02 * (rib * 7 % 5)));
  }
  for (const double bar : {-0.8, -0.3, 0.3, 0.8}) {
    builder.strut({half, bar, 0.1}, {half, bar, 2.5}, 0.025, galvanised_coat);
  }
}

void draw_shed_prop(PropBuilder& builder, std::uint32_t variant) {
  const bool glazed = variant == 2;
  if (variant == 1) builder.traits.color = rgb(0x5d7266);
  const PropCoat wall = glazed ? PropCoat{rgb(0x9db3ae), Finish::glass} : dyed_coat();
  const PropCoat roof = glazed ? PropCoat{rgb(0xbccbca), Finish::glass} : PropCoat{rgb(0x4b4a48)};
  const auto gable = [](double x) {
    return ModelBuilder::Section{
        {x, -1.1, -0.4}, {x, 1.1, -0.4}, {x, 1.1, 1.8}, {x, 0, 2.26}, {x, -1.1, 1.8}};
  };
  builder.faces(wall.finish).add_loft({gable(-1.4), gable(1.4)}, wall.color);
  for (const double side : {-1.22, 1.22}) {
    builder.sheet({{-1.5, 0, 2.3}, {1.5, 0, 2.3}, {1.5, side, 1.79}, {-1.5, side, 1.79}}, roof);
  }
  if (!builder.fine()) return;
  builder.box({1.4, -0.75, 0}, {1.42, 0.05, 1.75}, glazed ? white_coat : dyed_coat(0.75));
  builder.box({1.4, 0.3, 1}, {1.42, 0.85, 1.55}, {rgb(0x2a3946), Finish::glass});
}

void draw_skip_prop(PropBuilder& builder, std::uint32_t /*variant*/) {
  const ModelBuilder::Section floor = furniture_section(1.1, 0.8, 0);
  const ModelBuilder::Section rim = furniture_section(1.8, 0.88, 1.2);
  for (std::size_t i = 0; i < 4; ++i) {
    builder.sheet({floor[i], floor[(i + 1) % 4], rim[(i + 1) % 4], rim[i]}, dyed_coat());
  }
  builder.faces(Finish::matt).add_face(furniture_section(1.55, 0.84, 0.8), rgb(0x6a6258));
  if (!builder.fine()) return;
  builder.box({-1.1, -0.6, 0.8}, {-0.2, 0.1, 1.1}, concrete_coat);
  builder.box({0.3, -0.2, 0.8}, {1.1, 0.6, 1}, {rgb(0x8c5a40)});
  builder.strut({-0.9, 0.5, 0.85}, {1.4, -0.5, 1.1}, 0.08, {rgb(0xc2a574)});
}

}  // namespace spokecity
