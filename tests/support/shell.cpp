#include "tests/support/shell.h"

namespace spokecity {

ChildOutcome run_in(const ScratchFolder& folder, const std::string& line) {
  const std::string programs = shell_word(own_program().parent_path());
  return run_child({"sh", "-c", "export PATH=" + programs + ":\"$PATH\"\n" + line}, folder.path());
}

}  // namespace spokecity
