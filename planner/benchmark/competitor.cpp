#include "planner/benchmark/competitor.h"

#include <ompl/base/Planner.h>

#include "planner/search/search.h"

namespace spokecity {
namespace {

/// OMPL takes any word for true, and reads 2.5 or -1 as a count, so it is asked what it understood.
void set_ompl_parameter(ompl::base::Planner& planner, const std::string& planner_name,
                        const std::string& name, const std::string& text) {
  ompl::base::ParamSet& parameters = planner.params();
  if (!parameters.hasParam(name)) {
    std::vector<std::string> names;
    parameters.getParamNames(names);
    throw InputError("{} has no parameter \"{}\"; {}", planner_name, name,
                     names.empty() ? "it has none"
                                   : "give " + list_of_choices(std::vector<std::string_view>(
                                                   names.begin(), names.end())));
  }
  const std::optional<double> value = text == "true" ? 1 : text == "false" ? 0 : parse_number(text);
  bool taken = value && *value >= 0 && parameters[name].setValue(fmt::format("{}", *value));
  if (const auto understood = parse_number(parameters[name].getValue()); taken && understood) {
    taken = std::abs(*understood - *value) <= 1e-5 * *value + 1e-6;
  }
  if (!taken) {
    const std::string& range = parameters[name].getRangeSuggestion();
    throw InputError("{} does not take \"{}\" for {}{}", planner_name, text, name,
                     range.empty() ? "" : "; OMPL suggests " + range);
  }
}

}  // namespace

PlannerChoice planner_with_parameters(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ':');
  const PlannerChoice& plain = planner_named(parts.front());
  PlannerChoice choice = plain;
  if (parts.size() == 1) return choice;
  Settings parameters;
  for (const std::string_view part : std::span(parts).subspan(1)) {
    const std::vector<std::string_view> sides = split(part, '=');
    if (sides.size() != 2) {
      throw InputError("\"{}\" is not a parameter of a planner; write as in RRTstar:range=50",
                       part);
    }
    parameters.emplace_back(sides[0], sides[1]);
    choice.name += fmt::format(":{}={}", sides[0], sides[1]);
  }
  choice.make = [&plain, parameters](const ompl::base::SpaceInformationPtr& space) {
    ompl::base::PlannerPtr planner = plain.make(space);
    for (const auto& [name, value] : parameters) {
      set_ompl_parameter(*planner, plain.name, name, value);
    }
    return planner;
  };
  // A mistake is refused now, and not in every run.
  const Obstacles nothing{World{}};
  planner_settings(Airspace(nothing, {}, {Vec2(-50, -50), Vec2(50, 50)}), choice);
  return choice;
}

}  // namespace spokecity
