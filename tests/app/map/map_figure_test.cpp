#include "pipeline/map/map_figure.h"

#include <gmock/gmock.h>

#include "tests/support/refusal.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(MapFigure, TooTallForAPngIsRefusedWithTheWidthThatFits) {
  Warnings warnings;
  // The page is 220 by 4,000, so this is 73 million pixels in 36,364 rows.
  const MapOptions strip{.text_scale = 0.25,
                         .window = Box2(Vec2(0, -500), Vec2(10, 500)),
                         .layers = {MapLayer::roads}};
  EXPECT_THAT(refusal_of([&] { draw_map({}, FigureFormat::png, strip, warnings); }),
              HasSubstr("give 1802 or less"));
  EXPECT_EQ(draw_map({}, FigureFormat::svg, strip, warnings).pixels.y(), 36'364);
}

TEST(MapFigure, WarnsOfWhatShowsNothing) {
  Warnings warnings;
  const MapOptions options{.window = Box2(Vec2(900, 900), Vec2(990, 990)),
                           .district_fill = DistrictFill::affluence};
  draw_map(sampler_world(), FigureFormat::svg, options, warnings);
  EXPECT_THAT(shown(warnings),
              testing::ElementsAre(HasSubstr("--district-fill affluence colours nothing"),
                                   HasSubstr("--window shows none of the city")));
}

}  // namespace
}  // namespace spokecity
