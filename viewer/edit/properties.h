#pragma once

#include <functional>

#include "viewer/edit/city_object.h"
#include "world/meshing/texture_catalogue.h"

// What can be set on an object or a target, as a table from which a form is built.
namespace spokecity {

/// A number, or else text: free, one of some choices, or a colour's six digits.
using PropertyValue = std::variant<double, std::string>;

struct Property {
  std::string label;
  PropertyValue value;

  /// Changes the thing that the table was made for. Throws InputError for text that it cannot read.
  std::function<void(const PropertyValue&)> set;

  std::string unit;
  double least = 0;  ///< Of a number, as far as a form should offer.
  double most = 0;
  std::vector<std::string> choices;
  bool is_color = false;
};

using Properties = std::vector<Property>;

/// Both keep references to their arguments. After one `set` the table is out of date.
Properties properties_of(CityObject& object, const TextureCatalogue& catalogue);
Properties properties_of(Target& target);

/// Parts of those tables.
void add_road_rows(Road& road, Properties& rows);
void add_prop_rows(Prop& prop, Properties& rows);

Property number_property(std::string label, double value, std::string unit, double least,
                         double most, std::function<void(double)> set);
Property number_property(std::string label, double& value, std::string unit, double least,
                         double most);
Property text_property(std::string label, std::string value,
                       std::function<void(const std::string&)> set);
Property choice_property(std::string label, std::size_t index,
                         std::span<const std::string_view> names,
                         std::function<void(std::size_t)> set);
Property color_property(Color color, std::function<void(Color)> set);
Property yes_or_no_property(std::string label, bool value, std::function<void(bool)> set);

/// Typed as in a file.
Property points_property(const Polyline& points, std::function<void(const Polyline&)> set);

/// Offers `count` numbers from `first`.
Property variant_property(std::uint32_t& variant, std::uint32_t first, std::uint32_t count);

}  // namespace spokecity
