#include "planner/tangent/taut_string.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace spokecity {
namespace {

/// The funnel algorithm: the slopes that pass every gate so far narrow until none is left.
StringPoint next_bend(const StringPoint& from, std::span<const Gate> gates, const StringPoint& to) {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  StringPoint floor;
  StringPoint roof;
  const int count = static_cast<int>(gates.size());
  for (int i = from.gate + 1; i <= count; ++i) {
    const Gate gate = i < count ? gates[i] : Gate{to.run, to.up, to.up};
    const double per_run = 1 / std::max(gate.run - from.run, 1e-12);
    const double low = (gate.low - from.up) * per_run;
    const double high = (gate.high - from.up) * per_run;
    if (low > most) return roof;
    if (high < least) return floor;
    if (low >= least) {
      least = low;
      floor = {gate.run, gate.low, i};
    }
    if (high <= most) {
      most = high;
      roof = {gate.run, gate.high, i};
    }
  }
  return {to.run, to.up};
}

}  // namespace

double pull_string(const StringPoint& from, std::span<const Gate> gates, const StringPoint& to,
                   std::vector<StringPoint>* points) {
  StringPoint at{from.run, from.up};
  if (points != nullptr) points->assign(1, at);
  double length = 0;
  do {
    const StringPoint bend = next_bend(at, gates, to);
    const double run = bend.run - at.run;
    const double climb = bend.up - at.up;
    length += std::sqrt(run * run + climb * climb);
    at = bend;
    if (points != nullptr) points->push_back(at);
  } while (at.gate >= 0);
  return length;
}

}  // namespace spokecity
