#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/city/city_file.h"
#include "tests/app/command_test.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

using LandCommands = CommandTest;

TEST_F(LandCommands, LandBringsItsSeaToACityAndToARegion) {
  const auto land = report(
      "terrain --seed 2 --size 4000x3000 --resolution 20 --origin 44,8 -o land.tif --flow "
      "flow.tif");
  EXPECT_EQ(land["columns"], 200);
  EXPECT_NEAR(land["sea_share"], 0.2, 0.03);
  EXPECT_FALSE(folder.read("flow.tif").empty());

  report(
      "generate --terrain land.tif --origin 44,8 --size 3800x2800 --style classic --block-size 300 "
      "-o town.cit");
  EXPECT_FALSE(read_city(folder / "town.cit").city.waters.empty());

  const std::string region =
      "region --terrain land.tif --town-size 400 --min-spacing 900 --max-spacing 1500 ";
  const auto made = report(region + "--towns 3 -o region.cit");
  EXPECT_EQ(made["towns"].size(), 3);
  EXPECT_NEAR(made["size"][0], 4000, 100);
  const std::string text = folder.read("region.cit");
  EXPECT_THAT(text, HasSubstr(" Sea\""));
  std::filesystem::create_directory(folder / "again");
  report(region + "--towns 3 --threads 1 -o again/region.cit");
  EXPECT_TRUE(folder.read("again/region.cit") == text);

  const auto map = report("map region.cit -o region.svg");
  const auto is_town = [](const nlohmann::json& label) { return label["kind"] == "town"; };
  EXPECT_EQ(std::ranges::count_if(map["labels"], is_town), 3);

  const ChildOutcome crowded = run_in(folder, "spokecity " + region + "--towns 60 -o region.cit");
  EXPECT_EQ(crowded.status, 1);
  EXPECT_THAT(crowded.err, testing::ContainsRegex("only [0-9]+ of the 60 towns fit"));
  EXPECT_TRUE(folder.read("region.cit") == text);
}

TEST_F(LandCommands, BadOptionsAreRefusedBeforeAnyWork) {
  expect_refused("terrain -o land.png", "end its name in .tif");
  expect_refused("terrain --sea 20 -o land.tif", "--sea is 20");
  expect_refused("terrain --size 20 -o land.tif", "--size is 20");
  expect_refused("terrain -o land.tif --flow ./land.tif", "two files");
  expect_refused("region --towns 0 -o r.cit", "--towns is 0");
  expect_refused("region --min-spacing 3000 --max-spacing 2000 -o r.cit", "give 3000 or more");
  expect_refused("region --terrain gone.tif -o r.cit", "gone.tif: no such file");
  expect_refused("region --textures gone.txt -o r.cit --dry-run", "gone.txt");
  expect_refused("region --imagery gone.png -o r.cit --dry-run", "gone.png");
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

}  // namespace
}  // namespace spokecity
