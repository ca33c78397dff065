#include "world/base/message.h"

#include <algorithm>

namespace spokecity {
namespace {

// No path and no argument of a program can hold a null character.
constexpr std::string_view option_start("\0@", 2);
constexpr char option_end = '\0';

}  // namespace

std::string spell_as_keyword(std::string_view option) {
  return fmt::format("`{}`", option);
}

Message Message::option(std::string_view name) {
  return std::string(option_start).append(name) + option_end;
}

std::string Message::mark_options(std::string_view literal) {
  std::string marked;
  for (std::size_t at = literal.find('@'); at != std::string_view::npos; at = literal.find('@')) {
    const std::size_t end =
        std::min(literal.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at + 1), literal.size());
    marked.append(literal.substr(0, at))
        .append(option(literal.substr(at + 1, end - at - 1)).marked_);
    literal.remove_prefix(end);
  }
  return marked.append(literal);
}

std::string Message::text(const Spelling& spell) const {
  std::string spelt;
  std::string_view rest = marked_;
  while (true) {
    const std::size_t start = rest.find(option_start);
    const std::size_t end =
        start == std::string_view::npos ? start : rest.find(option_end, start + 1);
    if (end == std::string_view::npos) return spelt.append(rest);
    const std::size_t name = start + option_start.size();
    spelt.append(rest.substr(0, start)).append(spell(rest.substr(name, end - name)));
    rest.remove_prefix(end + 1);
  }
}

std::vector<std::string> Message::options() const {
  std::vector<std::string> names;
  text([&](std::string_view name) { return names.emplace_back(name); });
  return names;
}

}  // namespace spokecity
