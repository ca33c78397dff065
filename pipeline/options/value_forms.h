#pragma once

#include <variant>

#include "pipeline/options/option.h"
#include "world/base/text_values.h"
#include "world/city.h"

// The kinds of value that options take.
namespace spokecity {

using NameList = std::span<const std::string_view>;

/// `form` is as in "METRES". Without a range, any finite number.
ValueForm<double> number_form(std::string form, const std::optional<Range>& range = {});
ValueForm<double> metres_form(const std::optional<Range>& range = {});
ValueForm<double> seconds_form(const std::optional<Range>& range = {});

/// Degrees in text and in the range, and radians in the member.
ValueForm<double> angle_form(const std::optional<Range>& range = {});

ValueForm<int> integer_form(const std::optional<Range>& range = {}, std::string form = "N");
ValueForm<std::uint64_t> unsigned_form(const std::optional<Range>& range = {},
                                       std::string form = "N");
ValueForm<std::string> text_form(std::string form);

/// A switch takes no value on a command line; elsewhere it is "off" or "on".
ValueForm<bool> switch_form();

ValueForm<std::filesystem::path> file_form(FileUse use, std::string form = "FILE");

/// A `.cit`, which stands for the files beside it too.
ValueForm<std::filesystem::path> city_file_form(FileUse use, std::string form = "FILE.cit");

/// "E,N" and "E,N,H".
ValueForm<Vec2> place_form();
ValueForm<Vec3> point_form();
ValueForm<LatLon> origin_form();

/// "W,S,E,N".
ValueForm<Box2> box_form();

/// "2000x1500", or one number for a square. The range is of a side.
ValueForm<Vec2> extent_form(const Range& range);

/// "640x480".
ValueForm<Eigen::Vector2i> pixels_form(int longest_side, int most_pixels);

/// From `fewest` to `most` numbers with commas between them.
ValueForm<std::vector<double>> numbers_form(const std::string& form, std::size_t fewest,
                                            std::size_t most);

/// A place among `names`, which must outlive the form.
ValueForm<std::size_t> index_form(NameList names);

/// Places among `names`, with commas between them, ascending.
ValueForm<std::vector<std::size_t>> indices_form(NameList names);

/// A form for another type. `from` converts a parsed value, and `to` converts back.
template <typename Value, typename Other, typename From, typename To>
ValueForm<Value> converted(const ValueForm<Other>& form, From from, To to) {
  return {form.kind,
          [parse = form.parse, from](const Message& name, std::string_view text) -> Value {
            return from(parse(name, text));
          },
          [text = form.text, to](const Value& value) { return text(to(value)); },
          [check = form.check, to](const Message& name, const Value& value) {
            if (check) check(name, to(value));
          }};
}

/// An enumeration, by the names of its values.
template <typename Enum>
ValueForm<Enum> choice_form(NameList names) {
  return converted<Enum>(
      index_form(names), [](std::size_t index) { return static_cast<Enum>(index); },
      [](Enum value) { return static_cast<std::size_t>(value); });
}

template <typename Enum>
ValueForm<std::vector<Enum>> choices_form(NameList names) {
  const auto each_as = []<typename To>(const auto& values, To /*type*/) {
    std::vector<To> cast(values.size());
    for (std::size_t i = 0; i < cast.size(); ++i) cast[i] = static_cast<To>(values[i]);
    return cast;
  };
  return converted<std::vector<Enum>>(
      indices_form(names), [=](const auto& indices) { return each_as(indices, Enum{}); },
      [=](const auto& values) { return each_as(values, std::size_t{}); });
}

template <typename Value>
using OrFile = std::variant<Value, std::filesystem::path>;

/// A value, where `is_value` knows its text, and otherwise a file to read.
template <typename Value>
ValueForm<OrFile<Value>> or_file_form(const std::string& form, const ValueForm<Value>& value,
                                      const std::function<bool(std::string_view)>& is_value) {
  return {
      {.form = form, .file_use = FileUse::read},
      [parse = value.parse, is_value](const Message& name, std::string_view text) -> OrFile<Value> {
        if (is_value(text)) return parse(name, text);
        return file_form(FileUse::read).parse(name, text);
      },
      [text = value.text](const OrFile<Value>& held) {
        return held.index() == 0 ? text(std::get<0>(held)) : std::get<1>(held).string();
      },
      [check = value.check](const Message& name, const OrFile<Value>& held) {
        if (held.index() == 0) check(name, std::get<0>(held));
      },
      [](const OrFile<Value>& held) {
        return held.index() == 0 ? Paths() : Paths{std::get<1>(held)};
      }};
}

template <typename Enum>
ValueForm<OrFile<Enum>> choice_or_file_form(const std::string& form, NameList names) {
  return or_file_form(form, choice_form<Enum>(names), [names](std::string_view text) {
    return find_name(text, names).has_value();
  });
}

}  // namespace spokecity
