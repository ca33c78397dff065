#include "world/props/prop_drawings.h"

// What stands on a roof.
namespace spokecity {
namespace {

constexpr PropCoat roof_glass_coat{rgb(0x1e2830), Finish::glass};

/// A panel that rises from the front, at x = `depth` / 2, to the back.
void draw_tilted_panel(PropBuilder& builder, double depth, double from, double to, double low,
                       double high, const PropCoat& coat) {
  builder.sheet({{depth / 2, from, low},
                 {depth / 2, to, low},
                 {-depth / 2, to, high},
                 {-depth / 2, from, high}},
                coat);
}

void draw_solar_row(PropBuilder& builder) {
  draw_tilted_panel(builder, 1.7, -2.1, 2.1, 0.1, 0.56, {rgb(0xb4b8bc)});
  for (int panel = 0; panel < 4; ++panel) {
    const double from = -2.06 + 1.04 * panel;
    draw_tilted_panel(builder, 1.62, from, from + 1, 0.13, 0.57, {rgb(0x1a2640), Finish::glass});
  }
  for (const double y : {-2.0, 2.0})
    builder.box({-0.82, y - 0.03, 0}, {-0.76, y + 0.03, 0.53}, galvanised_coat);
}

void draw_condensers(PropBuilder& builder) {
  builder.box({-0.65, -1.4, 0}, {0.65, 1.4, 1.1}, dyed_coat());
  for (const double y : {-0.7, 0.7}) builder.tube({0, y, 1.1}, {0, y, 1.2}, 0.48, {rgb(0x34373a)});
}

}  // namespace

/// Its window is the plane x = 0, and its back is meant to be buried in a slope.
void draw_dormer_prop(PropBuilder& builder, std::uint32_t variant) {
  constexpr double back = -2.4;
  const double half = variant == 2 ? 1.5 : 0.8;
  const double eaves = variant == 1 ? 1 : 1.3;
  builder.traits.errors = {0.3};
  builder.box({back, -half, 0}, {0, half, eaves}, {rgb(0xcfcbc0)});
  builder.box({0, 0.18 - half, 0.25}, {0.02, half - 0.18, eaves - 0.12}, roof_glass_coat);
  if (variant != 1) {
    builder.box({back, -half - 0.1, eaves}, {0.15, half + 0.1, 1.4}, dyed_coat());
    return;
  }
  builder.sheet({{0, -half, eaves}, {0, half, eaves}, {0, 0, 1.36}}, {rgb(0xcfcbc0)});
  for (const double y : {-half - 0.1, half + 0.1}) {
    builder.sheet(
        {{back, y, eaves - 0.03}, {0.15, y, eaves - 0.03}, {0.15, 0, 1.4}, {back, 0, 1.4}},
        dyed_coat());
  }
}

void draw_roof_unit_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.1};
  if (variant == 0) {
    builder.box({-0.3, -0.5, 0}, {0.3, 0.5, 1.7}, dyed_coat());
    builder.box({-0.36, -0.56, 1.7}, {0.36, 0.56, 1.8}, concrete_coat);
    for (const double y : {-0.25, 0.25}) builder.tube({0, y, 1.8}, {0, y, 2}, 0.12, black_coat);
  } else if (variant == 1) {
    builder.box({-0.85, -1.6, 0}, {0.85, 1.6, 0.3}, dyed_coat());
    for (const double y : {-1.48, 0.06})
      builder.box({-0.73, y, 0.3}, {0.73, y + 1.42, 0.36}, {rgb(0x56666f), Finish::glass});
  } else if (variant == 2) {
    draw_solar_row(builder);
  } else if (variant == 3) {
    draw_condensers(builder);
  } else if (variant == 4) {
    builder.box({-0.7, -1.9, 0}, {0.7, -0.3, 1}, dyed_coat());
    builder.box({-0.3, -0.3, 0}, {0.3, 1.9, 0.55}, galvanised_coat);
  } else {
    builder.box({-0.9, -1.5, 0}, {0.9, 1.5, 1.3}, dyed_coat(0.8));
    builder.box({-1, -1.6, 1.3}, {1, 1.6, 1.4}, dyed_coat());
  }
}

}  // namespace spokecity
