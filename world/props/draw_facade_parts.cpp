#include "world/props/facade_parts.h"
#include "world/props/prop_drawings.h"

// What hangs on a wall. The wall is the plane x = 0.
namespace spokecity {
namespace {

/// A slab at height `floor`, and a parapet or a railing on its three open sides.
void draw_one_balcony(PropBuilder& builder, BalconyStyle style, double floor) {
  constexpr double out = balcony_depth;
  const double half = balcony_width(style) / 2;
  const double deck = floor + balcony_slab;
  const double rail = floor + balcony_height;
  const auto round_the_edge = [&](double low, double high, double thickness, const PropCoat& coat) {
    builder.box({out - thickness, -half, low}, {out, half, high}, coat);
    builder.box({0, -half, low}, {out - thickness, thickness - half, high}, coat);
    builder.box({0, half - thickness, low}, {out - thickness, half, high}, coat);
  };
  builder.box({0, -half, floor}, {out, half, deck}, concrete_coat);
  if (style != BalconyStyle::railing) {
    round_the_edge(deck, rail - 0.05, 0.06, dyed_coat());
    if (builder.fine()) round_the_edge(rail - 0.05, rail, 0.07, {rgb(0x606366)});
    if (style == BalconyStyle::wide) {
      builder.box({0, -0.04, deck}, {out - 0.08, 0.04, rail}, dyed_coat(0.85));
    }
    return;
  }
  round_the_edge(rail - 0.05, rail, 0.05, black_coat);
  const double pitch = builder.fine() ? 0.13 : 0.39;
  const auto bars = [&](const Vec2& from, const Vec2& to) {
    const int count = static_cast<int>((to - from).norm() / pitch);
    const Vec2 width = (to - from).normalized() * (pitch / 5);
    for (int bar = 0; bar < count; ++bar) {
      const Vec2 at = from + (to - from) * bar / count;
      builder.sheet({at_height(at, deck), at_height(at + width, deck), at_height(at + width, rail),
                     at_height(at, rail)},
                    black_coat);
    }
  };
  const Polyline edge{
      {0, 0.02 - half}, {out - 0.02, 0.02 - half}, {out - 0.02, half - 0.02}, {0, half - 0.02}};
  for (std::size_t i = 1; i < edge.size(); ++i) bars(edge[i - 1], edge[i]);
}

}  // namespace

void draw_awning_prop(PropBuilder& builder, std::uint32_t variant) {
  constexpr double valance = 0.15;
  constexpr double out = awning_depth;
  const double half = awning_width(variant >= 2) / 2;
  const bool striped = variant % 2 == 1;
  builder.traits.errors = {0.3};
  const int stripes = striped && builder.fine() ? static_cast<int>(half / 0.12) | 1 : 1;
  for (int stripe = 0; stripe < stripes; ++stripe) {
    const double from = half * (2.0 * stripe / stripes - 1);
    const double to = from + 2 * half / stripes;
    const PropCoat cloth = stripe % 2 == 1 ? PropCoat{rgb(0xd8d2c2)} : dyed_coat();
    builder.sheet({{0, from, awning_height},
                   {out, from, valance},
                   {out, to, valance},
                   {0, to, awning_height}},
                  cloth);
    builder.sheet({{out, from, valance}, {out, from, 0}, {out, to, 0}, {out, to, valance}}, cloth);
  }
  if (!builder.fine()) return;
  for (const double end : {-half, half}) {
    builder.sheet({{0, end, awning_height}, {0, end, valance}, {out, end, valance}},
                  dyed_coat(0.9));
  }
}

void draw_balconies_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.1};
  for (std::uint32_t floor = 0; floor <= variant / balcony_styles; ++floor) {
    draw_one_balcony(builder, static_cast<BalconyStyle>(variant % balcony_styles),
                     floor * balcony_storey);
  }
}

}  // namespace spokecity
