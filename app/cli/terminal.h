#pragma once

#include <string>

#include "world/base/progress.h"

// What commands say on stderr while they work.
namespace spokecity {

/// "block_size" is `--block-size`.
std::string spell_as_flag(std::string_view option);

void print_warnings(const Warnings& warnings);

/// Shows the share done and the time left: on one line at a terminal, a line every few seconds in a
/// log, and nothing for a job that is over within a second.
Progress progress_line(std::string label);

}  // namespace spokecity
