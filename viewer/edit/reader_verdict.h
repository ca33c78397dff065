#pragma once

#include "world/base/input_error.h"

namespace spokecity {

/// Calls `read`, which parses text that was never a file. The file and line that start a refusal
/// would mean nothing to a user, so they are taken off it.
template <typename Read>
auto reader_verdict(Read read) {
  try {
    return read();
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    const std::size_t colon = message.find(": ");
    throw InputError("{}", colon == std::string_view::npos ? message : message.substr(colon + 2));
  }
}

}  // namespace spokecity
