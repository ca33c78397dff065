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
}

}  // namespace
}  // namespace spokecity
