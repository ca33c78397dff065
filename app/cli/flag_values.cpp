#include <fmt/format.h>

#include <limits>

#include "app/cli/command.h"

namespace spokecity {
namespace {

std::vector<double> parse_point(std::string_view flag, std::string_view text, std::size_t count) {
  const auto numbers = parse_numbers(text);
  if (!numbers || numbers->size() != count) {
    throw InputError("{} is \"{}\"; give {} numbers with commas between them, as in {}", flag, text,
                     count, count == 2 ? "-40,25.5" : "-400,250.5,30");
  }
  return *numbers;
}

}  // namespace

void parse_value(std::string_view flag, std::string_view text, double& value) {
  const auto number = parse_number(text);
  if (!number) throw InputError("{} is \"{}\"; {}", flag, text, number_advice(text));
  value = *number;
}

void parse_value(std::string_view flag, std::string_view text, int& value) {
  const auto number = parse_number(text);
  if (!number || *number != std::floor(*number)) {
    throw InputError("{} is \"{}\"; give a whole number", flag, text);
  }
  if (std::abs(*number) > std::numeric_limits<int>::max()) {
    throw InputError("{} is \"{}\"; give a smaller number", flag, text);
  }
  value = static_cast<int>(*number);
}

void parse_value(std::string_view flag, std::string_view text, std::uint64_t& value) {
  const auto number = parse_whole_number(text);
  if (!number) throw InputError("{} is \"{}\"; give a whole number from 0 to 2^64 - 1", flag, text);
  value = *number;
}

void parse_value(std::string_view /*flag*/, std::string_view text, std::string& value) {
  value = text;
}

void parse_value(std::string_view flag, std::string_view text, std::filesystem::path& value) {
  if (text.empty()) throw InputError("{} is empty; give a path", flag);
  value = text;
}

void parse_value(std::string_view flag, std::string_view text, Vec2& value) {
  value = Vec2(parse_point(flag, text, 2).data());
}

void parse_value(std::string_view flag, std::string_view text, Vec3& value) {
  value = Vec3(parse_point(flag, text, 3).data());
}

std::size_t parse_choice(std::string_view flag, std::string_view text,
                         std::span<const std::string_view> choices) {
  const auto found = find_name(text, choices);
  if (!found) throw InputError("{} is \"{}\"; give {}", flag, text, list_of_choices(choices));
  return *found;
}

std::string Flags::choice_form(std::span<const std::string_view> choices) {
  return fmt::format("{}", fmt::join(choices, "|"));
}

}  // namespace spokecity
