#include "world/base/text_values.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace spokecity {
namespace {

template <typename Number>
std::optional<Number> parse_entirely(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  const std::size_t first = text.find_first_not_of(spaces);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(spaces) - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

std::optional<double> parse_number(std::string_view text) {
  const auto value = parse_entirely<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<std::uint64_t> parse_whole_number(std::string_view text) {
  return parse_entirely<std::uint64_t>(text);
}

std::optional<std::vector<double>> parse_numbers(std::string_view text, char separator) {
  std::vector<double> numbers;
  for (const std::string_view piece : split(text, separator)) {
    const auto number = parse_number(piece);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

std::string number_advice(std::string_view text) {
  std::string pointed(trimmed(text));
  std::ranges::replace(pointed, ',', '.');
  if (parse_number(pointed)) {
    return "write decimals with a point, as in 5.5, and no thousands separator";
  }
  const std::size_t unit = pointed.find_first_not_of("+-.0123456789");
  if (unit != std::string::npos && parse_number(pointed.substr(0, unit))) {
    return "give the number alone, in metres, seconds or degrees, without a unit";
  }
  return "give a finite number, such as 12.5";
}

std::string number_text(double value, double tolerance) {
  if (tolerance > 0) {
    for (const double scale : {1.0, 1e3, 1e6, 1e9, 1e12}) {
      const double rounded = std::round(value * scale) / scale;
      if (std::abs(rounded - value) <= tolerance) return number_text(rounded);
    }
  }
  return fmt::format("{}", value + 0.0);  // Adding zero turns -0 into 0.
}

std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names) {
  if (names.empty()) return {};
  const std::string lower = lower_case(typed.substr(0, 64));
  return *std::ranges::min_element(
      names, {}, [&](std::string_view name) { return edit_distance(lower, lower_case(name)); });
}

std::string list_of_choices(std::span<const std::string_view> names) {
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i > 0) list += i + 1 == names.size() ? " or " : ", ";
    list += names[i];
  }
  return list;
}

std::optional<std::size_t> find_name(std::string_view typed,
                                     std::span<const std::string_view> names) {
  const std::string lower = lower_case(trimmed(typed));
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (lower == lower_case(names[i])) return i;
  }
  return std::nullopt;
}

}  // namespace spokecity
