#include <gmock/gmock.h>

#include "tests/support/data_files.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

TEST(Layers, TheBuildRefusesALibraryThatIncludesAnother) {
  const ScratchFolder folder;
  folder.write("pipeline/fine.cpp", "#include \"planner/plan.h\"\n");
  const std::string check =
      "cmake -DROOT=\"$PWD\" -P " + shell_word(source_path("cmake/check_includes.cmake"));
  EXPECT_EQ(run_in(folder, check).status, 0);
  folder.write("sim/bad.cpp", "#include \"planner/plan.h\"\n");
  EXPECT_THAT(run_in(folder, check).err, HasSubstr("sim/bad.cpp includes planner/plan.h"));
  folder.write("viewer/bad.cpp", "#include \"app/cli/command.h\"\n");
  EXPECT_THAT(run_in(folder, check).err, HasSubstr("viewer/bad.cpp includes app/cli/command.h"));
}

TEST(Layers, NoLibraryNamesAFlagPrintsOrAsksForAnExit) {
  const ScratchFolder folder;
  const auto lines_in = [&](const std::string& folders) {
    return run_in(
               folder,
               "cd " + shell_word(source_path("")) +
                   R"( && grep -rnE '".*[ "]--[a-z]{2}|^[^/]*\b(print|printf|puts|exit)\(|std::c(out|err)' )" +
                   folders +
                   " | grep -vE 'pdal|--writers[.]gdal|xmllint'")  // Other programs' flags.
        .out;
  };
  EXPECT_EQ(lines_in("world citygen planner sim formats figures pipeline api python/bindings"), "");
  EXPECT_NE(lines_in("app"), "");
}

}  // namespace
}  // namespace spokecity
