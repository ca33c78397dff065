#include <gmock/gmock.h>
#include <tbb/global_control.h>

#include "formats/targets/target_file.h"
#include "pipeline/export/export_world.h"
#include "tests/app/export/survey.h"
#include "tests/support/refusal.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

std::string listing_of(const ScratchFolder& folder) {
  return run_in(folder, "find . -type f | sort | xargs cksum; find . | sort").out;
}

TEST(ExportCommand, RefusesBadInputAndLeavesEverythingAsItWas) {
  const Survey survey;
  survey.folder.write("old.bt", "old");
  survey.folder.write("bad.plan", R"({"mission": {"plannedHomePosition": [1, "2"]}})");
  survey.folder.write("bad.txt", "QGC WPL 110\n0 1 0 16\n");
  survey.folder.write("far.txt", "QGC WPL 110\n0 1 0 16 0 0 0 0 47.5 -114 900 1\n");
  ASSERT_EQ(run_in(survey.folder, "mkdir mine && echo notes > mine/world.xml").status, 0);
  const std::string before = listing_of(survey.folder);
  for (const auto& [flags, message] : std::vector<std::pair<std::string, std::string>>{
           {"-o what", "what: its name does not tell the format; give --format gltf, obj"},
           {"-o old.bt --format voxel", "old.bt: that is a name for octomap"},
           {"-o old.bt --resolution 0.01", "give --resolution 0.08 or more"},
           {"-o old.bt --resolution 0", "--resolution is 0"},
           {"-o nowhere/a.glb", "there is no folder nowhere"},
           {"-o mine --format mjcf", "mine: this folder holds world.xml, which no export wrote"},
           {"-o two.tgt --format sdf", "two.tgt: this is a file"},
           {"-o . --format sdf", "the working folder cannot be replaced"},
           {"-o new --format sdf --launch 50,50", "--launch 50,50 is within 2 m of building 1"},
           {"-o new --format usd --launch 1e30,0", "far beyond the terrain's edge"},
           {"-o new --format usd --launch 1,1 --mission a.plan", "give one of them"},
           {"-o new --format usd --mission a.plan", "a.plan"},
           {"-o new --format usd --mission two.tgt", "two.tgt: a mission's name ends in .plan"},
           {"-o new --format usd --mission bad.plan", "bad.plan: this is not a QGroundControl"},
           {"-o new --format sdf --mission bad.txt", "bad.txt:2: an item is 12 numbers"},
           {"-o new --format sdf --mission far.txt", "the home of far.txt"},
           {"-o a.glb --targets two.tgt --duration 0", "--duration is 0"},
           {"-o a.glb --targets two.tgt --duration 80000 --rate 100", "a lower --rate"},
           {"-o a.glb --duration 5", "--targets"}}) {
    const ChildOutcome outcome = run_in(survey.folder, "spokecity export town.cit " + flags);
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(listing_of(survey.folder), before);
}

TEST(ExportCommand, ReportsThePadAndSaysWhatItLeavesOut) {
  const Survey survey;
  const ChildOutcome gazebo = run_in(
      survey.folder,
      "spokecity export town.cit --format sdf -o out/ --launch -120,30 --resolution 1 --json");
  EXPECT_THAT(gazebo.out, testing::ContainsRegex(R"("px4_model_pose": ?"-120,30,9[0-9.]+,0,0,0")"));
  EXPECT_THAT(gazebo.err, HasSubstr("--resolution has no effect on --format sdf"));
  const ChildOutcome grid =
      run_in(survey.folder, "spokecity export town.cit -o a.bt --targets two.tgt");
  EXPECT_EQ(grid.status, 0);
  EXPECT_THAT(grid.err, HasSubstr("the targets are left out"));
}

TEST(ExportWorld, GivesTheSameBytesOnAnyNumberOfThreads) {
  const Survey survey;
  Warnings warnings;
  ExportOptions options{.targets = read_targets(survey.folder / "two.tgt"), .duration = 1};
  std::vector<std::string> listings;
  for (const int threads : {1, 4}) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    const ScratchFolder folder;
    for (std::size_t format = 0; format < export_format_names.size(); ++format) {
      options.format = static_cast<ExportFormat>(format);
      export_world(survey.world, folder / export_format_names[format], options, warnings);
    }
    listings.push_back(listing_of(folder));
  }
  EXPECT_THAT(listings[0], HasSubstr("./sdf/world.sdf"));
  EXPECT_EQ(listings[0], listings[1]);
}

TEST(ExportWorld, CanBeCancelledAndRefusesMeshesTooBigToHold) {
  Survey survey;
  const ScratchFolder folder;
  Warnings warnings;
  EXPECT_THROW(export_world(survey.world, folder / "a", {ExportFormat::sdf}, warnings,
                            [](double) { throw std::runtime_error("cancelled"); }),
               std::runtime_error);
  survey.world.city.size = {100'000, 100'000};
  EXPECT_THAT(refusal_of([&] { export_world(survey.world, folder / "a.glb", {}, warnings); }),
              HasSubstr("million triangles"));
  EXPECT_TRUE(is_empty(folder.path()));
}

}  // namespace
}  // namespace spokecity
