#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "figures/report/chart.h"
#include "figures/report/statistics.h"
#include "pipeline/map/map_svg.h"
#include "tests/support/shell.h"
#include "world/base/random.h"
#include "world/geometry/polygon_ops.h"

namespace spokecity {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(ReportStatistics, MatchTheirFormulas) {
  EXPECT_EQ(quantile_of({4, 1, 3, 2}, 0.5), 2.5);
  EXPECT_EQ(quantile_of({HUGE_VAL, 1, HUGE_VAL}, 0.75), HUGE_VAL);
  // At each bound of Wilson's interval, the share seen is 1.96 standard errors away.
  const Estimate share = share_of(7, 20);
  for (const double bound : {share.low, share.high}) {
    EXPECT_NEAR(std::abs(0.35 - bound) / std::sqrt(bound * (1 - bound) / 20), 1.96, 1e-3);
  }
}

TEST(Chart, IsWellFormedWithAwkwardData) {
  const ScratchFolder folder;
  for (const ChartSeries& series : {ChartSeries{"<&\"", {}},
                                    {"one", {{5, 5, 4, 6}}},
                                    {"gaps", {{0, -1}, {1, HUGE_VAL}, {1e-9, 1e9}}}}) {
    for (const bool logarithmic : {false, true}) {
      folder.write(
          "chart.svg",
          chart_svg({.x = {"a < b", logarithmic}, .y = {"", logarithmic}, .series = {series}}));
      EXPECT_EQ(run_in(folder, "xmllint --noout chart.svg").status, 0);
      EXPECT_THAT(folder.read("chart.svg"), AllOf(Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
    }
  }
}

TEST(Chart, TenSeriesDifferWithoutColour) {
  std::set<std::vector<bool>> looks;
  for (std::size_t number = 0; number < 10; ++number) {
    // Each is drawn alone at the same place, since only points are set aside.
    Chart chart{.style = ChartStyle::lines, .series = std::vector<ChartSeries>(number + 1)};
    chart.series.back().points = {{0, 0}, {1, 1}, {2, 0}};
    MapDrawing drawing = draw_chart(chart);
    for (MapGroup& group : drawing.groups) {
      for (MapMark& mark : group.marks) {
        const auto blacken = [](Color& color) { color = color == Color{} ? color : rgb(0); };
        if (auto* dots = std::get_if<MapDots>(&mark)) blacken(dots->fill);
        auto* shape = std::get_if<MapShape>(&mark);
        if (shape != nullptr && shape->fill) blacken(*shape->fill);
        if (shape != nullptr && shape->stroke) blacken(*shape->stroke);
      }
    }
    std::vector<bool> look;
    for (const std::uint8_t level : map_image(drawing).bytes) look.push_back(level < 128);
    looks.insert(look);
  }
  EXPECT_EQ(looks.size(), 10U);
}

TEST(Chart, ItsTextsStayOnThePageAndApart) {
  Random random(1, "charts");
  for (int trial = 0; trial < 40; ++trial) {
    const auto words = [&] {
      std::string text = "Word";
      for (auto count = random.integer(0, 12); count > 0; --count) text += " word";
      return text;
    };
    Chart chart{.x = {words()}, .y = {words(), trial % 3 == 0}};
    const double scale = std::pow(10, random.integer(-4, 7));
    chart.series.resize(random.integer(1, 10));
    for (ChartSeries& series : chart.series) series.name = words();
    for (int place = 0, places = static_cast<int>(random.integer(1, 30)); place < places; ++place) {
      const double x = trial % 2 == 0 ? place : place * scale;
      trial % 2 == 0 ? chart.x.categories.push_back(words()) : chart.x.ticks.push_back(x);
      chart.series[0].points.push_back({x, random.uniform(-1, 1) * scale});
    }
    const MapDrawing drawing = draw_chart(chart);
    std::vector<Polygon> boxes;
    for (const MapGroup& group : drawing.groups) {
      for (const MapMark& mark : group.marks) {
        const auto* text = std::get_if<MapText>(&mark);
        if (text == nullptr) continue;
        const Polygon box{
            corners_of(Rectangle{text->center, text->width, 0.9 * text->font.size, text->angle})};
        EXPECT_TRUE(drawing.page.contains(bounds_of(box))) << trial << ": " << text->text;
        for (const Polygon& other : boxes) {
          EXPECT_THAT(intersection_of({box}, {other}), testing::IsEmpty()) << trial << text->text;
        }
        boxes.push_back(box);
      }
    }
  }
}

}  // namespace
}  // namespace spokecity
