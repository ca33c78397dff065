#pragma once

#include <array>
#include <string>
#include <string_view>

namespace spokecity {

/// Feeds any bytes to one reader. It returns whether they were accepted; a crash or an exception
/// that leaves it is a finding, and so is a file that does not survive being written and read
/// again.
struct FuzzHarness {
  std::string_view name;  ///< Of its folder in corpus/.
  bool (*run)(const std::string& bytes);
};

extern const std::array<FuzzHarness, 6> fuzz_harnesses;

}  // namespace spokecity
