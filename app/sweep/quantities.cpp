#include "app/sweep/quantities.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "app/cli/command.h"
#include "pipeline/options/option_unit.h"

namespace spokecity {
namespace {

std::string as_words(std::string_view key) {
  std::string words(key);
  std::ranges::replace_if(words, [](char letter) { return letter == '_' || letter == '-'; }, ' ');
  return words;
}

/// Whether another step varies an option of this name too.
bool is_varied_twice(const Study& study, std::string_view key) {
  const auto varies = [&](const StudyOption& each) {
    return each.name == key && each.values.size() > 1;
  };
  return std::ranges::count_if(study.steps, [&](const StudyStep& step) {
           return std::ranges::any_of(step.options, varies);
         }) > 1;
}

}  // namespace

std::string Quantity::title() const {
  std::string text = unit.empty() ? name : fmt::format("{} ({})", name, unit);
  if (!text.empty()) text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

Quantity option_quantity(const Study& study, std::string_view column) {
  const std::vector<std::string_view> parts = split(column, '.');
  const std::string_view key = parts.back();
  const auto step = parts.size() > 2 ? std::ranges::find(study.steps, parts[1], &StudyStep::name)
                                     : study.steps.begin();
  Quantity quantity{as_words(key)};
  if (step == study.steps.end()) return quantity;
  if (is_varied_twice(study, key)) quantity.name = step->name + " " + quantity.name;
  const auto command = make_command(step->command);
  for (const Option& option : command->options()) {
    if (option.key() == key) quantity.unit = unit_of(option.kind);
  }
  return quantity;
}

Quantity result_quantity(const Study& study, std::string_view column) {
  std::vector<std::string_view> parts = split(column, '.');
  // A member of a list of numbers has the list's unit.
  const bool is_member = parts.size() > 2 && parse_whole_number(parts.back());
  const std::string_view key = parts[parts.size() - (is_member ? 2 : 1)];
  Quantity quantity{.unit = std::string(result_unit(key))};
  if (key == "succeeded" || key == "found") quantity.unit = "share of cities";

  const auto step = std::ranges::find(study.steps, parts[0], &StudyStep::name);
  const std::string command = step == study.steps.end() ? "" : step->command;
  const bool is_vague = parts.size() == 2 && key.find('_') == std::string_view::npos;
  if (std::ranges::count(study.steps, command, &StudyStep::command) == 1 && key != "succeeded") {
    if (!is_vague || command == "generate" || command == "traffic") {
      parts.erase(parts.begin());
    } else if (command == "plan" || command == "fly") {
      parts[0] = command == "plan" ? "path" : "flight";
    }
  }
  std::erase_if(parts, [](auto part) { return part == "planners" || part == "comparisons"; });
  quantity.name = as_words(fmt::format("{}", fmt::join(parts, " ")));
  return quantity;
}

std::string_view result_unit(std::string_view key) {
  // By a key's last words; the first that fits.
  constexpr std::pair<std::string_view, std::string_view> units[]{{"time", "s"},
                                                                  {"duration", "s"},
                                                                  {"length", "m"},
                                                                  {"clearance", "m"},
                                                                  {"greatest_height", "m"},
                                                                  {"altitude", "m"},
                                                                  {"error", "m"},
                                                                  {"resolution", "m"},
                                                                  {"tallest_building", "m"},
                                                                  {"turn", "m"},
                                                                  {"radius", "m"},
                                                                  {"center", "m"},
                                                                  {"position", "m"},
                                                                  {"window", "m"},
                                                                  {"launch_pad", "m"},
                                                                  {"spawn", "m"},
                                                                  {"corner", "m"},
                                                                  {"speed", "m/s"},
                                                                  {"acceleration", "m/s²"},
                                                                  {"jerk", "m/s³"},
                                                                  {"climb", "°"},
                                                                  {"descent", "°"},
                                                                  {"bank", "°"},
                                                                  {"origin", "°"}};
  for (const auto& [ending, unit] : units) {
    if (key == ending || key.ends_with(fmt::format("_{}", ending))) return unit;
  }
  return "";
}

}  // namespace spokecity
