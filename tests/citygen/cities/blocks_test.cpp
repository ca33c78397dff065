#include "citygen/blocks/blocks.h"

#include <gmock/gmock.h>

#include "citygen/streets/road_classes.h"

namespace spokecity {
namespace {

TEST(Blocks, AreFoundRoundDeadEndsAndInnerLoops) {
  const auto street = [](Polyline points) {
    return road_of_class(RoadClass::minor, std::move(points));
  };
  const std::vector<Road> roads{
      street({{0, 0}, {400, 0}, {400, 200}, {0, 200}, {0, 0}}), street({{200, 0}, {200, 260}}),
      street({{0, 100}, {90, 100}}),
      street({{300, 0}, {300, 80}, {350, 80}, {350, 140}, {300, 140}, {300, 80}})};
  std::vector<double> areas;
  double frontage = 0;
  for (const Block& block : find_blocks(roads)) {
    areas.push_back(std::round(signed_area(block.outline)));
    for (const BlockSide& side : block.sides) frontage += length_of(side.points);
  }
  EXPECT_THAT(areas, testing::UnorderedElementsAre(40000, 3000, 0));
  EXPECT_NEAR(frontage, 2 * (1200 + 260 + 90 + 300), 1e-6);
}

}  // namespace
}  // namespace spokecity
