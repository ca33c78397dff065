#include <fmt/format.h>

#include <csignal>

#include "tests/app/command_test.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class LostWork : public CommandTest {
 protected:
  void SetUp() override { report("generate --seed 2 --size 300 -o town.cit"); }

  std::string listing() const { return run_in(folder, "ls -A; cksum *").out; }
};

TEST_F(LostWork, ACopyOfACityNoticesThatItsGroundWasReplaced) {
  run_in(folder, "cp town.cit keep.cit");
  report("generate --seed 2 --size 300 --max-height 40 -o town.cit");
  EXPECT_EQ(run_in(folder, "spokecity info keep.cit").err, "");
  report("generate --seed 1 --size 300 -o town.cit");
  EXPECT_THAT(run_in(folder, "spokecity info keep.cit").err,
              HasSubstr("keep.cit: its ground, town.terrain.tif, has been replaced"));
  EXPECT_EQ(run_in(folder, "spokecity info town.cit").err, "");
  EXPECT_EQ(run_in(folder, "sed -i '/terrain checksum/d' keep.cit; spokecity info keep.cit").err,
            "");
}

TEST_F(LostWork, AFileThatCannotGrowIsNamedWithTheCauseAndNothingChanges) {
  report("terrain --size 600 --resolution 4 -o land.tif --flow flow.tif");
  const std::string before = listing();
  for (const auto& [line, file] :
       {std::pair("generate --size 300 -o town.cit", "town.terrain.tif"),
        {"heightmap town.cit --resolution 1 -o map.tif", "map.tif"},
        {"terrain --seed 2 --size 600 --resolution 4 -o land.tif --flow flow.tif", "land.tif"}}) {
    const ChildOutcome outcome = run_in(folder, fmt::format("ulimit -f 16; spokecity {}", line));
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, HasSubstr(fmt::format("{}: cannot write it (File too large)", file)));
    EXPECT_EQ(listing(), before) << line;
  }
}

TEST_F(LostWork, AnUnwritableStderrEndsNothing) {
  // The last is a pipe that nobody reads.
  for (const char* stream : {"2>&-", "2>/dev/full", "2>&8"}) {
    const auto run = [&](const std::string& line) {
      return run_in(folder, fmt::format("mkfifo pipe; exec 7<>pipe 8>pipe 7<&-; rm pipe; "
                                        "spokecity {} {}",
                                        line, stream))
          .status;
    };
    EXPECT_EQ(run("info nope.cit"), 2) << stream;
    EXPECT_EQ(run("info town.cit --sea-level -5"), 0) << stream;
  }
  EXPECT_EQ(run_in(folder, "spokecity info town.cit >&-").status, 2);
}

TEST_F(LostWork, AnInterruptLeavesNoStagedFile) {
  report("traffic town.cit --cars 9 --buses 0 --pedestrians 0 -o far.tgt");
  const std::string before = listing();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    for (const char* line :
         {"export town.cit --format sdf -o gazebo",
          "targets far.tgt --city town.cit --duration 9000 --rate 100 -o t.csv"}) {
      const ChildOutcome outcome = run_in(
          folder, fmt::format("env --default-signal spokecity {} & "
                              "until ls -A | grep -q '^[.]staged' || ! kill -0 $!; do :; done; "
                              "kill -{} $!; wait $!",
                              line, signal));
      EXPECT_EQ(outcome.status, 128 + signal) << line << outcome.err;
      EXPECT_EQ(listing(), before) << line;
    }
  }
}

}  // namespace
}  // namespace spokecity
