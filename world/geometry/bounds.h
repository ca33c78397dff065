#pragma once

namespace spokecity {

/// The values that a number may have. Both ends are allowed.
struct Bounds {
  double least;
  double most;
};

}  // namespace spokecity
