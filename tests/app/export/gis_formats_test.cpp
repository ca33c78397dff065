#include <gmock/gmock.h>

#include "tests/app/export/readers.h"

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

}  // namespace
}  // namespace spokecity
