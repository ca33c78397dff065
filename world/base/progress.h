#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "world/base/message.h"

namespace spokecity {

/// Told the fraction of a long job that is done, from 0 to 1, one call at a time but from any
/// thread. It may be empty. It cancels the job by throwing: the caller gets that exception.
using Progress = std::function<void(double fraction)>;

inline void report_progress(const Progress& progress, double fraction) {
  if (progress) progress(fraction);
}

/// For a step that is the stretch of a job between two fractions. `whole` must outlive it.
inline Progress part_of(const Progress& whole, double from, double to) {
  if (!whole) return {};
  return [&whole, from, to](double fraction) { whole(std::lerp(from, to, fraction)); };
}

/// Things that a user should hear of but that do not stop the work. Front ends show them.
using Warnings = std::vector<Message>;

}  // namespace spokecity
