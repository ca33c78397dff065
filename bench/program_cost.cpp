#include "bench/program_cost.h"

#include <stdexcept>

#include "pipeline/process/child_process.h"
#include "world/base/text_values.h"

namespace spokecity {

// A child's peak memory starts from its parent's size, so GNU time, which is small, is the parent.
ProgramCost cost_of_program(std::vector<std::string> words) {
  words[0] = own_program().replace_filename(words[0]);
  words.insert(words.begin(), {"time", "--format=%U,%S,%e,%M"});
  const ChildOutcome outcome = run_child(words);
  if (outcome.status != 0) throw std::runtime_error(shell_line(words) + " failed: " + outcome.err);
  const std::vector<double> cost = parse_numbers(split(trimmed(outcome.err), '\n').back()).value();
  return {cost[0] + cost[1], cost[2], cost[3] * 1024 / 1e6, outcome.out};
}

}  // namespace spokecity
