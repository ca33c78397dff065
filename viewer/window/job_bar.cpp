#include "viewer/window/job_bar.h"

#include <QBoxLayout>
#include <QPushButton>

namespace spokecity {
namespace {

struct JobCancelled : std::exception {};

}  // namespace

JobBar::JobBar(std::function<void(const Finish&)> conclude) : conclude_(std::move(conclude)) {
  auto* stop = new QPushButton("Cancel");
  stop->setObjectName("cancel job");
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(0, 0, 0, 0);
  row->addWidget(label_);
  row->addWidget(bar_);
  row->addWidget(stop);
  label_->setObjectName("job");
  label_->setTextFormat(Qt::PlainText);
  bar_->setFixedWidth(160);
  stop->setMaximumHeight(label_->sizeHint().height() + 4);
  bar_->setMaximumHeight(stop->maximumHeight());
  connect(stop, &QPushButton::clicked, this, [this] { cancel(); });
  connect(&timer_, &QTimer::timeout, this, [this] { poll(); });
}

JobBar::~JobBar() {
  cancel_and_wait();
}

void JobBar::start(const QString& label, Work work, const QStringList& steps) {
  fraction_ = 0;
  cancelled_ = false;
  const Progress progress = [this](double fraction) {
    if (cancelled_) throw JobCancelled();
    fraction_ = fraction;
  };
  running_ = std::async(std::launch::async, std::move(work), progress);
  title_ = label;
  steps_ = steps;
  label_->setText(label);
  bar_->setRange(0, 0);
  show_progress();
  show();
  timer_.start(25);
}

void JobBar::cancel() {
  cancelled_ = true;
  label_->setText("Cancelling");
}

void JobBar::cancel_and_wait() {
  cancelled_ = true;
  timer_.stop();
  if (busy()) std::exchange(running_, {}).wait();
}

void JobBar::show_progress() {
  if (cancelled_) return;
  if (const qsizetype count = steps_.size(); count > 0) {
    const auto step = std::min<qsizetype>(std::lround(fraction_ * count), count - 1);
    label_->setText(title_ + ": " + steps_[step] + QString(" (%1 of %2)").arg(step + 1).arg(count));
  } else if (fraction_ > 0) {
    bar_->setRange(0, 100);
    bar_->setValue(static_cast<int>(100 * fraction_));
  }
}

void JobBar::poll() {
  show_progress();
  if (running_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  timer_.stop();
  hide();
  std::future<Finish> done = std::exchange(running_, {});
  conclude_([&] {
    if (!cancelled_) done.get()();
  });
}

}  // namespace spokecity
