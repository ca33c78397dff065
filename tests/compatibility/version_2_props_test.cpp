// As with version-1/, never change or regenerate the files in version-2/.

#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "tests/support/data_files.h"
#include "world/solids.h"

namespace spokecity {
namespace {

TEST(Version2, TypedPropsKeepTheirMeaning) {
  const World world = read_world(source_path("tests/compatibility/version-2/props.cit"));
  const City& city = world.city;
  EXPECT_EQ(std::tuple(city.detail, city.driving_side, city.season),
            std::tuple(CityDetail::full, DrivingSide::left, Season::autumn));
  EXPECT_EQ(city.trees.at(0).species, TreeSpecies::birch);
  ASSERT_EQ(city.props.size(), 5U);
  EXPECT_EQ(city.props[0],
            (Prop{3, 0, "car", {{22, -15.9}}, radians(180), 0, 0, rgb(0x7a1f24), 2}));
  EXPECT_EQ(city.props[1].timing, (SignalTiming{50, 5, 20}));
  EXPECT_EQ(city.props[2].points, (Polyline{{-30, -26}, {10, -26}, {50, -28}}));
  EXPECT_EQ(city.props[3].neighborhood, 6U);
  EXPECT_EQ(city.props[4].id, 8U);

  const auto top_of = [&](const Prop& prop) {
    return std::ranges::max(solids_of(prop, world.terrain), {}, &Solid::highest).highest();
  };
  EXPECT_NEAR(top_of(city.props[2]), 7.5, 0.02);
  EXPECT_NEAR(top_of(city.props[3]), 1.2, 1e-9);
  EXPECT_NEAR(top_of(city.props[4]), 18, 1e-9);
  EXPECT_EQ(parse_city(city_text(city, "", "a.cit"), "a.cit").city, city);
}

}  // namespace
}  // namespace spokecity
