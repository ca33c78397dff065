#include <gmock/gmock.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "formats/files/file_io.h"
#include "formats/files/staged_folder.h"
#include "formats/files/staged_set.h"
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

TEST(StagedSet, PutsAllInPlaceOrNone) {
  const ScratchFolder folder;
  const auto write_set = [&](const std::string& text, const std::function<void()>& meanwhile) {
    StagedSet outer;
    write_file(folder / "first", text);
    {
      StagedSet inner;
      StagedFolder pictures(folder / "pictures");
      pictures.write("one", text);
      pictures.commit();
      write_file(folder / ("new-" + text), text);
      inner.commit();
    }
    write_file(folder / "last", text);
    meanwhile();
    outer.commit();
  };
  const auto contents = [&] { return run_in(folder, "ls -A; cat first pictures/one").out; };
  write_set("a", [&] { EXPECT_EQ(run_in(folder, "ls").out, ""); });
  const std::string before = "first\nlast\nnew-a\npictures\naa";
  EXPECT_EQ(contents(), before);

  EXPECT_EQ(refusal_of([&] { write_set("b", [] { throw InputError("stop"); }); }), "stop");
  EXPECT_EQ(contents(), before);

  // The last rename fails, after the others have been made.
  const auto block_last = [&] { run_in(folder, "rm last; mkdir last; echo mine >last/work"); };
  EXPECT_THAT(refusal_of([&] { write_set("c", block_last); }), HasSubstr("last: cannot write it"));
  EXPECT_EQ(contents(), before);
  EXPECT_EQ(folder.read("last/work"), "mine\n");

  remove_all(folder / "last");
  write_set("d", [] {});
  EXPECT_EQ(contents(), "first\nlast\nnew-a\nnew-d\npictures\ndd");
}

TEST(StagedFile, WhatAKilledProcessLeftIsRemovedAndNothingElse) {
  const ScratchFolder folder;
  const StagedPath live(folder.path());
  folder.write(live.path().filename(), "");
  const pid_t child = fork();
  if (child == 0) {
    StagedFile file(folder / "a.txt");
    file.finish();
    const StagedFolder pictures(folder / "pictures");
    pictures.write("one", "1");
    raise(SIGKILL);
  }
  waitpid(child, nullptr, 0);
  run_in(folder, "touch .staged-1-2-3.tif; touch -d '2 days ago' .staged-1-2-4.tif .staged-notes");
  EXPECT_EQ(run_in(folder, "ls -A | wc -l").out, "6\n");

  write_file(folder / "b.txt", "");
  EXPECT_EQ(run_in(folder, "ls -A | wc -l").out, "4\n");
  for (const auto& kept : {live.path(), folder / ".staged-1-2-3.tif", folder / ".staged-notes"}) {
    EXPECT_TRUE(exists(kept)) << kept;
  }
}

}  // namespace
}  // namespace spokecity
