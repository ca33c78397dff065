#include <gmock/gmock.h>

#include "figures/map/city_map.h"
#include "pipeline/map/map_svg.h"
#include "tests/support/furnished_world.h"

namespace spokecity {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(PropsOnMaps, SmallOnesGoAsTheScaleShrinksAndObstaclesStay) {
  const World world = furnished_world();
  const CityMap map(world);
  const std::string close = map_svg(map.draw({.window = {.metres_per_pixel = 0.3}}), 1);
  const std::string wide = map_svg(map.draw({.window = {.metres_per_pixel = 20}}), 1);
  for (const char* entry :
       {">Parked vehicle<", ">Wire<", ">Fence<", ">Traffic signal<", ">Bridge<", ">One way<"}) {
    EXPECT_THAT(close, HasSubstr(entry));
    EXPECT_THAT(wide, Not(HasSubstr(entry)));
  }
  EXPECT_THAT(wide, HasSubstr(">Mast or chimney<"));
}

TEST(PropsOnMaps, ACarIsInItsPlaceUntilItIsRemovedAndAParapetCrossesTheRoadBelow) {
  const World world = furnished_world();
  CityMap map(world);
  const MapView view{.window = {.metres_per_pixel = 0.2},
                     .layers = MapLayers::only({MapLayer::roads, MapLayer::props})};
  const auto red_at = [&](const Image& image, const Vec2& place) {
    const Eigen::Vector2i pixel = view.window.pixel_of(place).cast<int>();
    return image.pixel(pixel.x(), pixel.y())[0];
  };
  const Image image = map_image(map.draw(view));
  EXPECT_LT(red_at(image, {40, -28.5}), 120);
  EXPECT_EQ(red_at(image, {41.5, -30}), map_paper.red);
  int darkest = 255;
  for (int step = 0; step < 15; ++step)
    darkest = std::min<int>(darkest, red_at(image, {5.5 + 0.2 * step, 3}));
  EXPECT_LT(darkest, 130);
  EXPECT_EQ(red_at(image, {12, 3}), 255);

  map.update({.props = {world.city.props[0]}}, {});
  EXPECT_EQ(red_at(map_image(map.draw(view)), {40, -28.5}), map_paper.red);
}

}  // namespace
}  // namespace spokecity
