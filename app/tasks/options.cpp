#include "app/tasks/options.h"

#include <algorithm>

namespace spokecity {
namespace {

std::string checked_value(const OptionSpec& spec, const std::string& value) {
  if (spec.choices.empty()) return value;
  const std::vector<std::string_view> choices(spec.choices.begin(), spec.choices.end());
  return spec.choices[parse_choice("--" + spec.name, value, choices)];
}

}  // namespace

OptionSpecs joined(std::initializer_list<OptionSpecs> tables) {
  OptionSpecs all;
  for (const OptionSpecs& table : tables) all.insert(all.end(), table.begin(), table.end());
  return all;
}

void declare_options(Flags& flags, const OptionSpecs& specs, Settings& given) {
  for (const OptionSpec& spec : specs) {
    const auto append = [&given, name = spec.name](std::string_view, std::string_view text) {
      given.emplace_back(name, text);
    };
    Flag flag = flags.add_parsed("--" + spec.name, spec.form, spec.help, append);
    flag.shows_default(spec.default_value);
    if (spec.repeatable) flag.repeatable();
  }
}

OptionValues::OptionValues(const OptionSpecs& specs, const Settings& given) {
  std::vector<std::string_view> names;
  for (const OptionSpec& spec : specs) {
    names.push_back(spec.name);
    const std::size_t before = settings_.size();
    for (const auto& [name, value] : given) {
      if (name == spec.name) settings_.emplace_back(name, checked_value(spec, value));
    }
    const std::size_t count = settings_.size() - before;
    if (count > 1 && !spec.repeatable) throw InputError("--{} is given twice; keep one", spec.name);
    if (count == 0 && !spec.default_value.empty()) {
      settings_.emplace_back(spec.name, spec.default_value);
    }
  }
  for (const auto& setting : given) {
    if (std::ranges::find(names, setting.first) != names.end()) continue;
    throw InputError(R"(there is no option "{}"; did you mean "{}"?)", setting.first,
                     nearest_name(setting.first, names));
  }
}

std::vector<std::string> OptionValues::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& setting : settings_) {
    if (setting.first == name) values.push_back(setting.second);
  }
  return values;
}

bool is_given(const Settings& given, std::string_view name) {
  return std::ranges::count(given, name, &Settings::value_type::first) > 0;
}

}  // namespace spokecity
