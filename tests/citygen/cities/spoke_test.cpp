#include <gmock/gmock.h>

#include <set>

#include "tests/citygen/cities/city_faults.h"
#include "world/geometry/box_index.h"

namespace spokecity {
namespace {

World on_the_flat(const CityOptions& options) {
  return generated_world(options, flat_terrain(options.bounds()));
}

double first_spoke_of(const Neighborhood& wedge) {
  return rotation_of(wedge.outline.outer[1] - wedge.outline.outer[0]);
}

TEST(SpokeLayout, DrawsSpokesAtLeastThirtyDegreesApartAndTilesTheCity) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const City city =
        on_the_flat({.seed = seed, .size = {300, 200}, .style = CityStyle::classic}).city;
    const auto& wedges = city.neighborhoods;
    EXPECT_LE(first_spoke_of(wedges[0]), radians(-89.99));
    double area = 0;
    for (std::size_t i = 0; i < wedges.size(); ++i) {
      const double gap =
          first_spoke_of(wedges[(i + 1) % wedges.size()]) - first_spoke_of(wedges[i]);
      EXPECT_GE(std::fmod(gap + 2 * pi, 2 * pi), radians(29.99)) << seed;
      area += area_of(wedges[i].outline);
    }
    EXPECT_NEAR(area, 300 * 200, 1) << seed;
  }
}

TEST(SpokeLayout, AlignsEachGridToItsFirstSpoke) {
  const City city = on_the_flat({.seed = 7, .size = {1200, 1000}}).city;
  for (const Road& road : city.roads) {
    if (road.type != RoadType::minor) continue;
    const double turn = rotation_of(road.points.back() - road.points.front()) -
                        first_spoke_of(city.neighborhoods.at(road.neighborhood - 1));
    EXPECT_NEAR(std::remainder(turn, pi / 2), 0, 0.01);
  }
}

TEST(SpokeLayout, HasARimRoadAndTheRingsAskedFor) {
  for (const int rings : {0, 1, 3}) {
    const City city = on_the_flat({.size = {900, 700}, .rings = rings}).city;
    const auto is_ring = [](const Road& road) {
      return road.type == RoadType::major && road.points.front() == road.points.back();
    };
    EXPECT_EQ(std::ranges::count_if(city.roads, is_ring), rings + 1);
  }
}

TEST(ClassicStyle, PutsOneCutBoxOnEachWholeBlockOrAFlatTexture) {
  const CityOptions options{.style = CityStyle::classic, .block_size = 50, .max_height = 35};
  const City city = on_the_flat(options).city;
  const Skyline skyline = options.skyline();
  std::vector<double> kept;
  for (const Building& building : city.buildings) {
    const auto& box = std::get<Rectangle>(building.body.footprint);
    EXPECT_TRUE(building.parts.empty());
    EXPECT_NEAR(box.width, 49, 1);
    EXPECT_NEAR(box.depth, 49, 1);
    EXPECT_NEAR(
        wrap_angle(box.rotation - first_spoke_of(city.neighborhoods.at(building.neighborhood - 1))),
        0, 1e-4);
    EXPECT_GT(skyline.height_at(box.center), 9.9);
    kept.push_back(building.body.height / skyline.height_at(box.center));
  }
  ASSERT_GT(kept.size(), 500U);
  EXPECT_NEAR(std::ranges::min(kept), 0.3, 0.015);
  EXPECT_NEAR(std::ranges::max(kept), 1, 0.015);
  EXPECT_GT(city.flat_buildings.size(), 30U);
  for (const FlatBuilding& flat : city.flat_buildings) {
    EXPECT_LT(skyline.height_at(std::get<Rectangle>(flat.footprint).center), 10.1);
  }
  EXPECT_TRUE(city.trees.empty());
}

/// The words for what a building shows.
void add_features(const Building& building, std::set<std::string>& features) {
  const Polygon outline = outline_of(building.body.footprint);
  features.insert(building.use);
  if (!outline.holes.empty()) features.insert("courtyard");
  if (outline.outer.size() == 3) features.insert("triangle");
  if (building.use != "house" && !is_convex(outline.outer))
    features.insert(outline.outer.size() == 6 ? "L" : "U");
  if (building.body.height > 90 && building.parts.size() > 3) features.insert("tower");
  for (const Volume& part : building.parts) features.insert(part.texture);
  features.emplace(name_of(building.body.roof, roof_shape_names));
}

TEST(VariedStyle, FallsFromTowersToHousesUnderEverySkyline) {
  for (const auto function :
       {HeightFunction::gaussian, HeightFunction::exponential, HeightFunction::bimodal}) {
    const City city = on_the_flat({.seed = 7, .height_function = function}).city;
    std::set<std::string> features;
    for (const Building& building : city.buildings) add_features(building, features);
    for (const FlatBuilding& flat : city.flat_buildings) features.insert(flat.texture);
    EXPECT_THAT(features, testing::IsSupersetOf({"courtyard", "triangle", "L", "U", "tower",
                                                 "plant", "gable", "hip", "terrace", "office",
                                                 "park", "plaza", "car-park", "garden"}));
    EXPECT_GT(std::ranges::count(city.buildings, "house", &Building::use), 1000);
  }
}

TEST(VariedStyle, LeavesNoGapsAlongTheSpokes) {
  const City city = on_the_flat({.seed = 7, .rings = 0}).city;
  BoxIndex index;
  for (const Building& building : city.buildings)
    index.add(bounds_of(outline_of(building.body.footprint)));
  int probes = 0;
  int built = 0;
  for (std::size_t spoke = 0; spoke < city.neighborhoods.size(); ++spoke) {
    for (int step = -100; step < 100; ++step) {
      const Station at = station_at(city.roads[spoke].points, 60 + 5 * std::abs(step));
      const Vec2 point = at.point + (step < 0 ? -15 : 15) * left_of(at.direction);
      ++probes;
      built += std::ranges::any_of(index.find(Box2(point)), [&](std::size_t i) {
        return contains(outline_of(city.buildings[i].body.footprint), point);
      });
    }
  }
  // Side streets take a sixth of the frontage, and open blocks a tenth.
  EXPECT_GT(built, 0.65 * probes);
}

}  // namespace
}  // namespace spokecity
