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

}  // namespace
}  // namespace spokecity
