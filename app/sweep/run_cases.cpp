#include "app/sweep/run_cases.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <future>
#include <mutex>

#include "app/cli/command.h"
#include "app/sweep/checksum.h"
#include "app/sweep/steps.h"
#include "formats/files/file_io.h"
#include "pipeline/process/child_process.h"

namespace spokecity {
namespace {

/// Waits for whoever else holds it. The system lets go of it when a process is killed. Where the
/// file system has no locks the sweep goes on without.
class CaseLock {
 public:
  explicit CaseLock(const std::filesystem::path& path)
      : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
    while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
    }
  }
  ~CaseLock() { close(descriptor_); }
  CaseLock(const CaseLock&) = delete;
  CaseLock& operator=(const CaseLock&) = delete;

 private:
  int descriptor_;
};

/// Steps are short processes, which spend much of their time on page faults. With these settings,
/// unless the user has others, their heaps grow in large pages.
void tune_memory_of_steps() {
  setenv(
      "GLIBC_TUNABLES",
      "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=0x1000000:glibc.malloc.mmap_threshold=0x2000000",
      0);
}

CaseStatus status_of(const ChildOutcome& outcome) {
  if (outcome.status == exit_done) return CaseStatus::done;
  if (outcome.status == exit_no_answer) return CaseStatus::no_answer;
  const int signal = outcome.signal;
  const bool from_outside =
      signal == SIGKILL || signal == SIGTERM || signal == SIGINT || signal == SIGHUP;
  return from_outside ? CaseStatus::killed : CaseStatus::failed;
}

std::string failure_of(const ChildOutcome& outcome) {
  if (outcome.signal != 0) return fmt::format("signal {}", outcome.signal);
  return outcome.err.empty() ? fmt::format("exit status {}", outcome.status)
                             : last_message(outcome.err);
}

/// A step that fails stops only the steps that need its files.
CaseRecord run_steps(const Study& study, const StudyCase& chosen,
                     const std::filesystem::path& work_folder, int threads) {
  CaseRecord record{CaseStatus::done};
  std::vector<bool> succeeded(study.steps.size());
  std::string log;
  for (std::size_t step = 0; step < study.steps.size(); ++step) {
    auto [words, needs] = command_for(study, chosen, step);
    if (!std::ranges::all_of(needs, [&](std::size_t need) { return bool{succeeded[need]}; }))
      continue;
    record.commands.push_back("spokecity " + shell_line(words));
    words.insert(words.begin(), own_program().string());
    words.push_back(fmt::format("--threads={}", threads));
    const ChildOutcome outcome = run_child(words, work_folder);
    log += fmt::format("$ {}\n{}", record.commands.back(), outcome.err);

    const std::string& name = study.steps[step].name;
    const CaseStatus status = status_of(outcome);
    succeeded[step] = status == CaseStatus::done;
    if (step > 0 && status <= CaseStatus::no_answer) {
      record.results.emplace_back(name + ".succeeded", succeeded[step] ? 1.0 : 0.0);
    }
    add_results(name, outcome.out, record);
    if (status <= record.status) continue;
    record.status = status;
    record.message = fmt::format("{}: {}", name, failure_of(outcome));
  }
  for (const auto& entry : std::filesystem::recursive_directory_iterator(work_folder)) {
    const auto file = entry.path().lexically_relative(work_folder);
    if (!entry.is_regular_file() || holds_timings(study, file)) continue;
    record.checksums[file.string()] = sha256_of_file(entry.path());
  }
  write_file(work_folder / "log.txt", log);
  return record;
}

/// Returns whether it ran the case, which another sweep may have finished meanwhile.
bool run_case(const Study& study, const StudyCase& chosen, const std::filesystem::path& folder,
              const RunOptions& options) {
  const auto home = folder / chosen.folder();
  // At the same depth as its home, so that relative paths in its files hold after the move.
  const auto work_folder = folder / ".work" / home.filename();
  create_directories(work_folder.parent_path());
  const CaseLock lock(work_folder.string() + ".lock");
  if (!is_due(read_case_record(study, chosen, folder).status, options.retry_failed)) return false;

  remove_all(work_folder);
  create_directory(work_folder);
  write_case_record(study, chosen, run_steps(study, chosen, work_folder, options.threads),
                    work_folder);
  create_directories(home.parent_path());
  remove(home / "case.json");  // First, so that a kill while removing the rest leaves it missing.
  remove_all(home);
  rename(work_folder, home);
  return true;
}

}  // namespace

bool is_due(CaseStatus status, bool retry_failed) {
  return status >= (retry_failed ? CaseStatus::failed : CaseStatus::killed);
}

std::size_t run_cases(const Study& study, const std::vector<std::size_t>& numbers,
                      const std::filesystem::path& folder, const RunOptions& options,
                      const Progress& progress) {
  tune_memory_of_steps();
  std::atomic<std::size_t> next = 0;
  std::mutex counts;
  std::size_t finished = 0;
  std::size_t ran = 0;
  const auto work = [&] {
    try {
      for (std::size_t i = next++; i < numbers.size(); i = next++) {
        const bool was_run = run_case(study, case_of(study, numbers[i]), folder, options);
        const std::lock_guard guard(counts);
        ran += was_run ? 1 : 0;
        ++finished;
        if (progress) progress(static_cast<double>(finished) / numbers.size());
      }
    } catch (...) {
      next = numbers.size();  // The folder cannot be written, so the other workers stop too.
      throw;
    }
  };
  // Plain threads: they only wait for processes, and there may be more of them than cores.
  std::vector<std::future<void>> workers(std::min<std::size_t>(options.workers, numbers.size()));
  for (auto& worker : workers) worker = std::async(std::launch::async, work);
  for (auto& worker : workers) worker.get();
  return ran;
}

}  // namespace spokecity
