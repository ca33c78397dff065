#include <gmock/gmock.h>

#include <cmath>

#include "figures/report/chart.h"
#include "figures/report/statistics.h"
#include "tests/support/shell.h"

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

}  // namespace
}  // namespace spokecity
