#include <algorithm>

#include "world/base/random.h"
#include "world/meshing/object_meshes.h"
#include "world/solids.h"

namespace spokecity {
namespace {

using TriangleCorners = std::array<std::uint32_t, 3>;

/// Foliage in a space of its own: about 1 in radius, and about -1 to 1 upwards.
struct Foliage {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<double> brightness;
  std::vector<TriangleCorners> triangles;

  void add_point(const Vec3& point, const Vec3& normal, double shade) {
    points.push_back(point);
    normals.push_back(normal);
    brightness.push_back(shade);
  }
};

/// An icosahedron, if `sides` is 5: two poles and two staggered rings between them.
void add_clump(const Vec3& center, double radius, std::uint32_t sides, Random& random,
               Foliage& foliage) {
  const auto top = static_cast<std::uint32_t>(foliage.points.size());
  const double shade = random.uniform(0.88, 1.1);
  const auto add = [&](const Vec3& direction) {
    const Vec3 point = center + direction * (radius * random.uniform(0.8, 1.2));
    // Leaning the normals outwards from the whole crown keeps it one soft mass.
    foliage.add_point(point, direction + point + Vec3(0, 0, 0.3),
                      shade * (0.86 + 0.2 * point.z() + 0.08 * direction.z()));
  };
  add(Vec3::UnitZ());
  add(-Vec3::UnitZ());
  const double turn = random.uniform(0, 2 * pi);
  for (std::uint32_t i = 0; i < 2 * sides; ++i) {
    add(at_height(0.894 * rotation_vector(turn + pi * i / sides), i % 2 == 0 ? 0.447 : -0.447));
  }
  const auto ring = [&](std::uint32_t i) { return top + 2 + i % (2 * sides); };
  for (std::uint32_t i = 0; i < 2 * sides; i += 2) {
    foliage.triangles.insert(foliage.triangles.end(), {{top, ring(i), ring(i + 2)},
                                                       {ring(i), ring(i + 1), ring(i + 2)},
                                                       {ring(i + 1), ring(i + 3), ring(i + 2)},
                                                       {top + 1, ring(i + 3), ring(i + 1)}});
  }
}

Foliage broadleaf_foliage(Detail detail, Random& random) {
  Foliage foliage;
  if (detail != Detail::full) {
    add_clump({0, 0, 0}, 1, 3, random, foliage);
    return foliage;
  }
  add_clump({0, 0, -0.05}, 0.82, 5, random, foliage);
  // A spiral spreads smaller clumps evenly over the middle one.
  constexpr int clumps = 7;
  const double turn = random.uniform(0, 2 * pi);
  for (int i = 0; i < clumps; ++i) {
    const double up = 0.95 - 1.55 * i / (clumps - 1);
    const Vec3 direction = at_height(std::sqrt(1 - up * up) * rotation_vector(turn + 2.4 * i), up);
    const double distance = random.uniform(0.55, 0.7);
    const double radius = random.uniform(0.4, 0.54);
    add_clump(direction * distance, radius, 4, random, foliage);
  }
  return foliage;
}

Foliage conifer_foliage(Detail detail, Random& random) {
  const int tiers = detail == Detail::full ? 5 : 1;
  const std::uint32_t sides = detail == Detail::full ? 8 : 5;
  Foliage foliage;
  for (int tier = 0; tier < tiers; ++tier) {
    const auto tip = static_cast<std::uint32_t>(foliage.points.size());
    const double low = static_cast<double>(tier) / (tiers + 0.4);
    const double high = std::min(1.0, (tier + 2.0) / (tiers + 0.9));
    foliage.add_point({0, 0, 2 * high - 1}, Vec3::UnitZ(), 0.8);
    foliage.add_point({0, 0, 2 * low - 0.95}, -Vec3::UnitZ(), 0.5);
    const double turn = random.uniform(0, 2 * pi);
    for (std::uint32_t i = 0; i < sides; ++i) {
      const Vec2 outward = rotation_vector(turn + 2 * pi * i / sides);
      const double reach = (1 - low) * random.uniform(0.75, 1);
      foliage.add_point(at_height(outward * reach, 2 * low - 1 + random.uniform(0, 0.08)),
                        at_height(outward, 0.5), 1);
      const std::uint32_t next = tip + 2 + (i + 1) % sides;
      foliage.triangles.push_back({tip, tip + 2 + i, next});
      if (detail == Detail::full) foliage.triangles.push_back({tip + 1, next, tip + 2 + i});
    }
  }
  return foliage;
}

Color foliage_color(TreeKind kind, Random& random) {
  const double hue = random.uniform();
  if (kind == TreeKind::conifer) return mixed(rgb(0x3f5f45), rgb(0x55704b), hue);
  if (random.chance(0.05)) return mixed(rgb(0x8c8a3c), rgb(0x7a5438), hue);
  return mixed(rgb(0x53763f), rgb(0x829955), hue);
}

/// Stretches the foliage until it just fills the crown's solid.
void add_crown(const Foliage& foliage, const Tree& tree, const Solid& crown, Color color,
               const TextureEntry& texture, MeshBuilder& builder) {
  Box3 bounds;
  double widest = 0;
  for (const Vec3& point : foliage.points) {
    bounds.extend(point);
    widest = std::max(widest, plan_of(point).norm());
  }
  const double across = tree.radius * std::cos(pi / 8) / widest;
  const Vec3 scale(across, across, (crown.top.height - crown.bottom) / bounds.sizes().z());
  const Vec3 origin = at_height(tree.position, crown.bottom - scale.z() * bounds.min().z());

  // Each face takes its leaves from the side, front or top, whichever stretches them least. Faces
  // that choose alike share their vertices.
  constexpr std::uint32_t unused = UINT32_MAX;
  std::vector<TriangleCorners> vertex_of(foliage.points.size(), {unused, unused, unused});
  std::vector<Vertex> vertices;
  std::vector<TriangleCorners> triangles = foliage.triangles;
  const auto offset_of = [&](std::uint32_t i) -> Vec3 {
    return foliage.points[i].cwiseProduct(scale);
  };
  for (TriangleCorners& triangle : triangles) {
    const Vec3 first = offset_of(triangle[0]);
    int axis = 0;
    (offset_of(triangle[1]) - first)
        .cross(offset_of(triangle[2]) - first)
        .cwiseAbs()
        .maxCoeff(&axis);
    for (std::uint32_t& corner : triangle) {
      std::uint32_t& vertex = vertex_of[corner][axis];
      if (vertex == unused) {
        vertex = vertices.size();
        const Vec3 offset = offset_of(corner);
        const Vec2 uv(offset[(axis + 1) % 3] / texture.width,
                      offset[(axis + 2) % 3] / texture.height);
        vertices.push_back({(origin + offset).cast<float>(),
                            foliage.normals[corner].normalized().cast<float>(), uv.cast<float>(),
                            shaded(color, foliage.brightness[corner])});
      }
      corner = vertex;
    }
  }
  builder.add_triangles(texture.name, {SemanticClass::tree, tree.id}, vertices, triangles);
}

/// Tapers from the ground to a point inside the crown.
void add_trunk(const Tree& tree, const Solid& trunk, const Solid& crown,
               const TextureEntry& texture, MeshBuilder& builder) {
  const Ring& ring = trunk.footprint.outer;
  const auto sides = static_cast<std::uint32_t>(ring.size());
  const double top = std::lerp(crown.bottom, crown.top.height, 0.4);
  std::vector<Vertex> vertices;
  std::vector<TriangleCorners> triangles;
  for (std::uint32_t i = 0; i <= sides; ++i) {
    const Vec2 outward = ring[i % sides] - tree.position;
    const Eigen::Vector3f normal = at_height(outward.normalized(), 0).cast<float>();
    const float u = static_cast<float>(i) / sides;
    const auto v = static_cast<float>((top - trunk.bottom) / texture.height);
    constexpr Color bark = rgb(0x857a6c);
    vertices.push_back(
        {at_height(ring[i % sides], trunk.bottom).cast<float>(), normal, {u, v}, bark});
    vertices.push_back(
        {at_height(tree.position + 0.55 * outward, top).cast<float>(), normal, {u, 0}, bark});
    if (i == sides) break;
    triangles.push_back({2 * i, 2 * i + 2, 2 * i + 3});
    triangles.push_back({2 * i, 2 * i + 3, 2 * i + 1});
  }
  builder.add_triangles(texture.name, {SemanticClass::tree, tree.id}, vertices, triangles);
}

}  // namespace

void add_tree(const Tree& tree, const Terrain& terrain, const TextureCatalogue& catalogue,
              Detail detail, MeshBuilder& builder) {
  const std::vector<Solid> solids = solids_of(tree, terrain);
  Random random(tree.id, "tree");
  const Color color = foliage_color(tree.kind, random);
  const Foliage foliage = tree.kind == TreeKind::conifer ? conifer_foliage(detail, random)
                                                         : broadleaf_foliage(detail, random);
  add_crown(foliage, tree, solids[1], color, texture_named(catalogue, "foliage"), builder);
  if (detail == Detail::full) {
    add_trunk(tree, solids[0], solids[1], texture_named(catalogue, "bark"), builder);
  }
}

}  // namespace spokecity
