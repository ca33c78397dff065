#include "world/meshing/field_pattern.h"

#include "world/base/random.h"

namespace spokecity {
namespace {

/// The pattern is this many holdings a side, each a crooked square that is split into fields.
constexpr int holdings_a_side = 6;

Vec2 holding_corner(int column, int row) {
  constexpr double pitch = field_pattern_period / holdings_a_side;
  Random random(0, "holding corner",
                column % holdings_a_side * holdings_a_side + row % holdings_a_side);
  const double east = column + random.uniform(-0.24, 0.24);
  return pitch * Vec2(east, row + random.uniform(-0.24, 0.24));
}

struct Holding {
  Random random;
  bool grazed = false;  ///< Mostly grass, in smaller fields with more hedges.
  FieldPattern& pattern;

  /// `quad` has four corners, and is cut from one side to the opposite one.
  void split(Ring quad) {
    const auto span = [&](int side) {
      return (quad[side + 1] - quad[side]).norm() + (quad[(side + 3) % 4] - quad[side + 2]).norm();
    };
    if (signed_area(quad) < (grazed ? 26'000 : 52'000) * random.uniform(0.35, 1.5)) {
      return sow(std::move(quad));
    }
    if (span(0) * random.uniform(0.6, 1.6) < span(1)) std::ranges::rotate(quad, quad.begin() + 1);
    const double share = random.uniform(0.32, 0.68);
    const Vec2 from = quad[0] + share * (quad[1] - quad[0]);
    const Vec2 to = quad[3] + (share + random.uniform(-0.07, 0.07)) * (quad[2] - quad[3]);
    if (random.chance(grazed ? 0.7 : 0.25)) pattern.hedgerows.push_back({from, to});
    split({quad[0], from, to, quad[3]});
    split({from, quad[1], quad[2], to});
  }

  void sow(Ring quad) {
    using enum Crop;
    constexpr std::array arable{wheat, wheat, wheat,  barley, barley, rape,
                                maize, maize, fallow, hay,    hay,    pasture};
    constexpr std::array grass{pasture, pasture, pasture, pasture, hay, hay, maize, barley};
    Crop crop = grazed ? random.pick(grass) : random.pick(arable);
    if (signed_area(quad) < 25'000 && random.chance(0.1)) crop = wood;
    pattern.fields.push_back({std::move(quad), crop, random.uniform(-1, 1)});
  }
};

FieldPattern make_field_pattern() {
  FieldPattern pattern;
  for (int row = 0; row < holdings_a_side; ++row) {
    for (int column = 0; column < holdings_a_side; ++column) {
      const Ring quad{holding_corner(column, row), holding_corner(column + 1, row),
                      holding_corner(column + 1, row + 1), holding_corner(column, row + 1)};
      Holding holding{Random(0, "holding", row * holdings_a_side + column), false, pattern};
      holding.grazed = holding.random.chance(0.4);
      for (const int side : {1, 3}) {
        if (holding.random.chance(0.75)) pattern.hedgerows.push_back({quad[0], quad[side]});
      }
      holding.split(quad);
    }
  }
  return pattern;
}

}  // namespace

Ring strip_of(const Hedgerow& hedgerow) {
  const auto& [from, to] = hedgerow;
  const Vec2 side = left_of((to - from).normalized()) * hedgerow_width / 2;
  return {from - side, to - side, to + side, from + side};
}

Vec2 field_pattern_axis() {
  return {0.96, 0.28};
}

const FieldPattern& field_pattern() {
  static const FieldPattern pattern = make_field_pattern();
  return pattern;
}

FieldPattern field_pattern_in(const Box2& box) {
  const Vec2 axis = field_pattern_axis();
  Box2 own;
  for (const Vec2& corner : corners_of(box))
    own.extend(Vec2(corner.dot(axis), cross(axis, corner)));
  // A repeat's crooked edge reaches a little way into the next.
  const Box2 reach = grown(own, 120);
  const Eigen::Array2i first = (reach.min() / field_pattern_period).array().floor().cast<int>();
  const Eigen::Array2i last = (reach.max() / field_pattern_period).array().floor().cast<int>();
  FieldPattern found;
  for (int row = first.y(); row <= last.y(); ++row) {
    for (int column = first.x(); column <= last.x(); ++column) {
      const Vec2 shift = field_pattern_period * Vec2(column, row);
      const Box2 wanted = grown(own, hedgerow_width).translated(-shift);
      const auto place = [&](auto& points) {
        for (Vec2& point : points) {
          point = (point.x() + shift.x()) * axis + (point.y() + shift.y()) * left_of(axis);
        }
      };
      for (const PatternField& field : field_pattern().fields) {
        if (bounds_of(field.outline).intersects(wanted))
          place(found.fields.emplace_back(field).outline);
      }
      for (const Hedgerow& hedgerow : field_pattern().hedgerows) {
        if (Box2(hedgerow[0]).extend(hedgerow[1]).intersects(wanted)) {
          place(found.hedgerows.emplace_back(hedgerow));
        }
      }
    }
  }
  return found;
}

Color crop_color(Crop crop, double tone, Season season) {
  // For each crop: spring, summer, autumn and winter.
  static constexpr std::array<std::array<std::uint32_t, 4>, 8> colors{
      {{0x5f7a48, 0xb0a47c, 0x88745c, 0x747c5a},
       {0x7a8d5a, 0xb8af8e, 0xaea27e, 0x8f876c},
       {0xbdb650, 0x8f8a5c, 0x6c7e50, 0x667352},
       {0x8f7c64, 0x586c48, 0xa09263, 0x7d6c58},
       {0x85725c, 0x90846e, 0x6f5e4c, 0x6a5c4e},
       {0x69824b, 0x6f7f4f, 0x727c50, 0x7a7c5c},
       {0x7b9056, 0x979868, 0x7f8555, 0x8a8868},
       {0x587440, 0x465e3a, 0x7c7040, 0x655e50}}};
  const Color usual = rgb(colors[static_cast<std::size_t>(crop)][static_cast<std::size_t>(season)]);
  return tone < 0 ? mixed(usual, rgb(0x4c5c3c), -0.2 * tone)
                  : mixed(usual, rgb(0xb0a680), 0.2 * tone);
}

}  // namespace spokecity
