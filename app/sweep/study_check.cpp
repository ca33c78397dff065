#include "app/sweep/study_check.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <set>

#include "app/cli/terminal.h"
#include "app/sweep/steps.h"
#include "pipeline/cities/generate.h"
#include "pipeline/process/child_process.h"

namespace spokecity {
namespace {

/// The cases that try each value of a step's options, and of the vehicle that a flight takes from
/// its plan: every combination while those are few, and otherwise each value beside the others'
/// first.
std::set<std::size_t> cases_to_check(const Study& study, std::size_t step, std::size_t few) {
  auto stride = static_cast<std::size_t>(count_cases(study));
  std::set<std::size_t> numbers{1};
  for (std::size_t each = 0; each <= step; ++each) {
    for (const StudyOption& option : study.steps[each].options) {
      stride /= option.values.size();
      const bool inherited = study.steps[step].command == "fly" && option.name == "vehicle";
      if (each < step && !inherited) continue;
      const bool combine = numbers.size() * option.values.size() <= few;
      for (const std::size_t from : combine ? numbers : std::set<std::size_t>{1}) {
        for (std::size_t i = 1; i < option.values.size(); ++i) numbers.insert(from + i * stride);
      }
    }
  }
  return numbers;
}

/// Why a step's command refuses its flags, or nothing.
std::string refusal_of_step(const Study& study, const StudyCase& chosen, std::size_t step) {
  if (step == 0) {
    try {
      require_valid(options_from<GenerateOptions>(chosen.options[0]));
    } catch (const InputError& error) {
      return error.message().text(spell_as_flag);
    }
    return "";
  }
  std::vector<std::string> words = command_for(study, chosen, step).words;
  words.insert(words.begin(), own_program().string());
  words.emplace_back("--dry-run");
  const ChildOutcome outcome = run_child(words);
  return outcome.status == 0 ? "" : last_message(outcome.err);
}

}  // namespace

void check_study(const Study& study, const std::string& file) {
  for (std::size_t step = 0; step < study.steps.size(); ++step) {
    // A city's options are checked in this process, and so far more cheaply than a step's.
    const std::set<std::size_t> wanted = cases_to_check(study, step, step == 0 ? 10'000 : 32);
    const std::vector<std::size_t> numbers(wanted.begin(), wanted.end());
    std::vector<std::string> refusals(numbers.size());
    tbb::parallel_for(std::size_t{0}, numbers.size(), [&](std::size_t i) {
      refusals[i] = refusal_of_step(study, case_of(study, numbers[i]), step);
    });
    for (const std::string& refusal : refusals) {
      if (refusal.empty()) continue;
      throw InputError("{}: {}: {}", file, step == 0 ? "city" : fmt::format("steps[{}]", step - 1),
                       refusal);
    }
  }
  for (const std::string& column : study.plots) {
    const std::string step = column.substr(0, column.find('.'));
    if (std::ranges::find(study.steps, step, &StudyStep::name) != study.steps.end()) continue;
    throw InputError(R"({}: plots has "{}", but no step is called "{}"; write STEP.RESULT)", file,
                     column, step);
  }
}

}  // namespace spokecity
