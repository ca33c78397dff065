#include "world/meshing/surroundings_mesh.h"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "world/meshing/ground_mesh.h"
#include "world/meshing/ring_mesh.h"

namespace spokecity {
namespace {

constexpr double horizon_distance = 40'000;

/// Within this many metres of the terrain's bounds, each field is a polygon with its own texture.
constexpr double near_land_reach = 380;

/// Closes the hairline between two meshes of the same ground, in metres.
constexpr double seam_skirt = 0.1;

bool is_level_plain(const World& world) {
  const Box2 inland = grown(world.terrain.bounds(), -0.5);
  const auto [low, high] = std::ranges::minmax(world.terrain.posts().values);
  return low == high && std::ranges::all_of(world.city.waters, [&](const Water& water) {
           return inland.contains(bounds_of(water.outline));
         });
}

/// What is meshed as tiles are. No cell of the far ground lies partly in it.
Box2 near_land_of(const Box2& inner, const World& world) {
  const Terrain& terrain = world.terrain;
  const Box2 wanted = inner.merged(grown(terrain.bounds(), near_land_reach));
  if (terrain.last_level() == 0) return is_level_plain(world) ? wanted : inner;
  const Grid& grid =
      terrain.grid_of(std::max(terrain.level_at(wanted.min()), terrain.level_at(wanted.max())));
  const Eigen::Array2i first = lattice_coordinates(grid, wanted.min()).array().floor().cast<int>();
  const Eigen::Array2i last = lattice_coordinates(grid, wanted.max()).array().ceil().cast<int>();
  return {to_millimetre(grid.center(first.x(), first.y())),
          to_millimetre(grid.center(last.x(), last.y()))};
}

/// Boxes of a few hundred metres that fill `outer` round `inner`. None straddles the edge of the
/// finest level, so that most are cut on a coarser lattice.
std::vector<Box2> near_land_boxes(const Box2& inner, const Box2& outer, const Box2& finest) {
  constexpr double longest_side = 640;
  std::array<std::vector<double>, 2> lines;
  for (int axis = 0; axis < 2; ++axis) {
    std::vector<double> sides;
    sides.reserve(6);
    for (const Box2& box : {inner, outer, inner.merged(finest).intersection(outer)}) {
      sides.insert(sides.end(), {box.min()[axis], box.max()[axis]});
    }
    std::ranges::sort(sides);
    for (std::size_t i = 1; i < sides.size(); ++i) {
      const double span = sides[i] - sides[i - 1];
      const auto steps = static_cast<int>(std::ceil((span - 0.002) / longest_side));
      for (int step = 0; step < steps; ++step) {
        lines[axis].push_back(to_millimetre(sides[i - 1] + std::round(span * step / steps)));
      }
    }
    lines[axis].push_back(sides.back());
  }
  std::vector<Box2> boxes;
  for (std::size_t row = 1; row < lines[1].size(); ++row) {
    for (std::size_t column = 1; column < lines[0].size(); ++column) {
      const Box2 box(Vec2(lines[0][column - 1], lines[1][row - 1]),
                     Vec2(lines[0][column], lines[1][row]));
      if (!inner.contains(box.center())) boxes.push_back(box);
    }
  }
  return boxes;
}

/// Along one axis: every post of the last level, the sides of the near land, and ever wider steps
/// beyond them.
std::vector<double> surroundings_lines(const Box2& near, const Terrain& terrain, int axis) {
  const Grid& posts = terrain.grid_of(terrain.last_level());
  const Box2 meshed = near.merged(whole_bounds(terrain));
  std::vector<double> lines{near.min()[axis], near.max()[axis]};
  const int count = axis == 0 ? posts.columns : posts.rows;
  lines.reserve(count + 40);
  for (int post = 0; post < count; ++post) lines.push_back(posts.center(post, post)[axis]);
  for (int step = 1;; ++step) {
    const double beyond = 120 * (std::pow(1.5, step) - 1);
    lines.insert(lines.end(), {meshed.min()[axis] - beyond, meshed.max()[axis] + beyond});
    if (beyond > horizon_distance) break;
  }
  std::ranges::sort(lines);
  const auto is_same = [](double a, double b) { return b - a < 0.002; };
  lines.erase(std::unique(lines.begin(), lines.end(), is_same), lines.end());
  return lines;
}

using LineCrossing = std::pair<double, double>;

/// The cells of one material, which share their corners.
struct SurroundingsSheet {
  GroundPatch patch;
  std::map<LineCrossing, std::uint32_t> indices;

  void add_cell(const Box2& cell, const Box2& meshed, const Terrain& terrain,
                MeshBuilder& builder) {
    Mesh& mesh = builder.mesh(patch.material);
    const auto vertex_at = [&](const Vec2& point) {
      const auto [found, fresh] = indices.try_emplace({point.x(), point.y()}, mesh.vertices.size());
      if (!fresh) return found->second;
      // The long cells would draw every fold and patch of colour out into a streak, so far land is
      // shaded as a plain.
      const double plain = std::min(meshed.exteriorDistance(point) / 900, 1.0);
      const Vec3 normal =
          ((1 - plain) * smooth_ground_normal(terrain, point) + plain * Vec3::UnitZ()).normalized();
      mesh.vertices.push_back({terrain.point_at(point).cast<float>(), normal.cast<float>(),
                               patch.frame.uv_at(point).cast<float>(),
                               patch.color ? patch.color(meshed.center(), normal) : Color{}});
      return found->second;
    };
    std::array<std::uint32_t, 4> corner{};
    std::ranges::transform(corners_of(cell), corner.begin(), vertex_at);
    mesh.triangles.push_back({corner[0], corner[1], corner[2]});
    mesh.triangles.push_back({corner[0], corner[2], corner[3]});
    mesh.labels.insert(mesh.labels.end(), 2, {patch.semantic, 0});
  }
};

bool is_wet_at_last_edge(const World& world, const Vec2& edge) {
  const Terrain& terrain = world.terrain;
  const double height = terrain.height_at(edge);
  return is_far_water(terrain, height, height, height) ||
         std::ranges::any_of(world.city.waters,
                             [&](const Water& water) { return contains(water.outline, edge); });
}

/// Beyond the last posts the ground is level in the outward direction, so each cell here is flat.
void add_land_beyond_posts(const Box2& near, const World& world, const LandCover& cover,
                           const TextureCatalogue& catalogue, MeshBuilder& builder) {
  const Box2& whole = whole_bounds(world.terrain);
  const Box2 meshed = near.merged(whole);
  const std::vector<double> easts = surroundings_lines(near, world.terrain, 0);
  const std::vector<double> norths = surroundings_lines(near, world.terrain, 1);
  SurroundingsSheet land{cover.patchwork()};
  SurroundingsSheet sea{water_patch({}, catalogue)};
  std::map<LineCrossing, bool> wet_at_edge;
  for (std::size_t row = 1; row < norths.size(); ++row) {
    for (std::size_t column = 1; column < easts.size(); ++column) {
      const Box2 cell(Vec2(easts[column - 1], norths[row - 1]), Vec2(easts[column], norths[row]));
      if (near.contains(cell.center()) || whole.contains(cell.center())) continue;
      const Vec2 edge = nearest_in(grown(meshed, -0.5), cell.center());
      const auto [wet, fresh] = wet_at_edge.try_emplace({edge.x(), edge.y()});
      if (fresh) wet->second = is_wet_at_last_edge(world, edge);
      (wet->second ? sea : land).add_cell(cell, meshed, world.terrain, builder);
    }
  }
}

void add_level_skirt(const Box2& reach, const Terrain& terrain, MeshBuilder& builder) {
  const Surface earth{"", rgb(0x606848), {SemanticClass::ground, 0}};
  const Vec3 drop(0, 0, seam_skirt);
  for_each_edge(corners_of(reach), [&](const Vec2& a, const Vec2& b) {
    const std::vector<Vec3> line = terrain.profile(a, b);
    for (std::size_t i = 1; i < line.size(); ++i) {
      builder.add_face(earth, {{line[i - 1] - drop / 10},
                               {line[i - 1] - 5 * drop},
                               {line[i] - 5 * drop},
                               {line[i] - drop / 10}});
    }
  });
}

}  // namespace

Meshes surroundings_of(const Box2& inner, const World& world, const TextureCatalogue& catalogue) {
  const Terrain& terrain = world.terrain;
  const LandCover cover(world, catalogue);
  const Box2 near = near_land_of(inner, world);
  const std::vector<Box2> boxes = near_land_boxes(inner, near, terrain.reach_of(0));
  const std::vector<CellBlock> blocks = far_blocks(terrain, whole_bounds(terrain));
  std::vector<Meshes> pieces(boxes.size() + blocks.size());
  tbb::parallel_for(std::size_t{0}, pieces.size(), [&](std::size_t i) {
    if (i >= boxes.size()) {
      pieces[i] = build_ring_block(blocks[i - boxes.size()], near, terrain, cover, catalogue);
      return;
    }
    Lattice lattice = exact_lattice_in(terrain, boxes[i]);
    // Near land without rings is a level plain, for which any lattice is exact.
    if (terrain.last_level() == 0) lattice.spacing = 160;
    MeshBuilder builder;
    add_ground(boxes[i], cover.bare_ground(boxes[i]), cover.patches_in(boxes[i]), terrain, lattice,
               seam_skirt, builder);
    pieces[i] = builder.finish();
  });

  MeshBuilder builder;
  for (const Meshes& meshes : pieces) {
    for (const Mesh& mesh : meshes) {
      builder.add_triangles(mesh.material, mesh.labels[0], mesh.vertices, mesh.triangles);
    }
  }
  for (int level = 0; level < terrain.last_level(); ++level) {
    if (!near.contains(terrain.reach_of(level)))
      add_level_skirt(terrain.reach_of(level), terrain, builder);
  }
  add_land_beyond_posts(near, world, cover, catalogue, builder);
  return builder.finish();
}

}  // namespace spokecity
