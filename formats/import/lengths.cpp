#include "formats/import/lengths.h"

#include <string>

#include "formats/text/units.h"
#include "world/base/text_values.h"

namespace spokecity {

std::optional<double> parse_map_number(std::string_view text) {
  std::string number(trimmed(text));
  if (const std::size_t comma = number.find(','); comma != std::string::npos) {
    if (number.size() - comma == 4) return std::nullopt;
    number[comma] = '.';
  }
  return parse_number(number);
}

std::optional<double> parse_length(std::string_view text, double bare_unit) {
  if (const auto bare = parse_map_number(text)) return *bare * bare_unit;
  text = trimmed(text);
  const std::size_t end = text.find_first_not_of("+-.,0123456789");
  const auto number = parse_map_number(text.substr(0, end));
  if (!number) return std::nullopt;
  const std::string_view unit = trimmed(text.substr(end));
  static constexpr Names<6> metres{"m", "m.", "metre", "metres", "meter", "meters"};
  static constexpr Names<5> feet{"ft", "ft.", "foot", "feet", "'"};
  if (find_name(unit, metres)) return number;
  if (find_name(unit, feet)) return *number * metres_per_foot;
  if (unit.size() > 2 && unit.starts_with('\'') && unit.ends_with('"')) {
    const auto inches = parse_number(unit.substr(1, unit.size() - 2));
    if (inches) return (*number + *inches / 12) * metres_per_foot;
  }
  return std::nullopt;
}

}  // namespace spokecity
