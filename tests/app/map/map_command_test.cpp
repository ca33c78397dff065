#include <gmock/gmock.h>

#include "tests/app/command_test.h"
#include "tests/support/data_files.h"

namespace spokecity {
namespace {

using testing::HasSubstr;
using MapCommandLine = CommandTest;

TEST_F(MapCommandLine, AMapIsWrittenInEachFormatWithPathsAndTracks) {
  const std::string city = shell_word(source_path("data/crossroads.cit"));
  folder.write("route.csv", "east,north,up\n-50,-50,30\n60,40,30\n");
  folder.write("tracks.csv", "time,id,kind,east,north\n1,1,bus,20,0\n0,1,bus,0,0\n");
  report("map " + city + " --path route.csv --tracks tracks.csv --hide roads -o map.svg");
  EXPECT_THAT(folder.read("map.svg"), testing::AllOf(HasSubstr(">route<"), HasSubstr(">Bus<"),
                                                     testing::Not(HasSubstr("class=\"roads\""))));
  EXPECT_EQ(run_in(folder, "xmllint --noout map.svg").status, 0);
  EXPECT_EQ(report("map " + city + " --width 515 -o map.PNG")["width"], 515);
  EXPECT_EQ(folder.read("map.PNG").substr(16, 4), std::string("\0\0\2\3", 4));
  report("map " + city + " --layers roads,scale -o map.pdf");
  EXPECT_EQ(folder.read("map.pdf").substr(0, 5), "%PDF-");

  folder.write("tracks.csv", "time,id,kind,east,north\n0,1,tram,0,0\n");
  expect_refused("map " + city + " --tracks tracks.csv -o map.svg", "tracks.csv:2: kind \"tram\"");
  expect_refused("map " + city + " -o map.gif", ".svg, .png or .pdf");
  expect_refused("map " + city + " --hide contour -o map.svg", "did you mean contours?");
  expect_refused("map " + city + " --window 5,5,0,0 -o map.svg", "--window");
  expect_refused("map " + city + " --width 99999 -o map.png", "--width is 99999");
}

TEST_F(MapCommandLine, ATerrainFileIsDrawnAlone) {
  // 60 by 40 pixels of 10 m, rising 5 m a pixel to the east, with no data in the north-west.
  std::string grid = "ncols 60\nnrows 40\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value -9\n";
  for (int row = 0; row < 40; ++row) {
    for (int column = 0; column < 60; ++column) {
      grid += std::to_string(row < 15 && column < 20 ? -9 : 102 + 5 * column) + " ";
    }
    grid += "\n";
  }
  folder.write("slope.asc", grid);
  const std::string map = "map slope.asc --pixel-size 10 ";
  const nlohmann::json whole = report(map + "--sea-level 120 -o map.svg");
  const std::array edges{-300, -200, 300, 200};
  for (std::size_t i = 0; i < edges.size(); ++i) EXPECT_NEAR(whole["window"][i], edges[i], 2);
  EXPECT_THAT(folder.read("map.svg"),
              testing::AllOf(HasSubstr(">100 to 150 m<"), HasSubstr(">350 to 400 m<"),
                             HasSubstr(">No data<"), HasSubstr(">Water<")));

  report(map + "--layers land,contours --width 600 -o map.png");
  const auto pixel = [&](const std::string& place) {
    return run_in(folder, "gdallocationinfo -valonly map.png " + place).out;
  };
  EXPECT_EQ(pixel("100 70"), "255\n255\n255\n");
  EXPECT_GT(std::stoi(pixel("20 300")), std::stoi(pixel("580 300")) + 30);

  report(map + "--window 0,0,100,100 -o map.svg");
  EXPECT_THAT(folder.read("map.svg"), testing::Not(HasSubstr("No data")));
  expect_refused(map + "--window 900,0,990,90 -o map.svg", "no heights there");
  expect_refused(map + "--terrain hills -o map.svg", "cannot be joined");

  // A city is known by what it holds, whatever its name.
  folder.write("run-0.1", "\n<city size-east='300' size-north='200'/>");
  EXPECT_NEAR(report("map run-0.1 -o map.svg")["window"][2], 150, 1);
}

}  // namespace
}  // namespace spokecity
