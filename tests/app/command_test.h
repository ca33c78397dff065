#pragma once

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/shell.h"

namespace spokecity {

/// A folder to run `spokecity` in. A line is what follows the program's name.
class CommandTest : public testing::Test {
 protected:
  nlohmann::json report(const std::string& line) const {
    const ChildOutcome outcome = run_in(folder, "spokecity " + line + " --json");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  void expect_refused(const std::string& line, const std::string& message) const {
    const ChildOutcome outcome = run_in(folder, "spokecity " + line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_THAT(outcome.err, testing::HasSubstr(message)) << line;
  }

  ScratchFolder folder;
};

}  // namespace spokecity
