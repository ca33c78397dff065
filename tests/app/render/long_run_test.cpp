#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class LongRun : public testing::Test {
 protected:
  LongRun() {
    write_town(30);
    folder.write("life.tgt",
                 R"(<targets><target center-east="0" center-north="-30" height="9" radius="6">
        <move-mode type="straight" velocity-east="1" velocity-north="0"/></target></targets>)");
  }

  void write_town(double height) const {
    City city{.size = {100, 100}, .buildings = {box_building(1, {0, 0}, 20, 30, height)}};
    write_world({city, flat_terrain(city.bounds())}, folder / "town.cit");
  }

  static std::string render_line(const std::string& flags) {
    return "spokecity render town.cit --targets life.tgt --size 48x36 --flow --noise 2 --stereo 1 "
           "--randomize each-frame " +
           flags;
  }
  ChildOutcome render(const std::string& flags) const { return run_in(folder, render_line(flags)); }
  std::string differences() const { return run_in(folder, "diff -rq whole out 2>&1").out; }

  ScratchFolder folder;
};

TEST_F(LongRun, ResumingAfterAKillGivesTheBytesOfAnUnbrokenRun) {
  ASSERT_EQ(render("--frames 150 -o whole").status, 0);
  run_in(folder,
         render_line("--frames 150 -o out") +
             " & while kill -0 $! && ! grep -qs :30,.time out/frames.jsonl; do sleep 0.002; done; "
             "kill -9 $!; wait");
  // The worst that a kill may leave, and a lost file too.
  if (folder.read("out/dataset.json").find("\"complete\": false") != std::string::npos) {
    run_in(folder,
           "printf '{\"ind' >> out/frames.jsonl; printf cx >> out/.unfinished/journal; "
           "touch out/rgb/.staged-1-1.png; rm out/depth/000009.npy");
  }
  const ChildOutcome resumed = render("--frames 150 -o out --resume --json");
  ASSERT_EQ(resumed.status, 0) << resumed.err;
  EXPECT_THAT(resumed.out, testing::Not(HasSubstr("\"frames_rendered\": 150")));
  EXPECT_EQ(differences(), "");

  EXPECT_THAT(render("--frames 150 -o out --resume --json").out,
              HasSubstr("\"frames_rendered\": 0"));
  EXPECT_EQ(differences(), "");
}

TEST_F(LongRun, AFailedWriteIsAClearErrorAndLeavesFinishedFramesWhole) {
  // A limit on a file's size stands in for a full disk. The journal reaches it part of the way.
  const std::string flags = "--frames 40 --size 48x8 --camera orbit";
  const std::string line = "spokecity render town.cit " + flags;
  // oneTBB never frees the frames that wait in a pipeline when it is cancelled.
  const ChildOutcome full =
      run_in(folder, "trap '' XFSZ; ASAN_OPTIONS=detect_leaks=0 prlimit --fsize=400000 " + line +
                         " -o out");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("cannot write it"));
  const auto finished = std::ranges::count(folder.read("out/frames.jsonl"), '\n');
  ASSERT_GT(finished, 0);
  EXPECT_THAT(full.err, HasSubstr(fmt::format("--resume: {} of 40 frames are finished", finished)));
  EXPECT_THAT(folder.read("out/dataset.json"), HasSubstr("\"complete\": false"));

  ASSERT_EQ(run_in(folder, line + " -o whole").status, 0);
  EXPECT_THAT(folder.read("whole/frames.jsonl"),
              testing::StartsWith(folder.read("out/frames.jsonl")));
  EXPECT_EQ(run_in(folder, "for f in out/rgb/* out/depth/*; do cmp $f whole/${f#out/}; done").out,
            "");
  EXPECT_EQ(run_in(folder, line + " -o out --resume").status, 0);
  EXPECT_EQ(differences(), "");
}

TEST_F(LongRun, AFolderThatHoldsSomethingElseIsLeftAlone) {
  run_in(folder, "mkdir -p out/rgb; echo mine > out/rgb/000000.png; echo '{}' > out/dataset.json");
  for (const std::string flag : {"", " --resume", " --overwrite"}) {
    const ChildOutcome outcome = render("--frames 2 -o out" + flag);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("is not a dataset; give a new or empty folder"));
  }
  EXPECT_EQ(folder.read("out/rgb/000000.png"), "mine\n");
  EXPECT_THAT(render("-o out/dataset.json").err, HasSubstr("this is a file"));
}

TEST_F(LongRun, ADatasetIsReplacedOnlyOnRequestAndResumedOnlyUnchanged) {
  ASSERT_EQ(render("--frames 4 --lidar -o out").status, 0);
  EXPECT_THAT(render("--frames 2 -o out").err, HasSubstr("already holds a dataset"));
  EXPECT_THAT(render("--frames 4 --lidar --seed 2 -o out --resume").err,
              HasSubstr(R"(its seed was "1" and is now "2")"));
  EXPECT_THAT(run_in(folder, "flock out " + render_line("--frames 2 -o out --overwrite")).err,
              HasSubstr("another run is writing there"));
  write_town(31);
  EXPECT_THAT(render("--frames 4 --lidar -o out --resume").err, HasSubstr("has changed"));

  folder.write("out/rgb/notes.txt", "mine");
  ASSERT_EQ(render("--frames 2 -o out --overwrite").status, 0);
  ASSERT_EQ(run_in(folder, "taskset -c $(taskset -cp $$ | grep -oE '[0-9]+$') " +
                               render_line("--frames 2 -o whole"))
                .status,
            0);
  EXPECT_EQ(differences(), "Only in out/rgb: notes.txt\n");
}

TEST_F(LongRun, AChangedTargetFileIsNotResumed) {
  ASSERT_EQ(render("--frames 2 -o out").status, 0);
  run_in(folder, "sed -i s/-30/-31/ life.tgt");
  EXPECT_THAT(render("--frames 2 -o out --resume").err, HasSubstr("has changed"));
}

TEST_F(LongRun, ABuriedCameraIsReported) {
  folder.write("poses.csv", "east,north,up,heading\n0,-40,5,0\n0,0,5,0\n");
  const ChildOutcome outcome = render("--camera poses.csv -o out");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("in frame 1 the camera is inside building 1"));
}

}  // namespace
}  // namespace spokecity
