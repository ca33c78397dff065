#include "pipeline/process/program_guards.h"

#include <fcntl.h>
#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <system_error>
#include <thread>

#include "formats/files/file_io.h"

namespace spokecity {
namespace {

sem_t interrupt_posted;
std::atomic<int> caught_signal = 0;
pid_t guarded_process = 0;

void end_by_signal(int signal) {
  std::signal(signal, SIG_DFL);
  kill(getpid(), signal);
}

/// Removing files is not safe in a handler, so it wakes a thread. A forked child has none.
void on_interrupt(int signal) {
  const int interrupted_errno = errno;
  if (getpid() == guarded_process) {
    caught_signal = signal;
    sem_post(&interrupt_posted);
  } else {
    end_by_signal(signal);
  }
  errno = interrupted_errno;
}

void clean_up_after_interrupt() {
  while (sem_wait(&interrupt_posted) != 0) {
  }
  remove_own_staged_files();
  end_by_signal(caught_signal);
}

/// A signal that the program was told to ignore, as by `nohup`, stays ignored.
void handle_signal(int signal, void (*handler)(int)) {
  struct sigaction action{};
  if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) return;
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

void reserve_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // `open` gives the lowest free descriptor. A result that cannot be printed must still fail.
    if (fcntl(stream, F_GETFD) < 0)
      open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

void guard_program() {
  reserve_standard_streams();
  // Unlike SIG_IGN, a handler is not passed on to the programs that this one starts.
  handle_signal(SIGXFSZ, [](int /*signal*/) {});

  guarded_process = getpid();
  sem_init(&interrupt_posted, 0, 0);
  try {
    std::thread(clean_up_after_interrupt).detach();
  } catch (const std::system_error&) {
    return;  // With no thread to spare, the next run removes what an interrupt leaves.
  }
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) handle_signal(signal, on_interrupt);
  // So that the shell sees the signal, even if the work ends meanwhile.
  std::atexit([] {
    while (caught_signal != 0 && getpid() == guarded_process) pause();
  });
}

void print_to_stderr(std::string_view text) {
  sigset_t broken_pipe;
  sigset_t usual;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &usual);
  if (write_all(STDERR_FILENO, text) == EPIPE) {
    const timespec at_once{};
    sigtimedwait(&broken_pipe, nullptr, &at_once);
  }
  pthread_sigmask(SIG_SETMASK, &usual, nullptr);
}

}  // namespace spokecity
