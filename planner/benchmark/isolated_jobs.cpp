#include "planner/benchmark/isolated_jobs.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <list>
#include <optional>
#include <system_error>
#include <vector>

#include "planner/search/search.h"
#include "world/base/stopwatch.h"

namespace spokecity {
namespace {

// A child's last byte says how it ended, so a planner that calls exit(0) is not taken for finished.
constexpr char job_returned = 'R';
constexpr char job_threw = 'T';

[[noreturn]] void be_the_child(int pipe, pid_t parent, const std::function<std::string()>& work) {
  // A process group of its own, which ends with it, so that no program that it starts is left.
  if (setpgid(0, 0) != 0) _exit(1);
  std::signal(SIGHUP, [](int /*signal*/) { kill(0, SIGKILL); });
  std::signal(SIGTTOU, SIG_IGN);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  prctl(PR_SET_PDEATHSIG, SIGHUP);
  if (getppid() != parent) _exit(1);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(STDERR_FILENO, STDOUT_FILENO);  // What a planner prints must not end up among the results.
  std::string bytes;
  try {
    bytes = work() + job_returned;
  } catch (const std::exception& error) {
    bytes = std::string(error.what()) + job_threw;
  } catch (...) {
    bytes = std::string("an unknown exception") + job_threw;
  }
  std::fflush(stdout);
  for (std::string_view left = bytes; !left.empty();) {
    const ssize_t written = write(pipe, left.data(), left.size());
    if (written < 0 && errno != EINTR) _exit(1);
    left.remove_prefix(std::max<ssize_t>(written, 0));
  }
  _exit(0);
}

class ChildJob {
 public:
  ChildJob(std::size_t number, const std::function<std::string()>& work,
           const std::function<int()>& hosts_fork)
      : number_(number) {
    std::array<int, 2> ends{};
    const pid_t parent = getpid();
    std::unique_lock lock(search_mutex());
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
      throw std::system_error(errno, std::system_category(), "pipe");
    std::fflush(nullptr);
    process_ = hosts_fork ? hosts_fork() : fork();
    const int error = errno;
    close(ends[process_ == 0 ? 0 : 1]);
    lock.unlock();
    if (process_ == 0) be_the_child(ends[1], parent, work);
    pipe_ = ends[0];
    if (process_ < 0) {
      close(pipe_);
      throw std::system_error(error, std::system_category(), "fork");
    }
    fcntl(pipe_, F_SETFL, O_NONBLOCK);
  }

  ~ChildJob() {
    close(pipe_);
    kill(process_, SIGKILL);
    kill(-process_, SIGKILL);
    while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) continue;
  }
  ChildJob(const ChildJob&) = delete;
  ChildJob& operator=(const ChildJob&) = delete;

  std::size_t number() const { return number_; }
  int pipe() const { return pipe_; }

  /// Nothing while it is running and has time left.
  std::optional<JobOutcome> outcome(double timeout) {
    // It is left to be waited for, so that its number is still its own when its group is killed.
    siginfo_t ending{};
    const bool running =
        waitid(P_PID, process_, &ending, WEXITED | WNOHANG | WNOWAIT) == 0 && ending.si_pid == 0;
    std::array<char, 65536> block{};
    for (ssize_t size = 0; (size = read(pipe_, block.data(), block.size())) > 0;) {
      bytes_.append(block.data(), size);
    }
    if (running) {
      if (age_.seconds() < timeout) return std::nullopt;
      return JobOutcome{JobEnd::hung, fmt::format("it was stopped after {} s", timeout)};
    }
    if (ending.si_code == CLD_KILLED || ending.si_code == CLD_DUMPED) {
      return JobOutcome{JobEnd::crashed, strsignal(ending.si_status)};
    }
    if (ending.si_status != 0 || bytes_.empty()) {
      return JobOutcome{JobEnd::crashed, fmt::format("it exited with status {}", ending.si_status)};
    }
    const JobEnd end = bytes_.back() == job_returned ? JobEnd::finished : JobEnd::crashed;
    bytes_.pop_back();
    return JobOutcome{end, std::move(bytes_)};
  }

 private:
  std::size_t number_;
  pid_t process_ = 0;
  int pipe_ = -1;
  Stopwatch age_;
  std::string bytes_;
};

}  // namespace

void run_isolated(std::size_t count, int at_once, double timeout,
                  const std::function<std::string(std::size_t)>& work,
                  const std::function<void(std::size_t, JobOutcome)>& done,
                  const std::function<void()>& waiting, const std::function<int()>& fork) {
  std::list<ChildJob> children;
  for (std::size_t next = 0; next < count || !children.empty();) {
    for (; next < count && std::ssize(children) < at_once; ++next) {
      children.emplace_back(next, [&] { return work(next); }, fork);
    }
    std::vector<pollfd> pipes;
    pipes.reserve(children.size());
    for (const ChildJob& child : children) pipes.push_back({child.pipe(), POLLIN, 0});
    // A pipe closes a moment before its process can be waited for, and is always ready till then.
    if (poll(pipes.data(), pipes.size(), 50) > 0) usleep(200);
    waiting();
    for (auto child = children.begin(); child != children.end();) {
      auto outcome = child->outcome(timeout);
      if (!outcome) {
        ++child;
        continue;
      }
      const std::size_t number = child->number();
      child = children.erase(child);
      done(number, std::move(*outcome));
    }
  }
}

}  // namespace spokecity
