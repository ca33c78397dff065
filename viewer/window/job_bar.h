#pragma once

#include <QLabel>
#include <QProgressBar>
#include <QTimer>
#include <atomic>
#include <future>

#include "world/base/progress.h"

namespace spokecity {

/// Runs one long job off the UI thread, and shows its progress with a button that cancels it.
class JobBar : public QWidget {
 public:
  /// What is left to do on the UI thread.
  using Finish = std::function<void()>;
  using Work = std::function<Finish(const Progress&)>;

  /// `conclude` is called on the UI thread when a job is over, with a function that finishes it,
  /// throws what it threw, or does nothing if it was cancelled.
  explicit JobBar(std::function<void(const Finish&)> conclude);
  ~JobBar() override;

  bool busy() const { return running_.valid(); }

  /// A job that cannot tell how far it has come names its `steps`, and reports how many are done
  /// as a share of them.
  void start(const QString& label, Work work, const QStringList& steps = {});
  void cancel_and_wait();

 private:
  /// The job stops when it next reports progress; one that reports none has its result dropped.
  void cancel();
  void show_progress();
  void poll();

  std::function<void(const Finish&)> conclude_;
  QLabel* label_ = new QLabel;
  QProgressBar* bar_ = new QProgressBar;
  QString title_;
  QStringList steps_;
  QTimer timer_;
  std::atomic<double> fraction_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::future<Finish> running_;
};

}  // namespace spokecity
