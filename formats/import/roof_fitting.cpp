#include "formats/import/roof_fitting.h"

#include <algorithm>

#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

/// Walls within this many metres of one line are one wall.
constexpr double same_wall_line = 0.9;

/// The rectangles may be this many times the outline's area.
constexpr double most_roof_growth = 1.15;

Box2 bounds_when_turned(const Ring& ring, double rotation) {
  const Eigen::Rotation2Dd local_from_world(-rotation);
  Box2 box;
  for (const Vec2& corner : ring) box.extend(local_from_world * corner);
  return box;
}

/// That of the long wall, if any is long, along which the outline's box is smallest.
double rotation_of_walls(const Ring& ring) {
  double longest = 0;
  for_each_edge(ring,
                [&](const Vec2& a, const Vec2& b) { longest = std::max(longest, (b - a).norm()); });
  double best = 0;
  double least = INFINITY;
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    if ((b - a).norm() < longest / 2) return;
    const double rotation = radians(std::round(degrees(rotation_of(b - a)) * 1000) / 1000);
    const double area = bounds_when_turned(ring, rotation).volume();
    if (area >= least) return;
    least = area;
    best = rotation;
  });
  return best;
}

/// The least and the greatest coordinate of each group of corners along an axis.
std::vector<std::array<double, 2>> wall_lines_of(const Ring& ring, int axis) {
  std::vector<double> values;
  values.reserve(ring.size());
  for (const Vec2& corner : ring) values.push_back(corner[axis]);
  std::ranges::sort(values);
  std::vector<std::array<double, 2>> lines;
  for (const double value : values) {
    if (lines.empty() || value > lines.back()[0] + same_wall_line) lines.push_back({value, value});
    lines.back()[1] = value;
  }
  return lines;
}

/// The boxes between wall lines that the outline fills, less those within another.
std::vector<Box2> wings_of(const Polygon& local) {
  constexpr std::size_t most_lines = 4;
  const Ring corners = simplified(local, same_wall_line / 3).outer;
  const auto east = wall_lines_of(corners, 0);
  const auto north = wall_lines_of(corners, 1);
  if (east.size() > most_lines || north.size() > most_lines) return {};
  const auto is_filled = [&](std::size_t left, std::size_t right, std::size_t low,
                             std::size_t high) {
    for (std::size_t x = left; x < right; ++x) {
      for (std::size_t y = low; y < high; ++y) {
        const Vec2 middle((east[x][1] + east[x + 1][0]) / 2, (north[y][1] + north[y + 1][0]) / 2);
        if (!contains(local, middle)) return false;
      }
    }
    return true;
  };
  std::vector<Box2> boxes;
  for (std::size_t left = 0; left < east.size(); ++left) {
    for (std::size_t right = left + 1; right < east.size(); ++right) {
      for (std::size_t low = 0; low < north.size(); ++low) {
        for (std::size_t high = low + 1; high < north.size(); ++high) {
          if (!is_filled(left, right, low, high)) continue;
          boxes.emplace_back(Vec2(east[left][0], north[low][0]),
                             Vec2(east[right][1], north[high][1]));
        }
      }
    }
  }
  std::vector<Box2> wings;
  std::ranges::copy_if(boxes, std::back_inserter(wings), [&](const Box2& box) {
    return std::ranges::none_of(
        boxes, [&](const Box2& other) { return &other != &box && other.contains(box); });
  });
  // Each takes in the corners that simplifying dropped from its walls.
  for (Box2& wing : wings) {
    const Box2 near = grown(wing, same_wall_line / 3);
    for (const Vec2& corner : local.outer) {
      if (near.contains(corner)) wing.extend(corner);
    }
  }
  return wings;
}

int long_axis_of(const Box2& box) {
  return box.sizes().x() >= box.sizes().y() ? 0 : 1;
}

/// A box in the walls' frame, and the axis of its ridge.
using RoofWing = std::pair<Box2, int>;

/// The main wing is the broadest that all the others cross. One that stops at its far wall is cut
/// back until its ridge ends on the main one.
std::vector<RoofWing> joined_wings(std::vector<Box2> wings, RoofShape shape) {
  std::ranges::stable_sort(wings, std::greater{},
                           [](const Box2& box) { return box.sizes().minCoeff(); });
  const auto main = std::ranges::find_if(wings, [&](const Box2& one) {
    return std::ranges::all_of(wings, [&](const Box2& other) {
      return &other == &one || (long_axis_of(other) != long_axis_of(one) && other.intersects(one));
    });
  });
  if (main == wings.end() || wings.size() > 3) return {};
  // A little larger, so that no two walls lie in one plane.
  std::vector<RoofWing> joined{{grown(*main, 0.03), long_axis_of(*main)}};
  const int axis = 1 - long_axis_of(*main);
  const double ridge = main->center()[axis];
  for (const Box2& each : wings) {
    if (&each == &*main) continue;
    Box2 wing = each;
    const double hip = shape == RoofShape::hip ? wing.sizes()[1 - axis] / 2 : 0;
    if (wing.min()[axis] > main->min()[axis] - same_wall_line) {
      wing.min()[axis] = std::max(wing.min()[axis], ridge - hip);
    } else if (wing.max()[axis] < main->max()[axis] + same_wall_line) {
      wing.max()[axis] = std::min(wing.max()[axis], ridge + hip);
    }
    joined.emplace_back(wing, axis);
  }
  return joined;
}

}  // namespace

std::vector<Rectangle> roof_rectangles_for(const Polygon& outline, RoofShape shape, bool across) {
  constexpr std::size_t most_corners = 64;
  if (!outline.holes.empty() || outline.outer.size() > most_corners) return {};
  const double rotation = rotation_of_walls(outline.outer);
  const Eigen::Rotation2Dd world_from_local(rotation);
  Polygon local = outline;
  for (Vec2& corner : local.outer) corner = world_from_local.inverse() * corner;

  const auto rectangles_of = [&](const std::vector<RoofWing>& wings) {
    std::vector<Rectangle> rectangles;
    Polygons shapes;
    for (const auto& [box, axis] : wings) {
      const Vec2 sizes = to_millimetre(Vec2(box.sizes().array() + 0.004));
      rectangles.push_back({to_millimetre(Vec2(world_from_local * box.center())), sizes[axis],
                            sizes[1 - axis], rotation + axis * pi / 2});
      shapes.push_back({corners_of(rectangles.back())});
    }
    const bool fits = !shapes.empty() &&
                      total_area_of(union_of(shapes)) <= most_roof_growth * area_of(outline) &&
                      total_area_of(difference_of({outline}, shapes)) < 1e-6;
    return fits ? rectangles : std::vector<Rectangle>();
  };
  if (const std::vector<Box2> wings = wings_of(local); wings.size() > 1) {
    if (auto joined = rectangles_of(joined_wings(wings, shape)); !joined.empty()) return joined;
  }
  const Box2 whole = bounds_of(local);
  const bool turned = across && shape == RoofShape::gable;
  return rectangles_of({{whole, turned ? 1 - long_axis_of(whole) : long_axis_of(whole)}});
}

}  // namespace spokecity
