#include "pipeline/process/child_process.h"

#include <fcntl.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <system_error>

namespace spokecity {
namespace {

/// A file in memory for a child to print into. Unlike a pipe it never fills.
class CapturedStream {
 public:
  CapturedStream() : descriptor_(memfd_create("output", MFD_CLOEXEC)) {
    if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "memfd_create");
  }
  ~CapturedStream() { close(descriptor_); }
  CapturedStream(const CapturedStream&) = delete;
  CapturedStream& operator=(const CapturedStream&) = delete;

  int descriptor() const { return descriptor_; }

  std::string text() const {
    std::string bytes(lseek(descriptor_, 0, SEEK_END), '\0');
    bytes.resize(std::max<ssize_t>(pread(descriptor_, bytes.data(), bytes.size(), 0), 0));
    return bytes;
  }

 private:
  int descriptor_;
};

std::vector<char*> exec_arguments(const std::vector<std::string>& words) {
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = const_cast<char*>(words[i].c_str());
  return arguments;
}

}  // namespace

std::filesystem::path own_program() {
  std::error_code absent;
  std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", absent);
  if (!absent) return program;
  // A chroot may have no /proc.
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return std::filesystem::weakly_canonical(reinterpret_cast<const char*>(getauxval(AT_EXECFN)));
}

ChildOutcome run_child(const std::vector<std::string>& words, const std::filesystem::path& folder) {
  const std::vector<char*> arguments = exec_arguments(words);
  const CapturedStream out;
  const CapturedStream err;
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child == 0) {
    // Other threads may have held locks at the fork, so only system calls are safe here.
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent && chdir(folder.c_str()) == 0 &&
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
        dup2(out.descriptor(), STDOUT_FILENO) >= 0 && dup2(err.descriptor(), STDERR_FILENO) >= 0) {
      execvp(arguments[0], arguments.data());
    }
    _exit(127);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  return {signal != 0 ? 128 + signal : WEXITSTATUS(status), signal, out.text(), err.text()};
}

void become_program(const std::vector<std::string>& words) {
  execvp(words[0].c_str(), exec_arguments(words).data());
  throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
}

std::string shell_word(const std::string& text) {
  constexpr std::string_view plain =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=+,./:";
  if (!text.empty() && text.find_first_not_of(plain) == std::string::npos) return text;
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? "'\\''" : std::string(1, letter);
  return word + "'";
}

std::string shell_line(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

}  // namespace spokecity
