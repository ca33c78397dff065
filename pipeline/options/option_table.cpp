#include "pipeline/options/option_table.h"

#include <algorithm>

namespace spokecity {

OptionTable joined(std::initializer_list<OptionTable> tables) {
  OptionTable all;
  for (const OptionTable& table : tables) all.insert(all.end(), table.begin(), table.end());
  return all;
}

Option& option_named(OptionTable& table, std::string_view name) {
  std::vector<std::string> keys;
  for (Option& option : table) {
    if (keys.emplace_back(option.key()) == name || option.name == name) return option;
  }
  const std::vector<std::string_view> known(keys.begin(), keys.end());
  throw InputError(R"(there is no option "{}"; did you mean "{}"?)", name,
                   nearest_name(name, known));
}

OptionTable only(OptionTable table, std::initializer_list<std::string_view> names) {
  OptionTable chosen;
  chosen.reserve(names.size());
  for (const std::string_view name : names) chosen.push_back(option_named(table, name));
  return chosen;
}

OptionTable without(OptionTable table, std::initializer_list<std::string_view> names) {
  std::erase_if(table,
                [&](const Option& option) { return std::ranges::count(names, option.name) > 0; });
  return table;
}

OptionTable all_only_if(OptionTable table, const std::function<bool()>& applies,
                        const Message& why) {
  for (Option& option : table) option.only_if(applies, why);
  return table;
}

void set_options(OptionTable& table, const Settings& given) {
  for (const auto& [name, text] : given) option_named(table, name).set(text);
}

void check_values(const OptionTable& table) {
  for (const Option& option : table) {
    if (option.applies()) option.check();
  }
}

void check_typed(const OptionTable& table, Warnings& warnings) {
  for (const Option& option : table) {
    const auto objection = option.typed().empty() ? std::nullopt : option.objection();
    if (!objection || objection->text.empty()) continue;
    if (objection->fatal) throw InputError("{}", objection->text);
    if (std::ranges::count(warnings, objection->text) == 0) warnings.push_back(objection->text);
  }
  check_values(table);
}

void check_companions(const OptionTable& table) {
  const auto is_set = [&](const std::string& name) {
    const auto found = std::ranges::find(table, name, &Option::name);
    return found != table.end() && !found->typed().empty();
  };
  for (const Option& option : table) {
    if (option.typed().empty()) continue;
    for (const std::string& other : option.needed) {
      if (!is_set(other)) throw InputError("{} needs {}", option.label(), Message::option(other));
    }
    for (const std::string& other : option.excluded) {
      if (!is_set(other)) continue;
      throw InputError("{} excludes {}; keep one", option.label(), Message::option(other));
    }
  }
}

void refuse_to_replace_inputs(const OptionTable& table) {
  const auto existing = [&](FileUse use) {
    Paths files;
    for (const Option& option : table) {
      if (option.kind.file_use == use) std::ranges::copy(option.files(), std::back_inserter(files));
    }
    std::error_code missing;
    std::erase_if(files, [&](const auto& file) { return !is_regular_file(file, missing); });
    return files;
  };
  for (const std::filesystem::path& output : existing(FileUse::written)) {
    for (const std::filesystem::path& input : existing(FileUse::read)) {
      if (!equivalent(input, output)) continue;
      throw InputError("the output would replace {}, which is being read; give it another name",
                       input.string());
    }
  }
}

Settings settings_of(const OptionTable& table) {
  Settings settings;
  for (const Option& option : table) {
    if (!option.applies()) continue;
    for (std::string& text : option.texts()) settings.emplace_back(option.key(), std::move(text));
  }
  return settings;
}

Settings typed_settings(const OptionTable& table) {
  Settings settings;
  for (const Option& option : table) {
    for (const std::string& text : option.typed()) settings.emplace_back(option.key(), text);
  }
  return settings;
}

Settings respelled(Settings record, const Settings& typed) {
  Settings unused = typed;
  for (auto& [name, text] : record) {
    const auto same = std::ranges::find(unused, name, &Settings::value_type::first);
    if (same == unused.end()) continue;
    text = same->second;
    unused.erase(same);
  }
  return record;
}

}  // namespace spokecity
