#include <gmock/gmock.h>

#include <map>

#include "pipeline/cities/appearance.h"
#include "planner/height_map.h"
#include "tests/support/small_worlds.h"
#include "world/kerbs.h"
#include "world/meshing/city_mesher.h"
#include "world/meshing/streets/road_surface.h"

namespace spokecity {
namespace {

/// The sampler's streets alone, at full detail: major ones along the axes, and minor ones 100 m
/// out.
World worn_sampler(DrivingSide side = DrivingSide::right) {
  const City sampler = sampler_world().city;
  return {{.size = sampler.size,
           .roads = sampler.roads,
           .flat_buildings = sampler.flat_buildings,
           .detail = CityDetail::full,
           .driving_side = side},
          rough_terrain(4, 200, 1)};
}

/// Looks straight down at a world's meshes.
class GroundProbe {
 public:
  explicit GroundProbe(const World& world, const TextureCatalogue& catalogue = load_catalogue()) {
    for (Meshes& tile : build_all_tiles(CityMesher(world, catalogue))) {
      std::ranges::move(tile, std::back_inserter(meshes));
    }
    for (const Mesh& mesh : meshes) {
      for (const auto& triangle : mesh.triangles) {
        Ring outline;
        for (const std::uint32_t corner : triangle) {
          const float* at = mesh.vertices[corner].position.data();
          outline.emplace_back(at[0], at[1]);
        }
        boxes_.add(bounds_of(outline));
        faces_.push_back({&mesh, triangle, std::move(outline)});
      }
    }
  }

  struct Hit {
    std::string material;
    double height = -1;
    Vec2 uv{0, 0};
    double shade = 0;
  };

  Hit at(const Vec2& point) const {
    Hit top;
    for (const std::size_t found : boxes_.find(Box2(point))) {
      const auto& [mesh, triangle, outline] = faces_[found];
      if (signed_area(outline) < 1e-9 || distance_to(Polygon{outline}, point) > 1e-9) continue;
      Hit hit{mesh->material, 0};
      for (int i = 0; i < 3; ++i) {
        const Vertex& vertex = mesh->vertices[triangle[i]];
        const double weight = cross(outline[(i + 1) % 3] - point, outline[(i + 2) % 3] - point) /
                              (2 * signed_area(outline));
        hit.height += weight * vertex.position.z();
        hit.uv += weight * vertex.uv.cast<double>();
        hit.shade += weight * vertex.color.green / 255;
      }
      if (hit.height > top.height) top = hit;
    }
    return top;
  }

  bool is_marked(const Vec2& point) const { return at(point).material == "marking-worn"; }

  Meshes meshes;

 private:
  struct Face {
    const Mesh* mesh;
    std::array<std::uint32_t, 3> triangle;
    Ring outline;
  };
  std::vector<Face> faces_;
  BoxIndex boxes_{4};
};

TEST(WornStreets, GroundIsCoveredOnceAndOnlyKerbsRiseFromIt) {
  const World world = worn_sampler();
  const GroundProbe probe(world);
  double area = 0;
  for (const Mesh& mesh : probe.meshes) {
    for (const auto& triangle : mesh.triangles) {
      Ring outline;
      double miss = 0;
      for (const std::uint32_t corner : triangle) {
        const Vec3 point = mesh.vertices[corner].position.cast<double>();
        outline.push_back(plan_of(point));
        const double above = point.z() - world.terrain.height_at(plan_of(point));
        ASSERT_LT(above, kerb_height + 1e-4);
        miss = std::max(miss, std::abs(above));
      }
      if (miss < 1e-4) area += signed_area(outline);

      if (miss > 0.02) {
        ASSERT_THAT(mesh.material, testing::AnyOf("kerb-worn", "pavement-worn"));
      }
    }
  }
  EXPECT_NEAR(area, 400 * 400, 0.05);
}

TEST(WornStreets, KerbsAreRaisedDroppedAtCrossingsAndUnderTheHeightMap) {
  const World world = worn_sampler();
  const GroundProbe probe(world);
  const auto rise_at = [&](const Vec2& point) {
    return probe.at(point).height - world.terrain.height_at(point);
  };
  for (int east = 16; east < 84; ++east) {
    EXPECT_NEAR(rise_at({east + 0.1, 7.1}), kerb_height, 0.025) << east;
    EXPECT_NEAR(rise_at({east + 0.1, 6.9}), 0, 1e-4) << east;
    EXPECT_NEAR(rise_at({east + 0.1, 7.01 + kerb_reach}), 0, 1e-4) << east;
  }
  EXPECT_NEAR(rise_at({10.6, 7.15}), 0, 1e-4);

  const Grid map = height_map_of(world, 0.5);
  const auto mapped = [&](const Vec2& point) {
    const Eigen::Vector2i cell = ((point - map.corner) / map.spacing).cast<int>();
    return map.at(cell.x(), cell.y());
  };
  for (const Mesh& mesh : probe.meshes) {
    if (mesh.material != "kerb-worn") continue;
    for (const auto& triangle : mesh.triangles) {
      Vec3 middle(0, 0, 0);
      for (const auto corner : triangle)
        middle += mesh.vertices[corner].position.cast<double>() / 3;
      ASSERT_LT(middle.z(), mapped(plan_of(middle)) + 1e-4) << middle.transpose();
    }
  }
  EXPECT_NEAR(mapped({50.25, 3.25}), world.terrain.height_at({50.25, 3.25}), 0.06);
}

TEST(WornStreets, StopLinesAndArrowsAreOnTheSideThatArrives) {
  for (const DrivingSide side : {DrivingSide::right, DrivingSide::left}) {
    const GroundProbe probe(worn_sampler(side));
    // Traffic that comes from the east and keeps right is north of the centre line.
    const double north = side == DrivingSide::right ? 1 : -1;
    for (const Vec2& point : {Vec2(13.2, 3), Vec2(22, 1.75), Vec2(22, 5.25)}) {
      EXPECT_TRUE(probe.is_marked({point.x(), north * point.y()})) << point.transpose();
      EXPECT_FALSE(probe.is_marked({point.x(), -north * point.y()})) << point.transpose();
    }
    // The kerb's lane turns to the kerb's side, and the inner lane to the other.
    EXPECT_TRUE(probe.is_marked({20.6, north * (5.25 + 0.7)}));
    EXPECT_FALSE(probe.is_marked({20.6, north * (5.25 - 0.7)}));
    EXPECT_TRUE(probe.is_marked({20.6, north * (1.75 - 0.7)}));
  }
}

TEST(WornStreets, AOneWayStreetStopsAcrossItsWidthAtOneEndAndHasNoCentreLine) {
  World world = worn_sampler();
  world.city.roads[2].one_way = true;  // Eastwards through the origin.
  const GroundProbe probe(world);
  for (const double north : {-3.0, 3.0}) {
    EXPECT_TRUE(probe.is_marked({-13.2, north}));
    EXPECT_FALSE(probe.is_marked({13.2, north}));
  }
  EXPECT_THAT(probe.at({-20, 0.1}).material, testing::HasSubstr("-unmarked"));
  EXPECT_EQ(surface_of(world.city.roads[2]).lines, LaneLines::unmarked);
  // From the north, the inner lane may turn east; the kerb's lane may not turn west.
  EXPECT_TRUE(probe.is_marked({-1.75 + 0.7, 20.6}));
  EXPECT_FALSE(probe.is_marked({-5.25 - 0.7, 20.6}));
}

TEST(WornStreets, ToneRunsOnWhereAStreetMeetsItsJunction) {
  World world = worn_sampler();
  // Without pavements there are no crossings, which would hide the edge.
  for (Road& road : world.city.roads) {
    road.pavement = 0;
    while (surface_of(road).paving == Paving::concrete) road.id += 100;
  }
  const GroundProbe probe(world);
  std::vector<std::string> materials;
  for (const Mesh& mesh : probe.meshes) {
    if (mesh.material.starts_with("asphalt")) materials.push_back(mesh.material);
  }
  std::ranges::sort(materials);
  materials.erase(std::unique(materials.begin(), materials.end()), materials.end());
  const TextureImages images = load_textures(materials, world, load_catalogue());
  const auto tone_at = [&](const Vec2& point) {
    const GroundProbe::Hit hit = probe.at(point);
    const Image& image = images.at(hit.material);
    const Vec2 share = hit.uv.array() - hit.uv.array().floor();
    const auto column = static_cast<std::size_t>(share.x() * image.width);
    const auto row = static_cast<std::size_t>(share.y() * image.height);
    return hit.shade * image.bytes[(row * image.width + column) * image.channels + 1];
  };
  for (int arm = 0; arm < 4; ++arm) {
    const Vec2 out = rotation_vector(arm * pi / 2);
    ASSERT_NE(probe.at(8.9 * out + left_of(out)).material,
              probe.at(9.1 * out + left_of(out)).material);
    for (const double lane : {-5.25, -1.75, 1.75, 5.25}) {
      std::array<double, 2> sums{};
      for (int i = 0; i < 200; ++i) {
        const Vec2 beside = (lane - 1 + i / 100.0) * left_of(out);
        const double gap = 0.05 + i % 10 * 0.06;
        sums[0] += tone_at((9 - gap) * out + beside);
        sums[1] += tone_at((9 + gap) * out + beside);
      }
      EXPECT_NEAR(sums[0] / sums[1], 1, 0.06) << arm << ", " << lane;
    }
  }
}

TEST(WornStreets, RoadsDifferInPavingAndTone) {
  std::map<Paving, int> counts;
  std::vector<int> tones;
  for (Id id = 1; id <= 300; ++id) {
    const RoadSurface surface = surface_of({.id = id, .points = {{17.0 * id, 0}, {17.0 * id, 90}}});
    ++counts[surface.paving];
    tones.push_back(surface.tone.green);
  }
  for (const Paving paving : {Paving::asphalt, Paving::cracked, Paving::concrete}) {
    EXPECT_GT(counts[paving], 15);
  }
  EXPECT_GT(std::ranges::max(tones), 1.3 * std::ranges::min(tones));
}

TEST(WornStreets, LawnsFollowTheSeasonUnlessTheUserHasReplacedThem) {
  World world = worn_sampler();
  world.city.season = Season::autumn;
  EXPECT_EQ(GroundProbe(world).at({50.1, -70.3}).material, "park-autumn");
  TextureCatalogue catalogue = load_catalogue();
  std::ranges::find(catalogue.entries, "park", &TextureEntry::name)->image = "grass.jpg";
  EXPECT_EQ(GroundProbe(world, catalogue).at({50.1, -70.3}).material, "park");
}

}  // namespace
}  // namespace spokecity
