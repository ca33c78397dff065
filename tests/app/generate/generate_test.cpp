#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(Generate, TheRecordedOptionsMakeTheSameBytesAgain) {
  for (const char* flags : {"--rings 2 --offset -300,120.5", "--style classic",
                            "--layout tensor --field radial:0,0,300 --field grid:200,0,400,-20",
                            "--layout voronoi --walls yes"}) {
    const ScratchFolder folder;
    const ChildOutcome first = run_in(
        folder,
        fmt::format(
            "mkdir a b && spokecity generate --seed 5 --size 900x700 {} -o a/town.cit --json",
            flags));
    ASSERT_EQ(first.status, 0) << first.err;
    const World world = read_world(folder / "a/town.cit");
    EXPECT_THAT(first.out, testing::ContainsRegex(
                               fmt::format(R"("buildings": ?{},)", world.city.buildings.size())));
    for (const Building& building : world.city.buildings) ASSERT_NE(building.body.texture, "");

    std::string again = "spokecity generate -o b/town.cit";
    for (const auto& [name, value] : world.city.generator)
      again += fmt::format(" --{} {}", name, shell_word(value));
    const ChildOutcome second = run_in(folder, again);
    EXPECT_EQ(second.err, "");
    EXPECT_TRUE(folder.read("a/town.cit") == folder.read("b/town.cit")) << flags;
    EXPECT_TRUE(folder.read("a/town.terrain.tif") == folder.read("b/town.terrain.tif")) << flags;
  }
}

TEST(Generate, TheOffsetMovesTheWholeCity) {
  const ScratchFolder folder;
  const std::string command = "spokecity generate --size 500 --terrain flat";
  ASSERT_EQ(
      run_in(folder, command + " -o a.cit && " + command + " --offset 3000,-2000 -o b.cit").status,
      0);
  const World here = read_world(folder / "a.cit");
  const World there = read_world(folder / "b.cit");
  EXPECT_TRUE(there.terrain.bounds().contains(there.city.bounds()));
  ASSERT_EQ(here.city.roads.size(), there.city.roads.size());
  for (std::size_t i = 0; i < here.city.roads.size(); ++i) {
    EXPECT_LT(
        (there.city.roads[i].points[0] - here.city.roads[i].points[0] - Vec2(3000, -2000)).norm(),
        0.002);
  }
  EXPECT_TRUE(grown(there.city.bounds(), 1e-6).contains(extent_of(there.city)));
}

TEST(Generate, RefusesImpossibleOptionsAndKeepsTheOldFile) {
  const ScratchFolder folder;
  folder.write("town.cit", "old");
  folder.write("empty.txt", "# Nothing yet.\n");
  for (const auto& [flags, words] : std::vector<std::pair<std::string, std::string>>{
           {"--size 0x500", "--size is 0"},
           {"--size 2km", "2000x1500"},
           {"--size 25000 --block-size 20", "larger blocks"},
           {"--block-size -4", "--block-size is -4"},
           {"--max-height 2", "from 8 to 1000"},
           {"--height-decay 0", "--height-decay is 0"},
           {"--rings 400", "from 0 to 19"},
           {"--style classic --rings 2", "--style varied"},
           {"--walls yes", "--layout voronoi"},
           {"--layout tensor --field grid:1,2,3", "DEGREES"},
           {"--layout tensor --field radial:90000,0,100", "does not reach"},
           {"--layout voronoi --waterline 2", "from 0 to 0.6"},
           {"--textures empty.txt", "lists no texture"},
           {"--textures none.txt", "none.txt"}}) {
    const ChildOutcome outcome = run_in(folder, "spokecity generate -o town.cit " + flags);
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(words));
  }
  EXPECT_EQ(folder.read("town.cit"), "old");
}

TEST(Generate, AddsNoWaterToRealGroundUnlessAsked) {
  const ScratchFolder folder;
  ASSERT_EQ(run_in(folder,
                   "spokecity generate --size 700 -o hills.cit && spokecity generate --size 600 "
                   "--layout tensor --terrain hills.terrain.tif -o town.cit")
                .status,
            0);
  EXPECT_TRUE(read_world(folder / "town.cit").city.waters.empty());
}

TEST(Generate, ReadsNamesInAnyLetterCase) {
  const ScratchFolder folder;
  const ChildOutcome outcome =
      run_in(folder,
             "spokecity generate --size 500 --layout Tensor --terrain Flat --walls No -o town.cit");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("--walls has no effect"));
  EXPECT_FALSE(read_city(folder / "town.cit").city.waters.empty());
}

TEST(Generate, RefusesAnUnwritableOutputBeforeItReadsTheGround) {
  const ScratchFolder folder;
  const ChildOutcome outcome =
      run_in(folder, "spokecity generate --terrain gone.tif -o nowhere/town.cit");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("nowhere"));
}

TEST(Generate, BuildsInMissoulasValley) {
  const auto ground = shared_data("dem/missoula_utm11n.tif");
  if (!ground) GTEST_SKIP() << no_shared_data;
  const ScratchFolder folder;
  const ChildOutcome outcome =
      run_in(folder, "spokecity generate --seed 7 --origin 46.872,-113.994 -o town.cit --terrain " +
                         shell_word(ground->string()));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const World world = read_world(folder / "town.cit");
  EXPECT_NEAR(world.terrain.height_at({0, 0}), 979, 3);
  EXPECT_GT(world.city.buildings.size(), 3000U);
}

}  // namespace
}  // namespace spokecity
