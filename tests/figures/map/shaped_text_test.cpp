#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include "pipeline/map/map_figure.h"
#include "pipeline/map/map_svg.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

MapDrawing drawing_of_text(const std::string& words) {
  MapText text = set_text(words, {.size = 24});
  text.center = {100, 20};
  const Box2 page(Vec2(0, 0), Vec2(200, 40));
  return {page, page, {{"labels", false, {text}}}};
}

std::vector<std::uint8_t> ink_of_text(const std::string& words) {
  return map_image(drawing_of_text(words)).bytes;
}

// Unicode's presentation forms are the joined shapes, and U+202D lays letters from left to right as
// they are given. So the second string is the first as a typesetter would set it by hand.
TEST(ShapedText, ArabicIsJoinedAndRunsFromRightToLeft) {
  const std::string egypt = "\u0645\u0635\u0631";
  const auto left_to_right = [](const char* letters) {
    return std::string{'\xe2', '\x80', '\xad'} + letters;
  };
  EXPECT_TRUE(ink_of_text(egypt) == ink_of_text(left_to_right("\ufeae\ufebc\ufee3")));
  EXPECT_FALSE(ink_of_text(egypt) == ink_of_text(left_to_right("\ufee1\ufeb9\ufead")));
  EXPECT_THAT(map_svg(drawing_of_text(egypt)), testing::HasSubstr(R"(direction="rtl")"));
  EXPECT_FALSE(set_text("Egypt " + egypt, {}).right_to_left);
}

TEST(ShapedText, MarksStayWithTheirLetters) {
  EXPECT_TRUE(ink_of_text("Cafe\u0301") == ink_of_text("Caf\u00e9"));
  std::string accents;
  for (int i = 0; i < 40; ++i) accents += "x\u0301";
  for (double width = 20; width < 60; width += 3) {
    const MapText text = set_text(accents, {}, width);
    EXPECT_THAT(text.text, testing::EndsWith("x\u0301…"));
    EXPECT_THAT(text.width, testing::AllOf(testing::Le(width), testing::Gt(width - 7)));
  }
}

TEST(ShapedText, ALetterThatNoFontHasIsReported) {
  // U+0378 is unassigned.
  const World world{{.size = {300, 300}, .places = {{.id = 1, .name = "A\u0378"}}}};
  Warnings warnings;
  draw_map(world, FigureFormat::svg, {.width = 200}, warnings);
  EXPECT_THAT(warnings, testing::IsEmpty());
  draw_map(world, FigureFormat::pdf, {.width = 200}, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(testing::HasSubstr("all the letters of \"A\u0378\"")));
}

TEST(ShapedText, AnyBytesCanBeDrawn) {
  const std::vector<std::string> pieces{"a",      " ",      "\u0645", "\u05d0", "\u0301", "\u200d",
                                        "\u2028", "\u0085", "\ufdd0", "\uffff", "\u6771", "\u0915",
                                        "\n",     "<&",     "\xff",   "\xe2",   {'\0'}};
  Random random(1, "text");
  for (int trial = 0; trial < 60; ++trial) {
    std::string bytes;
    for (auto count = random.integer(0, 9); count > 0; --count) bytes += random.pick(pieces);
    EXPECT_LE(set_text(bytes, {}, 25).width, 25);
    EXPECT_NO_THROW(map_pdf(drawing_of_text(bytes))) << testing::PrintToString(bytes);
  }
}

TEST(ShapedText, AForkedChildCanSetItToo) {
  const double width = set_text("Quay", {}).width;
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    const bool same = set_text("Quay", {}).width == width;
    _exit(same && set_text("\u05d0", {.bold = true, .italic = true}).width > 0 ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

}  // namespace
}  // namespace spokecity
