#include "citygen/streets/street_names.h"

#include <gmock/gmock.h>

#include <set>

#include "citygen/streets/road_classes.h"

namespace spokecity {
namespace {

TEST(StreetNames, NeverRepeatEvenInAHugeCity) {
  City city;
  city.roads.assign(60'000, road_of_class(RoadClass::lane, {{0, 0}, {1, 0}}));
  city.roads.back().name = "Oak Lane";
  name_streets(city, 1);
  std::set<std::string> names;
  for (const Road& road : city.roads) names.insert(road.name);
  EXPECT_EQ(names.size(), city.roads.size());
  EXPECT_EQ(city.roads.back().name, "Oak Lane");
}

}  // namespace
}  // namespace spokecity
