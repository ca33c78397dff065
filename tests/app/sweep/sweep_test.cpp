#include <fmt/format.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <regex>

#include "app/cli/command.h"
#include "app/sweep/mean_estimate.h"
#include "app/sweep/quantities.h"
#include "app/sweep/steps.h"
#include "app/sweep/study_plots.h"
#include "formats/text/csv_table.h"
#include "pipeline/cities/generate.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

constexpr std::string_view small_study = R"({
  "name": "<Small> & quick",
  "seeds": {"from": 1, "to": 3},
  "city": {"size": "400x400", "max-height": [30, 90]},
  "steps": [{"run": "plan", "start": "-200,-200,35", "goal": "200,200,35"}, {"run": "fly"}]
})";

/// The bytes of `results.csv` before each line's first timing column, and of the record.
std::string repeatable_part(const ScratchFolder& folder, const std::string& sweep) {
  const std::string table = folder.read(sweep + "/results.csv");
  const auto timings = std::ranges::count_if(CsvTable(table, sweep).header(), is_timing_column);
  return run_in(folder, fmt::format("sed -E 's/(,[^,]*){{{}}}$//' {}/results.csv", timings, sweep))
             .out +
         folder.read(sweep + "/record.json");
}

std::string cell_of(const CsvTable& table, std::size_t row, std::string_view column) {
  return table.text(row, table.column(column));
}

/// A folder that holds the small study and an unbroken sweep of it, in `local`.
class Sweep : public testing::Test {
 protected:
  void SetUp() override {
    folder_.write("study.json", small_study);
    const ChildOutcome outcome = run_in(folder_, "spokecity sweep study.json -o local");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
  }

  nlohmann::json sweep(const std::string& arguments, int status = 0) {
    const ChildOutcome outcome = run_in(folder_, "spokecity sweep --json " + arguments);
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  ScratchFolder folder_;
};

TEST_F(Sweep, GivesWhatTheCommandsGiveAndARecordThatRunsACaseAgain) {
  const CsvTable table = read_csv(folder_ / "local/results.csv");
  ASSERT_EQ(table.rows(), 6U);
  EXPECT_EQ(cell_of(table, 4, "seed"), "2");
  EXPECT_EQ(cell_of(table, 4, "option.max-height"), "90");
  EXPECT_EQ(cell_of(table, 4, "fly.outcome"), "completed");
  const ChildOutcome alone = run_in(folder_, R"(
      spokecity generate --seed 2 --size 400x400 --max-height 90 -o city.cit >/dev/null &&
      spokecity plan city.cit --start -200,-200,35 --goal 200,200,35 --seed 2 -o p.csv --json)");
  EXPECT_EQ(table.number(4, table.column("plan.length")),
            nlohmann::json::parse(alone.out)["length"]);
  EXPECT_EQ(
      nlohmann::json::parse(folder_.read("local/record.json"))["cases"][4]["sha256"]["city.cit"],
      run_in(folder_, "sha256sum city.cit").out.substr(0, 64));
  EXPECT_THAT(folder_.read("local/summary.html"),
              testing::AllOf(HasSubstr("&#60;Small&#62; &#38; quick"), HasSubstr("<svg"),
                             HasSubstr("0.4385 to 1")));  // Wilson's interval for 3 of 3.

  EXPECT_EQ(sweep("local/record.json --case 5 -o again")["reproduced"], 1);
  EXPECT_EQ(run_in(folder_, "ls again/cases").out, "000005\n");

  const auto against = [&](const std::string& pointer, const nlohmann::json& value) {
    auto record = nlohmann::ordered_json::parse(folder_.read("local/record.json"));
    record[nlohmann::ordered_json::json_pointer("/cases/4/" + pointer)] = value;
    folder_.write("changed.json", record.dump());
    return run_in(folder_, "spokecity sweep changed.json --case 5 -o again");
  };
  EXPECT_THAT(against("sha256/plan.csv", "0").err, HasSubstr("case 5: plan.csv differs"));
  EXPECT_THAT(against("sha256/extra.csv", "0").err, HasSubstr("case 5: extra.csv differs"));
  const ChildOutcome longer = against("results/plan.length", 1);
  EXPECT_EQ(longer.status, 1);
  EXPECT_THAT(longer.err,
              testing::AllOf(HasSubstr("plan.length differs"), HasSubstr("was not run")));
}

TEST_F(Sweep, EachPlotIsAFileWithUnitsAndTheResultsComeFirst) {
  EXPECT_THAT(folder_.read("local/plots/plan.length.svg"),
              testing::AllOf(HasSubstr(">Path length (m)<"), HasSubstr(">Max height (m)<"),
                             HasSubstr(">30<"), HasSubstr(">90<")));
  EXPECT_EQ(run_in(folder_, "xmllint --noout local/plots/*.svg").status, 0);
  EXPECT_EQ(folder_.read("local/plots/plan.length.pdf").substr(0, 5), "%PDF-");
  const std::string page = folder_.read("local/summary.html");
  EXPECT_LT(page.find("<figcaption>fly.mean_tracking_error"), page.find("<figcaption>city."));

  folder_.write("study.json",
                R"({"plots": ["fly.duration"], )" + std::string(small_study.substr(1)));
  sweep("study.json -o local");
  EXPECT_EQ(run_in(folder_, "ls local/plots").out, "fly.duration.pdf\nfly.duration.svg\n");
  folder_.write("local/plots/mine.png", "kept");
  EXPECT_THAT(run_in(folder_, "spokecity sweep study.json -o local").err, HasSubstr("not renewed"));
  EXPECT_EQ(folder_.read("local/plots/mine.png"), "kept");
}

TEST(SweepPlots, AResultHasTheUnitThatItsCommandPrints) {
  const ScratchFolder folder;
  const ChildOutcome outcome = run_in(folder, R"(set -e
      spokecity generate --size 200 --max-height 10 -o a.cit
      spokecity traffic a.cit --cars 1 -o a.tgt
      ends='--start -90,-90,60 --goal 90,90,60'
      spokecity plan a.cit $ends --vehicle fixed-wing -o a.csv
      spokecity plan a.cit $ends --smooth -o a.csv
      spokecity fly a.cit a.csv -o flight.csv
      spokecity bench a.cit --queries 1 --runs 1 --planners Tangent -o bench
      spokecity export a.cit -o a.bt
      spokecity map a.cit --width 200 -o a.svg)");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::map<std::string, std::string> shown{
      {"degrees", "°"}, {"m/s^2", "m/s²"}, {"m/s^3", "m/s³"}};
  const std::regex figure(R"(([a-z][a-z0-9 ]*[a-z])  +-?[0-9][-0-9., ]*?(?: ([a-z][^ ]*))?)");
  int with_units = 0;
  for (const std::string_view text : split(outcome.out, '\n')) {
    const std::string line(text);
    std::smatch found;
    if (!std::regex_match(line, found, figure)) continue;
    std::string key = found[1];
    std::ranges::replace(key, ' ', '_');
    EXPECT_EQ(result_unit(key), shown.contains(found[2]) ? shown.at(found[2]) : found[2].str())
        << line;
    with_units += found[2].matched ? 1 : 0;
  }
  EXPECT_GT(with_units, 25);
}

/// The commands themselves are part of the program, not of a library.
class TownCommand : public Command {
  GenerateOptions options_;
  OptionTable options() override { return options_of(options_); }
  int run() override { return 0; }
};

TEST(SweepPlots, ANumberRunsAlongXWhereverItsOptionStands) {
  register_command<TownCommand>({"generate"});
  const Study study{.seeds = {{1}},
                    .steps = {{"city",
                               "generate",
                               {{"layout", {{"spoke"}, {"tensor"}}},
                                {"size", {{"400x400"}, {"800x800"}, {"1600"}}}}}}};
  std::vector<CaseRecord> records(6);
  for (std::size_t i = 0; i < records.size(); ++i) records[i].results = {{"city.a/b", 1.0 * i}};
  Warnings warnings;
  const StudyPlot plot = plots_of(study, groups_of(study, records), {"city.a/b"}, warnings).at(0);
  EXPECT_EQ(plot.file_stem, "city.a_b");
  EXPECT_THAT(plot.chart.x.ticks, testing::ElementsAre(400, 800, 1600));
  ASSERT_EQ(plot.chart.series.size(), 2U);
  EXPECT_EQ(plot.chart.series[1].name, "layout tensor");
  EXPECT_EQ(plot.chart.series[1].points.at(1).x, 800);
  EXPECT_EQ(plot.chart.series[1].points.at(1).y, 4);
}

TEST_F(Sweep, ResumesAfterAKillAndAddsUpFromShards) {
  run_in(folder_, R"(spokecity sweep study.json -o broken --workers 1 & pid=$!
      while kill -0 $pid && [ ! -e broken/.work/000003/city.cit ]; do sleep 0.01; done
      kill -9 $pid; wait; ls -i broken/cases/00000[12]/city.cit > before)");
  const int finished = std::stoi(run_in(folder_, "ls broken/cases | wc -l").out);
  EXPECT_THAT(finished, testing::AllOf(testing::Ge(2), testing::Lt(6)));
  EXPECT_EQ(sweep("study.json -o broken")["run_now"], 6 - finished);
  EXPECT_EQ(run_in(folder_, "ls -i broken/cases/00000[12]/city.cit").out, folder_.read("before"));
  EXPECT_EQ(repeatable_part(folder_, "broken"), repeatable_part(folder_, "local"));

  EXPECT_EQ(sweep("study.json -o parts --shard 1/2")["run_now"], 3);
  EXPECT_EQ(sweep("study.json -o parts --merge", 1)["missing"], 3);
  EXPECT_EQ(sweep("study.json -o parts --shard 0/2")["run_now"], 3);
  EXPECT_EQ(sweep("study.json -o parts --merge")["done"], 6);
  EXPECT_EQ(repeatable_part(folder_, "parts"), repeatable_part(folder_, "local"));
}

TEST_F(Sweep, OnSlurmWithOneTaskKilledAndRunAgainEqualsTheLocalOne) {
  if (!std::filesystem::exists("/sys/fs/cgroup")) {
    GTEST_SKIP() << "slurmd needs /sys/fs/cgroup, which a chroot may not have";
  }
  // Holding case 2's lock keeps its task running until it has been killed.
  folder_.write("on_cluster.sh", R"sh(set -eu
      out='on $lurm %j'
      await() { for _ in $(seq 900); do if eval "$1"; then return; fi; sleep 0.2; done; exit 9; }
      submit() { spokecity sweep study.json -o "$out" --slurm --shards 3; }
      mkdir -p "$out/.work" && exec 9>"$out/.work/000002.lock" && flock 9
      job=$(submit | sed -n 's/^array job *//p')
      await '[ "$(squeue -h -j "${job}_2" -o %T)" = RUNNING ]'
      scancel --signal=KILL --full "${job}_2"
      await '[ -z "$(squeue -h)" ]'
      cp "$out/results.csv" first.csv
      flock -u 9
      submit
      await '[ -z "$(squeue -h)" ]'
      mv "$out" cluster)sh");
  const ChildOutcome outcome =
      run_in(folder_,
             shell_word(source_path("tests/app/sweep/one_node_slurm.sh")) + " bash on_cluster.sh");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(cell_of(read_csv(folder_ / "first.csv"), 0, "status"), "done");
  EXPECT_EQ(cell_of(read_csv(folder_ / "first.csv"), 1, "status"), "missing");
  EXPECT_THAT(outcome.out, testing::ContainsRegex("tasks +1\n"));
  EXPECT_EQ(repeatable_part(folder_, "cluster"), repeatable_part(folder_, "local"));
}

TEST(SweepCases, AFailedCaseIsRecordedAndTheRestGoOn) {
  const ScratchFolder folder;
  folder.write("study.json", R"({"splits": {"train": 1, "test": 2}, "city": {"size": "400x400"},
      "steps": [{"run": "plan", "start": ["-200,-200,1", "-200,-200,90"], "goal": "200,200,90"},
                {"run": "fly"}, {"run": "export", "format": "geojson"},
                {"run": "map", "width": 200}]})");
  const ChildOutcome outcome = run_in(folder, "spokecity sweep study.json -o out");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("2 of 4 cases failed"));
  const CsvTable table = read_csv(folder / "out/results.csv");
  EXPECT_EQ(cell_of(table, 1, "status"), "failed");
  EXPECT_THAT(cell_of(table, 1, "message"), testing::StartsWith("plan: "));
  EXPECT_EQ(cell_of(table, 1, "fly.succeeded"), "");
  EXPECT_EQ(cell_of(table, 1, "export.succeeded"), "1");
  EXPECT_EQ(cell_of(table, 3, "status"), "done");
  EXPECT_GT(table.number(3, table.column("map.label_count")), 0);
  EXPECT_THAT(table.header(), testing::Not(testing::Contains(HasSubstr("map.labels"))));
  EXPECT_EQ(run_in(folder, "ls out/test").out, "000002\n000004\n");
  EXPECT_THAT(run_in(folder, "spokecity sweep study.json -o out --json").out,
              HasSubstr("\"run_now\": 0"));
  EXPECT_THAT(run_in(folder, "spokecity sweep study.json -o out --json --retry-failed").out,
              HasSubstr("\"run_now\": 2"));

  folder.write("other.json", R"({"seeds": 1})");
  EXPECT_THAT(run_in(folder, "spokecity sweep other.json -o out").err,
              HasSubstr("different sweep"));
  EXPECT_THAT(run_in(folder, "spokecity sweep other.json -o .").err, HasSubstr("not a sweep's"));
}

TEST(SweepCases, AreNotResumedOnceAnInputHasChanged) {
  const ScratchFolder folder;
  folder.write("s.json", R"({"seeds": 1, "city": {"textures": "more"}})");
  folder.write("more", "# As it was.\n");
  ASSERT_EQ(run_in(folder, "spokecity sweep s.json -o out --merge").status, 1);
  folder.write("more", "# As it is.\n");
  const ChildOutcome outcome = run_in(folder, "spokecity sweep s.json -o out");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("/more has changed since it began"));
}

TEST(SweepCases, OnlyThoseOfTheSameStudyAreMerged) {
  const ScratchFolder folder;
  const auto merge_from = [&](const std::string& name, const std::string& catalogue,
                              const std::string& size, const std::string& steps) {
    create_directory(folder / name);
    folder.write(name + "/more", catalogue + "paint:park 4 4 name=park\n");
    folder.write(name + "/s.json",
                 fmt::format(R"({{"seeds": [1, 2], "steps": [{}], "city": )"
                             R"({{"size": {}, "terrain": "flat", "textures": "more"}}}})",
                             steps, size));
    return run_in(folder, fmt::format("spokecity sweep '{0}/s.json' -o '{0}/out' --case 2 && "
                                      "rm -rf out/cases/000002 && mkdir -p out/cases && "
                                      "cp -r '{0}/out/cases/000002' out/cases && "
                                      "spokecity sweep own/s.json -o out --merge",
                                      name));
  };
  const std::string traffic = R"({"run": "traffic", "cars": 1})";
  merge_from("own", "# Ours.\n", "200", traffic);
  ASSERT_EQ(run_in(folder, "rm -r out; spokecity sweep own/s.json -o out --case 1").status, 0);

  const ChildOutcome elsewhere = merge_from("another machine", "# Ours.\n", "200", traffic);
  EXPECT_EQ(elsewhere.status, 0) << elsewhere.err;
  const std::string results = folder.read("out/results.csv");
  for (const ChildOutcome& outcome : {merge_from("larger", "# Ours.\n", "220", traffic),
                                      merge_from("changed", "# Theirs.\n", "200", traffic),
                                      merge_from("shorter", "# Ours.\n", "200", "")}) {
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("000002: this is not case 2 of this study"));
  }
  EXPECT_EQ(folder.read("out/results.csv"), results);
}

TEST(SweepCases, AMistakeIsReportedBeforeAnyWork) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{\n\"seeds\": 1,}", "line 2"},
      {R"({"seed": 1})", R"(did you mean "seeds"?)"},
      {R"({"seeds": 1, "seeds": 2})", "given twice"},
      {R"({"seeds": [1, 1.5]})", "whole numbers"},
      {R"({"seeds": {"from": 1, "to": 1e9}})", "up to 1000000 values"},
      {R"({"splits": {"a": [1, 2], "b": 2}})", "splits.b has the seed 2"},
      {R"({"splits": {"../a": 1}})", "use up to 40 of"},
      {R"({"version": 2, "seeds": 1})", "newer format version"},
      {R"({"seeds": 1, "city": {"max-hieght": 5}})", R"(did you mean "max-height"?)"},
      {R"({"seeds": 1, "city": {"max-height": [50, -5]}})", "city: --max-height is -5"},
      {R"({"seeds": 1, "city": {"terrain": "no.tif"}})", "no.tif: no such file"},
      {R"({"seeds": 1, "steps": [{"run": "bensh"}]})", "steps[0].run"},
      {R"({"seeds": 1, "steps": [{"run": "bench", "runs": [1, 0]}]})", "steps[0]: --runs is 0"},
      {R"({"seeds": 1, "steps": [{"run": "plan", "start": "0,0,9"}]})", "--goal"},
      {R"({"seeds": 1, "steps": [{"run": "fly"}]})", "nothing to fly"},
      {R"({"seeds": 1, "steps": [{"run": "plan", "start": "0,0,9", "goal": "9,0,9",
          "vehicle": ["fixed-wing", "multirotor"]}, {"run": "fly", "airspeed": 20}]})",
       "steps[1]: --airspeed"},
      {R"({"seeds": 1, "city": {"terrain": "hils"}})", "hils: no such file"},
      {R"({"seeds": 1, "steps": [{"run": "map", "tracks": "no.csv"}]})", "no.csv: no such file"},
      {R"({"seeds": 1, "steps": [{"run": "traffic", "cars": -1}]})", "--cars"},
      {R"({"seeds": 1, "steps": [{"run": "render", "camera": "orbit", "size": "0x0"}]})", "--size"},
      {R"({"seeds": 1, "steps": [{"run": "export"}]})", "--format"},
      {R"({"seeds": 1, "steps": [{"run": "map", "widht": 5}]})", R"(did you mean "--width"?)"},
      {R"({"seeds": 1, "steps": [{"run": "map"}, {"run": "map"}]})", "which is taken"}};
  const ScratchFolder folder;
  for (const auto& [study, message] : cases) {
    folder.write("s.json", study);
    const ChildOutcome outcome = run_in(folder, "spokecity sweep s.json -o out");
    EXPECT_EQ(outcome.status, 2) << study;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("s.json: "), HasSubstr(message)));
    EXPECT_EQ(remove_all(folder / "out"), 0U) << study;
  }
}

TEST(SweepCases, TheShippedStudiesRun) {
  const ScratchFolder folder;
  const auto run_first = [&](const std::string& name) {
    // Two frames show that the dataset's steps work as well as all of them would.
    return run_in(folder,
                  fmt::format(R"(sed 's/"frames": [0-9]*/"frames": 2/' {0} > {1}.json &&
                                         spokecity sweep {1}.json --case 1 -o {1})",
                              shell_word(source_path("data/studies/" + name + ".json")), name));
  };
  ASSERT_EQ(run_first("planner_success").err, "");
  const auto study = nlohmann::json::parse(folder.read("planner_success.json"));
  const auto record = nlohmann::json::parse(folder.read("planner_success/cases/000001/case.json"));
  for (const auto& column : study["plots"]) {
    EXPECT_TRUE(record["results"].contains(column.get<std::string>())) << column;
  }
  ASSERT_EQ(run_first("detection_dataset").status, 0);
  const auto coco =
      nlohmann::json::parse(folder.read("detection_dataset/train/000001/street/coco.json"));
  EXPECT_EQ(coco["images"].size(), 2U);
  EXPECT_GT(coco["annotations"].size(), 0U);
  ASSERT_EQ(run_first("cars_from_above").status, 0);
  const auto cars =
      nlohmann::json::parse(folder.read("cars_from_above/cases/000001/air/coco.json"));
  EXPECT_GE(cars["annotations"].size(), 2U);
}

TEST(SweepSteps, OnlyAPlanOrAFlightLendsItsRouteToACamera) {
  const auto camera_after = [](const std::string& command) {
    const Study study{.seeds = {{1}},
                      .steps = {{"city", "generate"},
                                {"pedestrian", command},
                                {"render", "render", {{"camera", {{"pedestrian"}}}}}}};
    return command_for(study, case_of(study, 1), 2).words;
  };
  EXPECT_THAT(camera_after("plan"), testing::Contains("--camera=pedestrian.csv"));
  EXPECT_THAT(camera_after("traffic"), testing::Contains("--camera=pedestrian"));
}

TEST(MeanEstimate, AgreesWithTheTableOfStudentsT) {
  // The standard error is sqrt(2.5 / 5), and t is 2.776 at 4 degrees of freedom.
  const Estimate mean = estimate_mean({-2, -1, 0, 1, 2}, Measure::any);
  EXPECT_NEAR(mean.high, 2.776 * std::sqrt(0.5), 1e-3);
  EXPECT_DOUBLE_EQ(mean.low, -mean.high);
  EXPECT_EQ(estimate_mean({0.1, 0.9}, Measure::fraction).high, 1);
  EXPECT_TRUE(std::isnan(estimate_mean({3}, Measure::amount).low));
}

TEST(MeanEstimate, ARateThatNeverVariedIsStillUncertain) {
  // Wilson's interval for n of n starts at n / (n + 1.96^2).
  const Estimate always = estimate_mean(std::vector(8, 1.0), Measure::fraction);
  EXPECT_NEAR(always.low, 0.6756, 1e-4);
  EXPECT_EQ(always.high, 1);
  EXPECT_NEAR(estimate_mean(std::vector(8, 0.0), Measure::fraction).high, 0.3244, 1e-4);
}

}  // namespace
}  // namespace spokecity
