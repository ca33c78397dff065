#include "app/tasks/map_figure.h"

#include <gmock/gmock.h>

#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(MapFigure, TooTallForAPngIsRefusedWithTheWidthThatFits) {
  const ScratchFolder folder;
  // The page is 220 by 4,000, so this is 73 million pixels in 36,364 rows.
  const FigureOptions strip{.text_scale = 0.25,
                            .window = Box2(Vec2(0, -500), Vec2(10, 500)),
                            .layers = MapLayers::only({MapLayer::roads})};
  EXPECT_THAT(refusal_of([&] { write_map_figure({}, folder / "a.png", strip); }),
              HasSubstr("give 1802 or less"));
  EXPECT_TRUE(is_empty(folder.path()));
  EXPECT_EQ(write_map_figure({}, folder / "a.svg", strip).pixels.y(), 36'364);
}

TEST(MapFigure, WarnsOfWhatShowsNothing) {
  const ScratchFolder folder;
  const FigureOptions options{.window = Box2(Vec2(900, 900), Vec2(990, 990)),
                              .district_fill = DistrictFill::affluence};
  EXPECT_THAT(write_map_figure(sampler_world(), folder / "a.svg", options).warnings,
              testing::ElementsAre(HasSubstr("--district-fill affluence colours nothing"),
                                   HasSubstr("--window shows none of the city")));
}

}  // namespace
}  // namespace spokecity
