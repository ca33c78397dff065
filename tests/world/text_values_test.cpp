#include "world/base/text_values.h"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "world/base/color.h"

namespace spokecity {
namespace {

TEST(TextValues, ReadsWholeNumbersOnly) {
  EXPECT_EQ(parse_number(" +5.5e1 "), 55);
  for (const char* text : {"5,5", "10ft", "nan", "inf", "", "0x10", "1 2", "+-3", "1e999"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
  EXPECT_EQ(parse_whole_number("-1"), std::nullopt);
  EXPECT_THAT(number_advice("5,5"), testing::HasSubstr("point"));
  EXPECT_THAT(number_advice("10ft"), testing::HasSubstr("without a unit"));
}

TEST(TextValues, EveryNumberReadsBackExactly) {
  EXPECT_TRUE(
      rc::check([](double value) { RC_ASSERT(*parse_number(number_text(value)) == value); }));
  EXPECT_EQ(number_text(0.1 + 0.2, 1e-9), "0.3");
  EXPECT_EQ(number_text(-0.0), "0");
}

TEST(TextValues, SuggestsTheNearestName) {
  EXPECT_EQ(nearest_name("Hieght", Names<3>{"width", "height", "depth"}), "height");
}

TEST(Color, ReadsHexadecimalWithOrWithoutAHash) {
  EXPECT_EQ(parse_color("#FF002a"), (Color{255, 0, 42}));
  EXPECT_EQ(parse_color("ff002"), std::nullopt);
  EXPECT_EQ(parse_color("-f002a"), std::nullopt);
}

}  // namespace
}  // namespace spokecity
