#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/cli/command.h"
#include "world/city.h"

// Options as a table, so that the command line, the editor's form, a study file and a city's
// <generator> element all offer the same ones and refuse the same values.
namespace spokecity {

struct OptionSpec {
  std::string name;  ///< The flag without its dashes.
  std::string form;  ///< The value as help shows it: "METRES", "E,N", "FILE", "a|b|c".
  std::string help;
  std::string default_value;         ///< Empty where the option may be left out.
  std::vector<std::string> choices;  ///< The only values allowed, if there are any.
  bool repeatable = false;
};

using OptionSpecs = std::vector<OptionSpec>;

/// The tables one after another.
OptionSpecs joined(std::initializer_list<OptionSpecs> tables);

/// Adds a flag for each option; what is typed is appended to `given`.
void declare_options(Flags& flags, const OptionSpecs& specs, Settings& given);

/// Settings checked against a table, with its defaults filled in.
class OptionValues {
 public:
  /// Throws InputError for an unknown name, a repeated one, or a value outside an option's choices.
  OptionValues(const OptionSpecs& specs, const Settings& given);

  /// Every option that has a value, in the table's order. A choice is spelt as in the table.
  const Settings& settings() const { return settings_; }

  bool has(std::string_view name) const { return !all(name).empty(); }
  std::vector<std::string> all(std::string_view name) const;

  /// The value of an option that has one, as any type that `parse_value` takes.
  template <typename Value>
  Value get(std::string_view name) const {
    Value value{};
    parse_value(fmt::format("--{}", name), all(name).at(0), value);
    return value;
  }

  /// The same, or nothing for an option that was left out.
  template <typename Value>
  std::optional<Value> find(std::string_view name) const {
    return has(name) ? std::optional(get<Value>(name)) : std::nullopt;
  }

  /// The value of an option whose choices are the names of an enumeration.
  template <typename Enum>
  Enum choice(std::string_view name, std::span<const std::string_view> names) const {
    return static_cast<Enum>(find_name(all(name).at(0), names).value());
  }

 private:
  Settings settings_;
};

/// Whether the option was typed, rather than left to its default.
bool is_given(const Settings& given, std::string_view name);

}  // namespace spokecity
