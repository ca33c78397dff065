#pragma once

#include <span>
#include <vector>

// A path seen from the side: height against the distance flown in plan. For a given track in plan,
// the shortest path is a string pulled taut between what lies below and the ceiling.
namespace spokecity {

struct StringPoint {
  double run = 0;
  double up = 0;
  int gate = -1;  ///< The number of the gate that bends the string here.
};

/// The heights between which the string must pass at one place.
struct Gate {
  double run = 0;
  double low = 0;
  double high = 0;
  int holder = -1;  ///< For the caller: what sets `low`.
};

/// The string's length. The gates are in order of `run`. `points`, if given, gets its ends and
/// bends.
double pull_string(const StringPoint& from, std::span<const Gate> gates, const StringPoint& to,
                   std::vector<StringPoint>* points = nullptr);

}  // namespace spokecity
