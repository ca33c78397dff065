#pragma once

#include <ostream>
#include <string>

#include "app/cli/terminal.h"
#include "world/base/input_error.h"

namespace spokecity {

/// The message of the InputError that `action` throws, as the command line shows it, or "accepted"
/// if it throws none.
template <typename Action>
std::string refusal_of(Action&& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.message().text(spell_as_flag);
  }
  return "accepted";
}

inline void PrintTo(const Message& message, std::ostream* out) {
  *out << message.text();
}

/// As the command line shows them.
inline std::vector<std::string> shown(const Warnings& warnings) {
  std::vector<std::string> texts;
  for (const Message& warning : warnings) texts.push_back(warning.text(spell_as_flag));
  return texts;
}

}  // namespace spokecity
