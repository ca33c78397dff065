#pragma once

#include "app/sweep/study.h"

// What a sweep knows of the commands that it runs.
namespace spokecity {

inline constexpr Names<7> step_commands{"traffic", "plan",   "bench", "fly",
                                        "render",  "export", "map"};

bool is_set_by_sweep(std::string_view command, std::string_view option);

/// Whether the value of an option of the study's next step is a file to read, rather than a word
/// such as "hills" or an earlier step's name.
bool names_input_file(const Study& study, const std::string& command, std::string_view option,
                      std::string_view value);

/// Whether a file, by its path within a case's folder, holds run times and so differs between runs.
bool holds_timings(const Study& study, const std::filesystem::path& file);

/// Whether a column of results is a run time or a rate.
bool is_timing_column(std::string_view column);

struct StepCommand {
  /// The words after `spokecity`, to be run in the case's folder.
  std::vector<std::string> words;
  /// The earlier steps whose files it reads.
  std::vector<std::size_t> needs;
};

/// A step works on the case's city with the case's seed, and on the path and the targets of the
/// latest `plan` and `traffic` steps before it.
StepCommand command_for(const Study& study, const StudyCase& chosen, std::size_t step);

/// What a command said last on stderr, without the program's name.
std::string last_message(std::string_view err);

}  // namespace spokecity
