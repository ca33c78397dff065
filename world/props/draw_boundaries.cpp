#include <algorithm>

#include "world/base/random.h"
#include "world/props/prop_drawings.h"

// Panels of fences and hedges. Each reaches below the ground, which is not quite straight under it.
namespace spokecity {
namespace {

constexpr double panel_footing = -0.3;

void draw_fence_sheet(PropBuilder& builder, const Vec2& low, const Vec2& high,
                      const PropCoat& coat) {
  builder.sheet({{low.x(), 0, low.y()},
                 {high.x(), 0, low.y()},
                 {high.x(), 0, high.y()},
                 {low.x(), 0, high.y()}},
                coat);
}

void draw_fence_posts(PropBuilder& builder, double height, double half, const PropCoat& coat) {
  const int bays = std::max(1, static_cast<int>(builder.length() / 2));
  for (int post = 0; post <= bays; ++post) {
    const double x = half + (builder.length() - 2 * half) * post / bays;
    builder.box({x - half, -half, panel_footing}, {x + half, half, height}, coat);
  }
}

void draw_fence_rail(PropBuilder& builder, double height, double half, const PropCoat& coat) {
  builder.box({0, -0.03, height - half}, {builder.length(), 0.03, height + half}, coat);
}

/// Boards or bars that fill `share` of the length, each of its own shade. Coarser levels have fewer
/// and wider ones, so that as much shows through.
void draw_fence_pales(PropBuilder& builder, double pitch, double share, double bottom, double top) {
  Random random(0, "pales");
  const int count =
      std::max(1, static_cast<int>(builder.length() / pitch) >> (2 * builder.level()));
  const double step = builder.length() / count;
  for (int pale = 0; pale < count; ++pale) {
    const double from = step * (pale + (1 - share) / 2);
    draw_fence_sheet(builder, {from, bottom}, {from + step * share, top},
                     dyed_coat(random.uniform(builder.fine() ? 0.8 : 0.86, 1)));
  }
}

void draw_garden_wall(PropBuilder& builder) {
  builder.traits.color = rgb(0x9a6650);
  builder.box({0, -0.11, panel_footing}, {builder.length(), 0.11, 0.78}, dyed_coat(0.9));
  builder.box({0, -0.14, 0.78}, {builder.length(), 0.14, 0.84}, concrete_coat);
  if (builder.level() < 2) draw_fence_posts(builder, 1, 0.16, dyed_coat());
}

/// Loose leaves over the faces of a hedge's body, which break its outline and its shading.
void draw_hedge_leaves(PropBuilder& builder, const std::vector<ModelBuilder::Section>& sections,
                       Random& random) {
  constexpr int leaves_a_face = 11;
  for (std::size_t i = 1; i < sections.size(); ++i) {
    for (std::size_t j = 1; j < sections[i].size(); ++j) {
      const Vec3& corner = sections[i - 1][j - 1];
      const Vec3 along = sections[i][j - 1] - corner;
      const Vec3 round = sections[i - 1][j] - corner;
      const Vec3 outward = round.cross(along).normalized();
      const Vec3 side = outward.unitOrthogonal();
      for (int leaf = 0; leaf < leaves_a_face; ++leaf) {
        Vec3 center = corner + random.uniform() * along + 0.04 * outward;
        center += random.uniform() * round;
        center.x() = std::clamp(center.x(), 0.13, builder.length() - 0.13);
        center.z() = std::max(center.z(), 0.0);
        const double turn = random.uniform(0, 2 * pi);
        ModelBuilder::Section tips(3);
        for (int tip = 0; tip < 3; ++tip) {
          const Vec2 out = 0.08 * rotation_vector(turn + 2 * pi * tip / 3);
          tips[tip] = center + out.x() * side + out.y() * outward.cross(side) +
                      random.uniform(-0.03, 0.03) * outward;
        }
        builder.faces(Finish::dyed)
            .add_face(std::move(tips), dyed_coat(random.uniform(0.7, 1)).color);
      }
    }
  }
}

}  // namespace

void draw_fence_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.07, 0.3};
  const bool posts = builder.level() < 2;
  if (variant == 0) {
    draw_fence_pales(builder, 0.15, 1, panel_footing, 1.62);
    draw_fence_rail(builder, 1.63, 0.02, dyed_coat());
    if (builder.fine()) draw_fence_rail(builder, 0.45, 0.04, dyed_coat(0.85));
    if (posts) draw_fence_posts(builder, 1.7, 0.05, dyed_coat(0.8));
  } else if (variant == 1) {
    builder.traits.color = rgb(0xe4e2da);
    draw_fence_pales(builder, 0.15, 0.55, 0.06, 1);
    for (const double height : {0.3, 0.78}) draw_fence_rail(builder, height, 0.03, dyed_coat(0.9));
    if (posts) draw_fence_posts(builder, 1.08, 0.045, dyed_coat());
  } else if (variant == 2) {
    builder.traits.color = rgb(0x39443e);
    draw_fence_pales(builder, 0.13, 0.2, 0.05, 1.9);
    for (const double height : {0.2, 1.7}) draw_fence_rail(builder, height, 0.02, dyed_coat());
    if (posts) draw_fence_posts(builder, 2, 0.035, dyed_coat());
  } else if (variant == 3) {
    builder.traits.color = rgb(0x8d8170);
    for (const double height : {0.35, 0.72, 1.1})
      draw_fence_rail(builder, height, 0.04, dyed_coat());
    if (posts) draw_fence_posts(builder, 1.25, 0.055, dyed_coat(0.85));
  } else {
    draw_garden_wall(builder);
  }
}

void draw_hedge_prop(PropBuilder& builder, std::uint32_t variant) {
  builder.traits.errors = {0.07, 0.3};
  const bool clipped = variant == 0;
  const double half = clipped ? 0.42 : 0.65;
  const double top = clipped ? 1.47 : 2;
  const double rough = builder.level() == 2 ? 0 : (clipped ? 0.09 : 0.26);
  // Across the hedge, as shares of its half width and its height.
  const std::vector<Vec2> outline =
      builder.fine() ? std::vector<Vec2>{{0.85, 0},    {1, 0.25}, {1, 0.5},   {1, 0.72},
                                         {0.85, 0.93}, {0.3, 1},  {-0.3, 1},  {-0.85, 0.93},
                                         {-1, 0.72},   {-1, 0.5}, {-1, 0.25}, {-0.85, 0}}
                     : std::vector<Vec2>{{1, 0}, {1, 0.8}, {0.5, 1}, {-0.5, 1}, {-1, 0.8}, {-1, 0}};
  const std::array<double, 3> steps{0.3, 0.8, 100};
  const int count = static_cast<int>(std::ceil(builder.length() / steps[builder.level()]));
  Random random(variant, "hedge");
  std::vector<ModelBuilder::Section> sections(count + 1);
  for (int i = 0; i <= count; ++i) {
    const double x = builder.length() * i / count;
    const double swell = rough * (0.5 + 0.3 * std::sin(2.1 * x) + 0.2 * std::sin(0.9 * x + 1));
    for (const Vec2& share : outline) {
      const double across = half - rough * random.uniform(0, 0.8) - 0.3 * swell;
      const double up = top - swell - rough * random.uniform(0, 0.7);
      sections[i].emplace_back(x, share.x() * across,
                               share.y() == 0 ? panel_footing : share.y() * up);
    }
  }
  const double spread = builder.level() == 1 ? 0.07 : 0.02;
  builder.faces(Finish::dyed).add_loft(sections, [&](std::size_t, std::size_t) {
    return shaded(Color{}, (builder.fine() ? 0.68 : 0.76) + random.uniform(-spread, spread));
  });
  if (builder.fine()) draw_hedge_leaves(builder, sections, random);
}

}  // namespace spokecity
