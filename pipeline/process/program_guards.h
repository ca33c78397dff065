#pragma once

#include <string_view>

namespace spokecity {

/// For a program's `main`, before any other thread starts; a library never calls it. From then on:
///
/// - SIGINT, SIGTERM and SIGHUP remove the staged files before they end the program.
/// - A write past the limit on a file's size fails, rather than ending the program.
/// - No file can take the descriptor of a standard stream that was closed.
void guard_program();

/// Prints as much as it can. A full disk, a closed stream or a pipe with no reader ends nothing.
void print_to_stderr(std::string_view text);

}  // namespace spokecity
