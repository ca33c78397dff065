#include <fmt/format.h>

#include "formats/city/city_file.h"
#include "formats/text/csv_table.h"
#include "pipeline/benchmark/benchmark_summary.h"
#include "pipeline/benchmark/paired_comparison.h"
#include "tests/app/command_test.h"
#include "tests/planner/test_towns.h"
#include "tests/support/data_files.h"

namespace spokecity {
namespace {

class BenchCommandTest : public CommandTest {
 protected:
  /// One tower, 40 m wide and 60 m deep, and a query from one side of it to the other.
  void SetUp() override {
    World world{{.size = {300, 300}}, sloping_terrain({0, 0}, 400)};
    world.city.buildings = {box_building(1, {0, 0}, 40, 60, 50)};
    write_world(world, folder / "town.cit");
    folder.write("one.csv", ends_header + "-60,0,10,60,0,10\n");
  }

  std::vector<std::string> cells(const std::string& file, std::string_view name) const {
    const CsvTable table = read_csv(folder / file);
    std::vector<std::string> column(table.rows());
    for (std::size_t row = 0; row < column.size(); ++row) {
      column[row] = table.text(row, table.column(name));
    }
    return column;
  }

  /// The flag for a planner that is a script of shell.
  std::string script(const std::string& name, const std::string& text) const {
    folder.write(name + ".sh", text);
    return fmt::format(" --external '{0}=sh {0}.sh'", name);
  }

  std::string answering(const std::string& name, const std::string& rows) const {
    return script(name, fmt::format(R"(printf 'east,north,up\n{}\n' > "$2")", rows));
  }

  const std::string ends_header =
      "start_east,start_north,start_height,goal_east,goal_north,goal_height\n";
  const std::string one_run = "bench town.cit --queries one.csv --runs 1 -o out ";
};

TEST_F(BenchCommandTest, LengthsAreOverTheOptimumWhateverThePlannersFind) {
  report("generate --seed 7 --terrain flat -o flat.cit");
  folder.write("low.csv", ends_header +
                              "-355.8,448.6,20,-188.2,-76.7,20\n"
                              "-308.7,-418.4,20,-349.5,-17.8,20\n"
                              "-123.8,-79.1,20,-390.3,-296.8,20\n");
  const auto result =
      report("bench flat.cit --ceiling 20 --queries low.csv --planners RRTConnect --runs 1 -o out");
  // From a visibility graph in Shapely.
  const std::array optima{767, 489, 507};
  for (std::size_t i = 0; i < optima.size(); ++i) {
    EXPECT_NEAR(result["query_references"][i]["reference_length"].get<double>(), optima[i], 1);
    EXPECT_EQ(result["query_references"][i]["reference"], "optimum");
  }
  EXPECT_THAT(cells("out/queries.csv", "solvable"), testing::Each("yes"));
  EXPECT_THAT(cells("out/queries.csv", "difficulty"), testing::Each(testing::Ne("unsolved")));
  EXPECT_GT(result["planners"][0]["median_tightened_length_ratio"].get<double>(), 1.05);
}

TEST_F(BenchCommandTest, AQueryWithNoPathIsSaidToHaveNone) {
  const auto result = report(one_run + "--ceiling 30 --area -70,-32,70,32 --iterations 50");
  EXPECT_EQ(result["references"]["no_path"], 1);
  EXPECT_TRUE(result["planners"][0]["all_runs"]["median_ratio"].is_null());
  EXPECT_THAT(folder.read("out/queries.csv"), testing::EndsWith(",unsolved,,,no-path,,no\n"));
}

TEST_F(BenchCommandTest, AnExternalPlannersAnswerIsCheckedAndItsFailuresAreItsOwn) {
  const auto result = report(
      one_run + "--planners RRTConnect --timeout 1.5 --jobs 2" +
      answering("right", R"(-60,0,10\n-60,40,10\n-60,40,10\n60,40,10\n60,0,10)") +
      script("none", "") +
      answering("through", R"(-60,0,10\n0,0,10\n-60,40,10\n60,40,10\n60,0,10)") +
      answering("short", R"(-60,0,10\n-60,40,10)") +
      answering("high", R"(-60,0,10\n0,0,200\n60,0,10)") +
      answering("away", R"(-60,0,10\n0,9000,10\n60,0,10)") +
      answering("nan", R"(-60,0,10\nnan,0,10\n60,0,10)") +
      script("noise", R"(printf '\377\000\001' > "$2")") +
      script("fails", "echo first >&2; echo oops >&2; exit 3") + script("dies", "kill -9 $$") +
      " --external missing=./missing" + script("hangs", "sleep 60 & echo $! > pid; wait"));
  EXPECT_THAT(cells("out/runs.csv", "status"),
              testing::ElementsAre("solved", "solved", "no-path", "invalid", "invalid", "invalid",
                                   "invalid", "invalid", "invalid", "crashed", "crashed", "crashed",
                                   "hung"));
  EXPECT_EQ(cells("out/runs.csv", "length")[1], "200.000");
  EXPECT_LT(std::stod(cells("out/runs.csv", "tightened_length")[1]), 150);
  EXPECT_THAT(cells("out/runs.csv", "note")[3], testing::HasSubstr("runs into building 1"));
  EXPECT_EQ(cells("out/runs.csv", "note")[9], "it exited with status 3: oops");
  EXPECT_EQ(result["comparisons"][1]["worse"], 1);
  // What the hung one started has ended too.
  EXPECT_EQ(run_in(folder, "grep -s '^State:.[RS]' /proc/$(cat pid)/status").out, "");
  expect_refused(one_run + "--external nameless", "--external needs a name and a command");
  expect_refused(one_run + "--external RRTConnect=true", "twice");
}

TEST_F(BenchCommandTest, TheExternalExampleReadsTheProblem) {
  const std::string over =
      fmt::format(" --external 'Over=python3 {}'",
                  source_path("examples/external_planner/over_the_top.py").string());
  const std::string copy = script("copy", R"sh(cp "$1" "$(dirname "$1")/../solids.json" .)sh");
  EXPECT_EQ(report(one_run + "--ceiling 60" + over + copy)["planners"][2]["solved"], 1);
  const auto problem = nlohmann::json::parse(folder.read("problem.json"));
  EXPECT_EQ(problem["start"], nlohmann::json({-60, 0, 10}));
  EXPECT_EQ(problem["ceiling"], 60);
  EXPECT_EQ(nlohmann::json::parse(folder.read("solids.json"))[0]["top"], 50);
  EXPECT_FALSE(std::filesystem::exists(problem["solids"].get<std::string>()));
  EXPECT_EQ(report(one_run + "--ceiling 50" + over)["planners"][2]["no_path"], 1);
}

TEST_F(BenchCommandTest, OmplParametersAreSetOrRefused) {
  report(one_run + "--planners rrt:range=2,RRT:range=50:goal_bias=0.25");
  EXPECT_THAT(cells("out/runs.csv", "planner"),
              testing::ElementsAre("RRT:range=2", "RRT:range=50:goal_bias=0.25"));
  EXPECT_GE(std::stoi(cells("out/runs.csv", "iterations")[0]), 60);
  EXPECT_THAT(folder.read("out/benchmark.log"), testing::HasSubstr("goal_bias = 0.25"));
  expect_refused(one_run + "--planners RRT:rang=2", "goal_bias");
  expect_refused(one_run + "--planners RRT:range", "as in");
  for (const char* bad : {"RRT:range=far", "RRT:range=-1", "BITstar:samples_per_batch=2.5",
                          "RRT:intermediate_states=7"}) {
    expect_refused(one_run + "--planners " + bad, "does not take");
  }
}

TEST(BenchmarkSummary, CountsFailuresAndPairsByQuery) {
  Benchmark benchmark{{.planners = {PlannerChoice{"A"}, PlannerChoice{"B"}}, .runs = 1}};
  // B solves three of seven queries, with 1, 2 and 4 times the length of A.
  for (std::size_t i = 0; i < 14; ++i) {
    const double reference = 100 * (i % 7 + 1);
    if (i < 7) benchmark.options.queries.push_back({.reference = {.length = reference}});
    benchmark.runs.push_back({.planner = i / 7,
                              .query = i % 7,
                              .status = i < 10 ? RunStatus::solved : RunStatus::no_path,
                              .length = reference * (i < 7 ? 1 : 1 << (i - 7))});
  }
  const PlannerSummary b = summarise(benchmark)[1];
  EXPECT_EQ(b.tightened_length_ratio, 2);
  EXPECT_EQ(b.all_runs.median_ratio, HUGE_VAL);
  EXPECT_DOUBLE_EQ(b.all_runs.share_within_1_percent, 1.0 / 7);

  const PairedComparison pair = compare_with_first(benchmark).at(0);
  EXPECT_THAT((std::array{pair.better, pair.tied, pair.worse, pair.both_solved}),
              testing::ElementsAre(0, 1, 6, 3));
  EXPECT_NEAR(pair.success_difference.value, -4.0 / 7, 1e-12);
  EXPECT_NEAR(pair.tightened_length_ratio.value, 2, 1e-12);
  // Student's t for two degrees of freedom is 4.3027.
  EXPECT_NEAR(std::log2(pair.tightened_length_ratio.high), 1 + 4.3027 / std::sqrt(3), 1e-4);
}

}  // namespace
}  // namespace spokecity
