#pragma once

#include <QElapsedTimer>
#include <csignal>

#include "viewer/window/recovery_copy.h"
#include "viewer/window/workbench.h"

namespace spokecity {

/// Keeps a recovery copy of whatever is unsaved: in the background soon after an edit, and at once
/// when a signal asks the program to end. The copy goes when nothing is unsaved.
class Autosave {
 public:
  /// Keeps both references. It has SIGTERM, SIGINT and SIGHUP for its lifetime.
  Autosave(Workbench& bench, const FileStamps& stamps);
  ~Autosave();
  Autosave(const Autosave&) = delete;
  Autosave& operator=(const Autosave&) = delete;

  /// Makes the copy that has just been recovered this editor's own.
  void adopt(const RecoveryCopy& copy);

  /// For when the user has saved or discarded everything, and is leaving.
  void stop();

 private:
  /// A version is given only if it is unsaved.
  struct State {
    std::optional<std::uint64_t> city;
    std::optional<std::uint64_t> targets;
    std::filesystem::path city_file;
    std::filesystem::path target_file;

    bool operator==(const State&) const = default;
  };

  State state() const;
  void tick();
  void start_writing();
  void finish_writing();

  /// After a failure, which the user hears of once.
  void put_off(const std::exception& error);
  void discard();
  void release_signals();

  Workbench& bench_;
  const FileStamps& stamps_;
  std::optional<RecoveryCopy> copy_;
  State kept_;  ///< What the copy holds, or is about to.
  std::future<RecoveryCopy> writing_;
  QTimer timer_;
  QElapsedTimer since_write_;  ///< From its start while it runs, and then from its end.
  qint64 rest_ = 0;            ///< In milliseconds, before the next write.
  bool warned_ = false;
  std::map<int, struct sigaction> earlier_handlers_;
};

}  // namespace spokecity
