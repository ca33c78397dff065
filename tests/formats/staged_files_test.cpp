#include <gmock/gmock.h>

#include "formats/files/file_io.h"
#include "formats/files/staged_folder.h"
#include "tests/support/refusal.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(StagedFile, LeavesTheOldFileAndNothingElseUntilCommitted) {
  const ScratchFolder folder;
  folder.write("a.txt", "old");
  {
    StagedFile file(folder / "a.txt");
    file.write("new");
    file.finish();
  }
  EXPECT_EQ(run_in(folder, "ls -A; cat a.txt").out, "a.txt\nold");
  write_file(folder / "a.txt", "new");
  EXPECT_EQ(run_in(folder, "ls -A; cat a.txt").out, "a.txt\nnew");
  EXPECT_THAT(refusal_of([&] { write_file(folder / "no/a.txt", ""); }), HasSubstr("no folder"));
}

TEST(StagedFolder, ReplacesOnlyItsOwnFilesAndOnlyOnCommit) {
  const ScratchFolder scratch;
  const auto stage = [&](const char* name, bool commit) {
    StagedFolder folder(scratch / "out");
    folder.write(std::filesystem::path("sub") / name, "12345");
    return commit ? folder.commit() : 0;
  };
  EXPECT_EQ(stage("first", true), 5U);
  const std::string first = run_in(scratch, "find . | sort").out;
  stage("second", false);
  EXPECT_EQ(run_in(scratch, "find . | sort").out, first);

  stage("second", true);
  EXPECT_EQ(scratch.read("out/sub/first") + scratch.read("out/sub/second"), "12345");
  EXPECT_FALSE(exists(scratch / "out/sub/first"));

  StagedFolder late(scratch / "out");
  scratch.write("out/sub/robot.xml", "mine");
  EXPECT_THAT(refusal_of([&] { late.commit(); }), HasSubstr("holds sub/robot.xml"));
  EXPECT_EQ(scratch.read("out/sub/robot.xml"), "mine");
}

}  // namespace
}  // namespace spokecity
