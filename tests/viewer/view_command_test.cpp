#include <gmock/gmock.h>

#include <map>

#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;
using testing::Not;

class ViewCommandLine : public testing::Test {
 protected:
  void SetUp() override {
    folder.write("one.cit", R"(<city size-east="200" size-north="200">
        <building center-east="0" center-north="0" width="20" depth="20" height="30"/></city>)");
  }

  ChildOutcome view(const std::string& flags) const {
    return run_in(folder, "env -u DISPLAY -u WAYLAND_DISPLAY spokecity view " + flags);
  }

  ScratchFolder folder;
};

TEST_F(ViewCommandLine, ScreenshotNeedsNoDisplayAndFollowsTheFlight) {
  folder.write("flight.csv",
               "time,east,north,up,roll,pitch,heading\n0,0,-90,20,0,0,0\n10,0,-30,20,20,0,0\n");
  const std::string flags = "one.cit --flight flight.csv --size 64x48 --shadows off --camera ";
  const ChildOutcome chase = view(flags + "chase --screenshot chase.png");
  ASSERT_EQ(chase.status, 0) << chase.err;
  EXPECT_EQ(chase.err, "");
  EXPECT_THAT(run_in(folder, "gdalinfo chase.png").out, HasSubstr("Size is 64, 48"));
  ASSERT_EQ(view(flags + "chase --at 9 --screenshot later.png").status, 0);
  EXPECT_NE(folder.read("chase.png"), folder.read("later.png"));
}

TEST_F(ViewCommandLine, RefusesBadInputAndKeepsTheOldPicture) {
  folder.write("old.png", "old");
  folder.write("none.tgt", "<targets/>");
  const std::map<std::string, std::string> refusals{
      {"missing.cit", "missing.cit"},
      {"one.cit --size 0x10", "--size is \"0x10\""},
      {"one.cit --eye 1,2", "--eye is \"1,2\""},
      {"one.cit --eye -1,2,-3", "--eye's height is -3"},
      {"one.cit --eye 1,2,3 --camera orbit", "keep one"},
      {"one.cit --camera chase", "nothing to follow"},
      {"one.cit --camera chase --targets none.tgt", "none.tgt: it has no target"},
      {"one.cit --at -1", "--at is -1"},
      {"one.cit --path one.cit", "one.cit"}};
  for (const auto& [flags, message] : refusals) {
    const ChildOutcome outcome = view(flags + " --screenshot old.png");
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  EXPECT_EQ(folder.read("old.png"), "old");
  EXPECT_THAT(view("one.cit --screenshot old.bmp").err, HasSubstr(".png or .jpg"));
  EXPECT_THAT(view("one.cit --size 64x48").err, HasSubstr("add --screenshot"));
  EXPECT_THAT(view("one.cit").err, HasSubstr("no display"));
}

TEST_F(ViewCommandLine, ADryRunChecksValuesAndLooksForTheFiles) {
  EXPECT_EQ(view("one.cit --screenshot new.png --dry-run").status, 0);
  EXPECT_FALSE(exists(folder / "new.png"));
  const std::map<std::string, std::string> refusals{
      {"missing.cit", "missing.cit: no such file"},
      {"one.cit --flight missing.csv", "missing.csv: no such file"},
      {"one.cit --fov 0", "--fov is 0"},
      {"one.cit --origin 1", "--origin is \"1\""}};
  for (const auto& [flags, message] : refusals) {
    const ChildOutcome outcome = view(flags + " --dry-run");
    EXPECT_EQ(outcome.status, 2) << flags;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST_F(ViewCommandLine, OtherCommandsLoadNeitherQtNorOpenSceneGraph) {
  const std::string libraries = run_in(folder, "ldd \"$(command -v spokecity)\"").out;
  EXPECT_THAT(libraries, HasSubstr("libgdal"));
  EXPECT_THAT(libraries, Not(HasSubstr("libQt")));
  EXPECT_THAT(libraries, Not(HasSubstr("libosg")));
}

TEST_F(ViewCommandLine, SaysSoWhereTheViewerWasNotBuilt) {
  const ChildOutcome outcome =
      run_in(folder, "cp \"$(command -v spokecity)\" . && ./spokecity view");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("this build has no viewer"));
}

}  // namespace
}  // namespace spokecity
