#pragma once

#include <vector>

namespace spokecity {

/// Moves each point but the two ends towards the middle of its neighbours, `passes` times.
template <typename Value>
void relax_line(std::vector<Value>& line, int passes) {
  for (int pass = 0; pass < passes && line.size() > 2; ++pass) {
    Value before = line[0];
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
      const Value here = line[i];
      line[i] = (before + 2 * here + line[i + 1]) / 4;
      before = here;
    }
  }
}

}  // namespace spokecity
