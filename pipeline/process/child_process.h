#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace spokecity {

struct ChildOutcome {
  int status = 0;  ///< 128 plus the signal if it was killed.
  int signal = 0;  ///< The one that killed it, or 0.
  std::string out;
  std::string err;
};

/// The file of the running program.
std::filesystem::path own_program();

/// Runs a program, found on the PATH, in a folder and with no shell, and waits for it. It is killed
/// if this process dies. A program that cannot be started has status 127. Thread-safe.
ChildOutcome run_child(const std::vector<std::string>& words,
                       const std::filesystem::path& folder = ".");

/// Replaces this process with a program. Throws std::system_error if it cannot.
[[noreturn]] void become_program(const std::vector<std::string>& words);

/// As one word of shell, or one line of words, quoted where that is needed.
std::string shell_word(const std::string& text);
std::string shell_line(const std::vector<std::string>& words);

}  // namespace spokecity
