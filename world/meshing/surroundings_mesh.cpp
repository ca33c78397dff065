#include "world/meshing/surroundings_mesh.h"

#include <algorithm>

#include "world/meshing/ground_look.h"

namespace spokecity {
namespace {

constexpr double horizon_distance = 40'000;

/// Along one axis: every post, the sides of the inner box, and ever wider steps beyond them.
std::vector<double> surroundings_lines(const Box2& inner, const Terrain& terrain, int axis) {
  const Grid& posts = terrain.posts();
  std::vector<double> lines;
  for (int post = 0; post < (axis == 0 ? posts.columns : posts.rows); ++post) {
    const double line = posts.center(post, post)[axis];
    if (line > inner.min()[axis] + 0.01 && line < inner.max()[axis] - 0.01) lines.push_back(line);
  }
  for (int step = 0;; ++step) {
    const double beyond = 120 * (std::pow(1.5, step) - 1);
    lines.insert(lines.end(), {inner.min()[axis] - beyond, inner.max()[axis] + beyond});
    if (beyond > horizon_distance) break;
  }
  std::ranges::sort(lines);
  return lines;
}

using LineCrossing = std::pair<double, double>;

/// The cells of one material, which share their corners.
struct SurroundingsSheet {
  GroundPatch patch;
  std::map<LineCrossing, std::uint32_t> indices;

  void add_cell(const Box2& cell, const Box2& inner, const Terrain& terrain, MeshBuilder& builder) {
    Mesh& mesh = builder.mesh(patch.material);
    const auto vertex_at = [&](const Vec2& point) {
      const auto [found, fresh] = indices.try_emplace({point.x(), point.y()}, mesh.vertices.size());
      if (!fresh) return found->second;
      // The long cells would draw every fold and patch of colour out into a streak, so far land is
      // shaded as a plain.
      const double plain = std::min(inner.exteriorDistance(point) / 900, 1.0);
      const Vec3 normal =
          ((1 - plain) * smooth_ground_normal(terrain, point) + plain * Vec3::UnitZ()).normalized();
      const Color land = mixed(bare_ground_color(point, normal), rgb(0x869558), plain);
      mesh.vertices.push_back({terrain.point_at(point).cast<float>(), normal.cast<float>(),
                               patch.frame.uv_at(point).cast<float>(),
                               patch.semantic == SemanticClass::water ? Color{} : land});
      return found->second;
    };
    std::array<std::uint32_t, 4> corner{};
    std::ranges::transform(corners_of(cell), corner.begin(), vertex_at);
    mesh.triangles.push_back({corner[0], corner[1], corner[2]});
    mesh.triangles.push_back({corner[0], corner[2], corner[3]});
    mesh.labels.insert(mesh.labels.end(), 2, {patch.semantic, 0});
  }
};

}  // namespace

// Beyond the posts the ground is level in the outward direction, so each of these cells is flat.
void add_surroundings(const Box2& inner, const World& world, const TextureCatalogue& catalogue,
                      MeshBuilder& builder) {
  const std::vector<double> easts = surroundings_lines(inner, world.terrain, 0);
  const std::vector<double> norths = surroundings_lines(inner, world.terrain, 1);
  SurroundingsSheet land{bare_ground(world, catalogue, false)};
  SurroundingsSheet sea{water_patch({}, catalogue)};
  const Box2 just_inside = grown(inner, -0.5);
  std::map<LineCrossing, bool> wet_at_edge;
  for (std::size_t row = 1; row < norths.size(); ++row) {
    for (std::size_t column = 1; column < easts.size(); ++column) {
      const Box2 cell(Vec2(easts[column - 1], norths[row - 1]), Vec2(easts[column], norths[row]));
      if (inner.contains(cell.center())) continue;
      const Vec2 edge = nearest_in(just_inside, cell.center());
      const auto [wet, fresh] = wet_at_edge.try_emplace({edge.x(), edge.y()});
      if (fresh) {
        wet->second = std::ranges::any_of(
            world.city.waters, [&](const Water& water) { return contains(water.outline, edge); });
      }
      (wet->second ? sea : land).add_cell(cell, inner, world.terrain, builder);
    }
  }
}

}  // namespace spokecity
