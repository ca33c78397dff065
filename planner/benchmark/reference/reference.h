#pragma once

#include <limits>
#include <memory>

#include "planner/airspace/airspace.h"

namespace spokecity {

/// No path is shorter than a `lower_bound` or an `optimum`, and there is one within
/// `optimum_tolerance` of an `optimum`. `no_path` is proved too.
enum class ReferenceKind { optimum, lower_bound, no_path };
inline constexpr Names<3> reference_kind_names{"optimum", "lower-bound", "no-path"};
inline constexpr double optimum_tolerance = 0.001;

/// What is known of a query's shortest path from geometry alone.
struct Reference {
  ReferenceKind kind = ReferenceKind::no_path;
  double length = std::numeric_limits<double>::quiet_NaN();
  double detour = std::numeric_limits<double>::quiet_NaN();  ///< That, over the straight line.
  bool solvable = false;  ///< A path was constructed, and passed the exact check.
};

/// "yes", "no" or "unknown".
inline std::string_view solvability_of(const Reference& reference) {
  if (reference.kind == ReferenceKind::no_path) return "no";
  return reference.solvable ? "yes" : "unknown";
}

class GrownFootprints;

/// Finds references with no planner's search. Not thread-safe.
class ReferenceFinder {
 public:
  /// `airspace` is over a city, and must outlive it.
  explicit ReferenceFinder(const Airspace& airspace);
  ~ReferenceFinder();
  ReferenceFinder(const ReferenceFinder&) = delete;
  ReferenceFinder& operator=(const ReferenceFinder&) = delete;

  /// Between clear points of the world frame. Once it is plain that the detour will not exceed
  /// `wanted_detour`, it returns the bound that it has.
  Reference between(const Vec3& start, const Vec3& goal, double wanted_detour = 0);

 private:
  double lower_bound(const Vec3& start, const Vec3& goal, double wanted);
  double constructed_length(const Vec3& start, const Vec3& goal, double enough);

  const Airspace* airspace_;
  std::unique_ptr<GrownFootprints> inner_;
  std::unique_ptr<GrownFootprints> outer_;
};

}  // namespace spokecity
