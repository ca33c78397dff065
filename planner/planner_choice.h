#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "planner/flight_rules.h"

namespace ompl::base {
class Planner;
class SpaceInformation;
}  // namespace ompl::base

namespace spokecity {

using PlannerFactory = std::function<std::shared_ptr<ompl::base::Planner>(
    const std::shared_ptr<ompl::base::SpaceInformation>&)>;

/// A planner: one of ours by name, or a user's own for OMPL.
struct PlannerChoice {
  std::string name;
  PlannerFactory make;
  std::uint64_t iterations = 10'000;  ///< Its budget where none is given.
  std::string against_fixed_wing;     ///< Why it does not suit one; empty if it does.
  bool global = false;  ///< It starts from `shortest_routes`, which is all that a multirotor needs.

  bool suits(Airframe vehicle) const {
    return vehicle != Airframe::fixed_wing || against_fixed_wing.empty();
  }
};

/// The default comes first.
const std::vector<PlannerChoice>& built_in_planners();

/// Whatever the letter case; "RRT*" is "RRTstar". Throws InputError, listing the names.
const PlannerChoice& planner_named(std::string_view name);

/// Throws InputError with the reason.
void require_suited(const PlannerChoice& planner, Airframe vehicle);

/// When a search stops. An iteration is one look at OMPL's termination condition. A search that is
/// not timed is repeatable.
struct SearchBudget {
  std::optional<std::uint64_t> iterations;
  std::optional<double> seconds;
};

inline constexpr std::uint64_t default_search_seed = 1;
inline constexpr Range iterations_range{1, 1e9};
inline constexpr Range search_time_range{0.001, 86400, "s"};

/// Throws InputError for a value out of range, or for both at once.
void require_valid(const SearchBudget& budget);

}  // namespace spokecity
