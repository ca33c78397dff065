#include "viewer/edit/properties.h"

#include <fmt/format.h>

#include "formats/text/point_list.h"
#include "world/base/input_error.h"

namespace spokecity {

Property number_property(std::string label, double value, std::string unit, double least,
                         double most, std::function<void(double)> set) {
  auto checked = [label, unit, least, most, set = std::move(set)](const PropertyValue& given) {
    require_within(label, std::get<double>(given), least, most, unit);
    set(std::get<double>(given));
  };
  return {std::move(label), value, std::move(checked), std::move(unit), least, most};
}

Property number_property(std::string label, double& value, std::string unit, double least,
                         double most) {
  return number_property(std::move(label), value, std::move(unit), least, most,
                         [&value](double given) { value = given; });
}

Property text_property(std::string label, std::string value,
                       std::function<void(const std::string&)> set) {
  return {std::move(label), std::move(value), [set = std::move(set)](const PropertyValue& given) {
            set(std::get<std::string>(given));
          }};
}

Property choice_property(std::string label, std::size_t index,
                         std::span<const std::string_view> names,
                         std::function<void(std::size_t)> set) {
  auto choose = [label, names, set = std::move(set)](const std::string& given) {
    const auto found = find_name(given, names);
    if (!found) throw InputError("{} is \"{}\"; give {}", label, given, list_of_choices(names));
    set(*found);
  };
  Property property = text_property(std::move(label), std::string(names[index]), std::move(choose));
  property.choices.assign(names.begin(), names.end());
  return property;
}

Property color_property(Color color, std::function<void(Color)> set) {
  Property property =
      text_property("Colour", color_text(color), [set = std::move(set)](const std::string& given) {
        const auto parsed = parse_color(given);
        if (!parsed) throw InputError("Colour is \"{}\"; give six hexadecimal digits", given);
        set(*parsed);
      });
  property.is_color = true;
  return property;
}

Property yes_or_no_property(std::string label, bool value, std::function<void(bool)> set) {
  static constexpr Names<2> answers{"no", "yes"};
  return choice_property(std::move(label), value ? 1 : 0, answers,
                         [set = std::move(set)](std::size_t answer) { set(answer == 1); });
}

Property points_property(const Polyline& points, std::function<void(const Polyline&)> set) {
  std::string text;
  for (const Vec2& point : points) {
    text += fmt::format("{}{},{}", text.empty() ? "" : " ", point.x(), point.y());
  }
  return text_property("Points", text, [set = std::move(set)](const std::string& given) {
    Polyline typed;
    for (const auto& [pair, point] : parse_points(given)) {
      if (!point) {
        throw InputError(R"(Points has "{}"; give east,north pairs, as in "0,0 100,50")", pair);
      }
      typed.push_back(*point);
    }
    set(typed);
  });
}

Property variant_property(std::uint32_t& variant, std::uint32_t first, std::uint32_t count) {
  const std::uint32_t last = first + count - 1;
  const std::uint32_t shown = std::max(variant, first);
  Property property = text_property(
      "Variant", std::to_string(shown), [&variant, first, last](const std::string& given) {
        const auto number = parse_whole_number(given);
        if (!number || *number < first || *number > last) {
          throw InputError("Variant is \"{}\"; give a whole number from {} to {}", given, first,
                           last);
        }
        variant = *number;
      });
  for (std::uint32_t each = first; each <= last; ++each)
    property.choices.push_back(std::to_string(each));
  // A file may give any number.
  if (shown > last) property.choices.push_back(std::to_string(shown));
  return property;
}

}  // namespace spokecity
