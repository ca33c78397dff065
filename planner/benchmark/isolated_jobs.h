#pragma once

#include <functional>
#include <string>

namespace spokecity {

enum class JobEnd { finished, crashed, hung };

struct JobOutcome {
  JobEnd end = JobEnd::finished;
  std::string bytes;  ///< What the job returned, or else what went wrong.
};

/// Runs `work(0)` to `work(count - 1)`, each in a forked process of its own and `at_once` at a
/// time. One that takes more than `timeout` seconds is killed, and what a job starts ends with it.
/// In this process, `done` is called as each ends, and `waiting` twenty times a second or more. If
/// either throws, the rest are killed.
///
/// A child has no threads but the one that forked it, so `work` must not use TBB.
/// `fork` stands in for the system's, for a host with an interpreter to look after.
void run_isolated(std::size_t count, int at_once, double timeout,
                  const std::function<std::string(std::size_t)>& work,
                  const std::function<void(std::size_t, JobOutcome)>& done,
                  const std::function<void()>& waiting, const std::function<int()>& fork = {});

}  // namespace spokecity
