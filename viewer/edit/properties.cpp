#include "viewer/edit/properties.h"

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

}  // namespace spokecity
