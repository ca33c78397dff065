#include "viewer/window/autosave.h"

namespace spokecity {
namespace {

std::atomic<int> ending_signal = 0;

std::filesystem::path whole_path(const std::filesystem::path& file) {
  return file.empty() ? file : absolute(file).lexically_normal();
}

}  // namespace

Autosave::Autosave(Workbench& bench, const FileStamps& stamps) : bench_(bench), stamps_(stamps) {
  struct sigaction note{};
  note.sa_handler = [](int signal) { ending_signal = signal; };
  // A second signal ends a program that is too busy to answer the first.
  note.sa_flags = static_cast<int>(SA_RESTART | SA_RESETHAND);
  for (const int signal : {SIGTERM, SIGINT, SIGHUP}) {
    struct sigaction& earlier = earlier_handlers_[signal];
    sigaction(signal, nullptr, &earlier);
    if (earlier.sa_handler != SIG_IGN) sigaction(signal, &note, nullptr);
  }
  QObject::connect(&timer_, &QTimer::timeout, [this] { tick(); });
  timer_.start(100);
  since_write_.start();
}

Autosave::~Autosave() {
  if (writing_.valid()) writing_.wait();
  release_signals();
}

void Autosave::adopt(const RecoveryCopy& copy) {
  discard();
  copy_ = copy;
  kept_ = state();
  if (copy.city_copy.empty()) kept_.city.reset();
  if (copy.targets_copy.empty()) kept_.targets.reset();
}

void Autosave::stop() {
  timer_.stop();
  release_signals();
  discard();
}

Autosave::State Autosave::state() const {
  const Document& document = bench_.document;
  if (!document.city_modified() && !document.targets_modified()) return {};
  return {document.city_modified() ? std::optional(document.city_version()) : std::nullopt,
          document.targets_modified() ? std::optional(document.targets_version()) : std::nullopt,
          document.city_file(), document.target_file()};
}

void Autosave::tick() {
  const int signal = ending_signal.exchange(0);
  const bool ending = signal != 0;
  if (writing_.valid() && !ending &&
      writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
    return;
  }
  finish_writing();
  if (const State now = state(); now == State{}) {
    discard();
  } else if (now != kept_ && (ending || since_write_.hasExpired(rest_))) {
    start_writing();
  }
  if (!ending) return;
  finish_writing();
  release_signals();
  std::raise(signal);
}

void Autosave::start_writing() {
  const Document& document = bench_.document;
  const State now = state();
  const State before = std::exchange(kept_, now);
  since_write_.start();
  try {
    if (!copy_) copy_ = new_recovery_copy();
    RecoveryCopy next = *copy_;
    next.city_file = whole_path(now.city_file);
    next.target_file = whole_path(now.target_file);
    next.stamps = stamps_;
    if (!now.city) next.city_copy.clear();
    if (!now.targets) next.targets_copy.clear();
    // From copies, so that editing need not wait.
    std::optional<World> world;
    std::optional<std::vector<Target>> targets;
    if (now.city && now.city != before.city) world = document.world();
    if (now.targets && now.targets != before.targets) targets = document.targets();
    writing_ = std::async(std::launch::async, [next, world = std::move(world), targets]() mutable {
      write_recovery_copy(next, std::move(world), targets);
      return next;
    });
  } catch (const std::exception& error) {
    put_off(error);
  }
}

void Autosave::finish_writing() {
  if (!writing_.valid()) return;
  try {
    copy_ = writing_.get();
    // A large city is written seldom enough to leave the machine to the user.
    rest_ = std::max<qint64>(1000, 5 * since_write_.restart());
  } catch (const std::exception& error) {
    put_off(error);
  }
}

void Autosave::put_off(const std::exception& error) {
  kept_ = {};
  rest_ = 30'000;
  since_write_.start();
  if (std::exchange(warned_, true)) return;
  bench_.show_warnings(
      {Message("no recovery copy can be kept, so save often: {}", std::string(error.what()))});
}

void Autosave::discard() {
  finish_writing();
  if (copy_) remove_recovery_copy(*copy_);
  copy_.reset();
  kept_ = {};
}

void Autosave::release_signals() {
  for (const auto& [signal, earlier] : std::exchange(earlier_handlers_, {})) {
    sigaction(signal, &earlier, nullptr);
  }
}

}  // namespace spokecity
