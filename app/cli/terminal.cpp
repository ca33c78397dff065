#include "app/cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>

#include "pipeline/options/option.h"
#include "pipeline/process/program_guards.h"
#include "world/base/stopwatch.h"

namespace spokecity {

std::string spell_as_flag(std::string_view option) {
  return "--" + key_of(option);
}

void print_warnings(const Warnings& warnings) {
  for (const Message& warning : warnings) {
    print_to_stderr(fmt::format("spokecity: note: {}\n", warning.text(spell_as_flag)));
  }
}

Progress progress_line(std::string label) {
  return [label = std::move(label), stopwatch = Stopwatch(), terminal = isatty(STDERR_FILENO) != 0,
          next = 1.0, shown = false](double fraction) mutable {
    const double elapsed = stopwatch.seconds();
    const bool done = fraction >= 1;
    if (done ? !shown : (elapsed < next || fraction <= 0)) return;
    next = elapsed + (terminal ? 0.25 : 5);
    shown = !done;
    const long seconds = std::lround(done ? elapsed : elapsed * (1 - fraction) / fraction);
    print_to_stderr(fmt::format("{}{}: {:3.0f}%, {}:{:02} {}{}", terminal ? "\r\033[K" : "", label,
                                std::floor(100 * fraction), seconds / 60, seconds % 60,
                                done ? "in all" : "left", terminal && !done ? "" : "\n"));
  };
}

}  // namespace spokecity
