#pragma once

#include <memory>

#include "pipeline/options/option_table.h"
#include "pipeline/reports/report.h"

// A command is a table of options and a job. CLI11, which is slow to compile, turns the table into
// flags in one file.
namespace spokecity {

inline constexpr int exit_done = 0;
inline constexpr int exit_no_answer = 1;
inline constexpr int exit_bad_input = 2;

class Command {
 public:
  virtual ~Command() = default;

  /// Bound to the command's own members.
  virtual OptionTable options() = 0;

  /// Throws the InputError that `run` would for a bad value, without the city. It is called
  /// before `run`, and `--dry-run` stops after it.
  virtual void check() {}

  /// Returns the exit status. Throws InputError for bad input.
  virtual int run() = 0;

  Settings typed;  ///< The flags as they were typed.
  bool json = false;
  Warnings warnings;  ///< Shown before any progress, result or error that follows them.

  void show_warnings();

 protected:
  Progress progress(std::string label);
  void print(const Report& report);

  /// Says on stderr why there is no answer, and returns the exit status for that.
  int no_answer(const Message& why);
};

struct CommandInfo {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  ///< Whole command lines.
  bool has_report = true;             ///< And so `--json`.
};

/// Returns true, so that a command's file can register it as the program starts.
bool register_command(CommandInfo info, std::function<std::unique_ptr<Command>()> make);

template <typename Kind>
bool register_command(CommandInfo info) {
  return register_command(std::move(info), [] { return std::make_unique<Kind>(); });
}

std::unique_ptr<Command> make_command(const std::string& name);

/// `-o`, which is required.
Option output_option(std::filesystem::path& path, const ValueForm<std::filesystem::path>& form,
                     std::string help);
Option output_option(std::filesystem::path& path, std::string form, std::string help);

/// Runs the registered command that the arguments name, and returns the exit status. Any failure
/// becomes one message on stderr.
int run_command_line(int argc, const char* const* argv);

}  // namespace spokecity
