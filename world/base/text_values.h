#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Values as people type them. Nothing here depends on the locale, and nothing reads half a value.
namespace spokecity {

std::string_view trimmed(std::string_view text);

/// ASCII letters only; other bytes stay.
std::string lower_case(std::string_view text);

/// The trimmed pieces between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// A finite decimal number, or nothing: "5,5", "10ft" and "nan" are not numbers.
std::optional<double> parse_number(std::string_view text);
std::optional<std::uint64_t> parse_whole_number(std::string_view text);

/// Numbers between separators, as in "-400,250,30" or "640x480", or nothing.
std::optional<std::vector<double>> parse_numbers(std::string_view text, char separator = ',');

/// What to tell someone who typed `text` for a number, such as "write decimals with a point".
std::string number_advice(std::string_view text);

/// The shortest text that reads back as `value`, or as a number within `tolerance` of it.
std::string number_text(double value, double tolerance = 0);

/// The name that `typed` is most likely a misspelling of; empty where there are no names.
std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names);

/// "a, b or c".
std::string list_of_choices(std::span<const std::string_view> names);

/// The place of `typed` among `names`, whatever its letter case and surrounding spaces.
std::optional<std::size_t> find_name(std::string_view typed,
                                     std::span<const std::string_view> names);

/// An enumeration's names, in the order of its values.
template <std::size_t Count>
using Names = std::array<std::string_view, Count>;

template <typename Enum, std::size_t Count>
constexpr std::string_view name_of(Enum value, const Names<Count>& names) {
  return names[static_cast<std::size_t>(value)];
}

}  // namespace spokecity
