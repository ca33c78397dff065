#include "planner/planner_choice.h"

#include "world/base/input_error.h"

namespace spokecity {
namespace {

/// "Informed RRT*" and "informed-rrtstar" give the same.
std::string planner_key(std::string_view name) {
  std::string key;
  for (const char letter : lower_case(name)) {
    if (letter == '*') {
      key += "star";
    } else if (letter != ' ' && letter != '-' && letter != '_') {
      key += letter;
    }
  }
  if (key == "fmtstar") return "fmt";
  return key == "kpiece1" ? "kpiece" : key;
}

std::string planner_names(Airframe vehicle) {
  std::vector<std::string_view> names;
  for (const PlannerChoice& planner : built_in_planners()) {
    if (planner.suits(vehicle)) {
      names.push_back(planner.name);
    }
  }
  return list_of_choices(names);
}

}  // namespace

const PlannerChoice& planner_named(std::string_view name) {
  for (const PlannerChoice& planner : built_in_planners()) {
    if (planner_key(planner.name) == planner_key(name)) return planner;
  }
  throw InputError("there is no planner \"{}\"; give {}", name,
                   planner_names(Airframe::multirotor));
}

void require_suited(const PlannerChoice& planner, Airframe vehicle) {
  if (planner.suits(vehicle)) return;
  throw InputError("{} does not suit a fixed-wing aircraft: {}; use {}", planner.name,
                   planner.against_fixed_wing, planner_names(vehicle));
}

void require_valid(const SearchBudget& budget) {
  if (budget.iterations && budget.seconds) {
    throw InputError("@iterations and @time are both given; keep one");
  }
  if (budget.iterations) require_within("@iterations", *budget.iterations, iterations_range);
  if (budget.seconds) require_within("@time", *budget.seconds, search_time_range);
}

}  // namespace spokecity
