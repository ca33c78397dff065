#include "formats/export/collision_shapes.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "world/base/input_error.h"
#include "world/base/raw_bytes.h"
#include "world/far_ground.h"
#include "world/geometry/convex_pieces.h"

namespace spokecity {
namespace {

/// The side of a square whose solids share a mesh, in metres.
constexpr double collision_block_side = 500;

/// The side of one of the ground's meshes, in terrain cells.
constexpr int collision_ground_cells = 128;

/// Appends the solid's closed surface.
void append_surface(const Solid& solid, std::vector<Triangle3>& triangles) {
  const auto low = [&](const Vec2& point) { return at_height(point, solid.bottom); };
  const auto high = [&](const Vec2& point) { return at_height(point, solid.top.at(point)); };
  const auto add = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
    // Engines make nothing good of a triangle without a normal.
    if ((b - a).cross(c - a).norm() > 1e-6) triangles.push_back({a, b, c});
  };
  for_each_edge(solid.footprint, [&](const Vec2& a, const Vec2& b) {
    add(low(a), low(b), high(b));
    add(low(a), high(b), high(a));
  });
  for (const Ring& piece : convex_pieces_of(solid.footprint)) {
    for (std::size_t i = 2; i < piece.size(); ++i) {
      add(high(piece[0]), high(piece[i - 1]), high(piece[i]));
      add(low(piece[0]), low(piece[i]), low(piece[i - 1]));
    }
  }
}

}  // namespace

Box2 exported_ground_of(const World& world) {
  return world.terrain.bounds().merged(extent_of(world.city));
}

Grid posts_under(const World& world) {
  constexpr double most_posts = 4e7;
  const Terrain& terrain = world.terrain;
  const Box2 area = exported_ground_of(world);
  const Eigen::Array2d first = (terrain.post_coordinates(area.min()).array() + 1e-6).floor();
  const Eigen::Array2d count =
      (terrain.post_coordinates(area.max()).array() - 1e-6).ceil() - first + 1;
  const Grid& given = terrain.posts();
  if (count.prod() > std::max<double>(most_posts, given.values.size())) {
    throw InputError(
        "the city's objects spread over {:.0f} by {:.0f} m, far beyond its terrain; move or delete "
        "the outlying ones",
        area.sizes().x(), area.sizes().y());
  }
  return posts_covering(terrain, area);
}

std::optional<UprightBox> box_of(const Solid& solid) {
  const Ring& ring = solid.footprint.outer;
  if (ring.size() != 4 || !solid.footprint.holes.empty() || !solid.top.gradient.isZero(0))
    return {};
  const Vec2 along = (ring[1] - ring[0] + ring[2] - ring[3]) / 2;
  const Vec2 across = (ring[3] - ring[0] + ring[2] - ring[1]) / 2;
  const Rectangle base{(ring[0] + ring[1] + ring[2] + ring[3]) / 4, along.norm(), across.norm(),
                       rotation_of(along)};
  const Ring corners = corners_of(base);
  for (std::size_t i = 0; i < 4; ++i) {
    if ((corners[i] - ring[i]).norm() > 0.005) return {};
  }
  return UprightBox{at_height(base.center, (solid.bottom + solid.top.height) / 2),
                    {base.width, base.depth, solid.top.height - solid.bottom},
                    base.rotation};
}

std::vector<Triangle3> ground_triangles(const Grid& posts, int first_column, int first_row,
                                        int cells) {
  const auto post = [&](int column, int row) {
    return at_height(posts.center(column, row), posts.at(column, row));
  };
  std::vector<Triangle3> triangles;
  for (int row = first_row; row < std::min(first_row + cells, posts.rows - 1); ++row) {
    for (int column = first_column; column < std::min(first_column + cells, posts.columns - 1);
         ++column) {
      triangles.push_back({post(column, row), post(column + 1, row), post(column + 1, row + 1)});
      triangles.push_back({post(column, row), post(column + 1, row + 1), post(column, row + 1)});
    }
  }
  return triangles;
}

void for_each_collision_shape(
    const World& world, const std::vector<Solid>& solids,
    const std::function<void(const std::string& name, const UprightBox&)>& visit_box,
    const std::function<void(const std::string& name, const std::vector<Triangle3>&)>& visit_mesh) {
  // Meshes, because Gazebo resamples a height map to a side of 2^n + 1 posts.
  const Grid posts = posts_under(world);
  int count = 0;
  for (int row = 0; row < posts.rows - 1; row += collision_ground_cells) {
    for (int column = 0; column < posts.columns - 1; column += collision_ground_cells) {
      visit_mesh(fmt::format("ground_{}", count++),
                 ground_triangles(posts, column, row, collision_ground_cells));
    }
  }

  std::map<std::pair<double, double>, std::vector<const Solid*>> blocks;
  std::map<Id, int> boxes;
  for (const Solid& solid : solids) {
    if (const auto box = solid.kind == SolidKind::building ? box_of(solid) : std::nullopt) {
      visit_box(fmt::format("building_{}_{}", solid.id, boxes[solid.id]++), *box);
    } else {
      const Eigen::Array2d block =
          (solid.footprint.outer[0] / collision_block_side).array().floor();
      blocks[{block.y(), block.x()}].push_back(&solid);
    }
  }
  count = 0;
  for (const auto& [place, members] : blocks) {
    std::vector<Triangle3> triangles;
    for (const Solid* solid : members) append_surface(*solid, triangles);
    const std::string name = fmt::format("solids_{}", count++);
    if (!triangles.empty()) visit_mesh(name, triangles);
  }
}

std::string stl_bytes(const std::vector<Triangle3>& triangles) {
  std::string bytes = "Spokecity collision shape: metres, x east, y north, z up";
  bytes.resize(80, ' ');
  bytes.reserve(84 + 50 * triangles.size());
  append_bytes<std::uint32_t>(bytes, triangles.size());
  for (const auto& [a, b, c] : triangles) {
    for (const Vec3& vector : {Vec3((b - a).cross(c - a).normalized()), a, b, c}) {
      for (const double coordinate : vector) append_bytes<float>(bytes, coordinate);
    }
    append_bytes<std::uint16_t>(bytes, 0);
  }
  return bytes;
}

std::string height_field_bytes(const Grid& posts, float lowest) {
  std::string bytes;
  bytes.reserve(8 + 4 * posts.values.size());
  append_bytes<std::int32_t>(bytes, posts.rows);
  append_bytes<std::int32_t>(bytes, posts.columns);
  for (const float height : posts.values) append_bytes<float>(bytes, height - lowest);
  return bytes;
}

}  // namespace spokecity
