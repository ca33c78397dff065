#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <fstream>
#include <set>

#include "pipeline/export/export_world.h"
#include "tests/app/export/readers.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::IsSupersetOf;

class GisFormat : public testing::TestWithParam<std::string> {};

TEST_P(GisFormat, HoldsEveryObjectWithItsAttributesInItsPlace) {
  const Survey survey;
  const City& city = survey.world.city;
  std::map<std::string, std::vector<OgrFeature>> layers;
  for (OgrFeature& feature :
       read_with_ogr(survey.exported(GetParam(), "town." + GetParam()), city.origin)) {
    layers[feature.fields.at("layer")].push_back(std::move(feature));
  }
  std::map<std::string, std::size_t> counts;
  for (const auto& [name, features] : layers) counts[name] = features.size();
  ASSERT_EQ(counts, (std::map<std::string, std::size_t>{{"buildings", 5},
                                                        {"building_parts", 2},
                                                        {"roads", 6},
                                                        {"neighborhoods", 1},
                                                        {"flat_buildings", 1},
                                                        {"trees", 2},
                                                        {"water", 1},
                                                        {"walls", 1},
                                                        {"tracks", 42}}));

  using Fields = std::map<std::string, std::string>;
  EXPECT_THAT(layers["buildings"][0].fields,
              IsSupersetOf(Fields{{"id", "1"},
                                  {"name", awkward_name},
                                  {"height", "45"},
                                  {"roof", "flat"},
                                  {"neighborhood", std::to_string(city.neighborhoods[0].id)}}));
  EXPECT_THAT(layers["roads"][0].fields,
              IsSupersetOf(Fields{{"name", awkward_name}, {"type", "minor"}, {"width", "8"}}));
  EXPECT_THAT(layers["neighborhoods"][0].fields,
              IsSupersetOf(Fields{{"name", awkward_name}, {"type", "market"}}));
  EXPECT_EQ(layers["buildings"][1].rings.size(), 2U);

  EXPECT_LT((layers["roads"][0].rings[0].back() - city.roads[0].points.back()).norm(), 0.002);
  const OgrFeature& last = layers["tracks"].back();
  EXPECT_THAT(last.fields, IsSupersetOf(Fields{{"target", "2"}, {"kind", "bus"}, {"time", "2"}}));
  EXPECT_LT(
      (at_height(last.rings[0][0], std::stod(last.fields.at("up"))) - survey.bus_at(2).position)
          .norm(),
      0.002);
}

INSTANTIATE_TEST_SUITE_P(Gis, GisFormat, testing::Values("gpkg", "geojson"),
                         [](const auto& format) { return format.param; });

TEST(GeoJson, GivesEveryFeatureItsOwnIdAndSoConvertsToAGeoPackage) {
  const Survey survey;
  const std::filesystem::path file = survey.exported("geojson", "town.geojson");
  const auto features = nlohmann::json::parse(std::ifstream(file))["features"];
  std::set<int> ids;
  for (const auto& feature : features) {
    EXPECT_EQ(feature.at("id"), feature["properties"].at("id"));
    ids.insert(feature.at("id").get<int>());
  }
  EXPECT_EQ(ids.size(), 61U);
  const ChildOutcome outcome =
      run_in(survey.folder, "ogr2ogr -nln town x.gpkg " + shell_word(file));
  EXPECT_EQ(outcome.err, "");
  EXPECT_EQ(read_with_ogr(survey.folder / "x.gpkg", survey.world.city.origin).size(), 61U);
}

/// The area of each layer's polygons, or the length of its lines.
std::map<std::string, double> measures_of(const std::vector<OgrFeature>& features) {
  std::map<std::string, double> sums;
  for (const auto& [fields, rings] : features) {
    for (const Polyline& ring : rings) {
      const bool closed = ring.size() > 3 && ring.front() == ring.back();
      sums[fields.at("layer")] += closed ? signed_area(ring) : length_of(ring);
    }
  }
  return sums;
}

void expect_within_a_degree(const nlohmann::json& coordinates, int& at_the_cut) {
  if (coordinates[0].is_number()) return;
  for (const auto& part : coordinates) {
    if (!part[0].is_number()) {
      expect_within_a_degree(part, at_the_cut);
      continue;
    }
    EXPECT_NEAR(part[0].get<double>(), coordinates[0][0].get<double>(), 1);
    EXPECT_LE(std::abs(part[0].get<double>()), 180);
    if (std::abs(part[0].get<double>()) == 180) ++at_the_cut;
  }
}

TEST(GeoJson, CutsShapesAtTheAntimeridianAndLosesNothing) {
  World world = sampler_world();
  const ScratchFolder folder;
  const auto measures_at = [&](double longitude) {
    Warnings warnings;
    world.city.origin = {-16.8, longitude};
    export_world(world, folder / "a.geojson", {}, warnings);
    return measures_of(read_with_ogr(folder / "a.geojson", world.city.origin));
  };
  const auto whole = measures_at(10);
  // Through a box, through the courtyard, and along a road.
  for (const double longitude : {179.9995, -179.9995, 180.0}) {
    SCOPED_TRACE(longitude);
    const auto cut = measures_at(longitude);
    for (const auto& [layer, measure] : whole) EXPECT_NEAR(cut.at(layer), measure, 0.5) << layer;
    const auto collection = nlohmann::json::parse(std::ifstream(folder / "a.geojson"));
    int at_the_cut = 0;
    for (const auto& feature : collection["features"]) {
      expect_within_a_degree(feature["geometry"]["coordinates"], at_the_cut);
    }
    EXPECT_GE(at_the_cut, 8);
  }
}

}  // namespace
}  // namespace spokecity
