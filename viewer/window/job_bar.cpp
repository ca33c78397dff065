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
  bar_->setFixedWidth(160);
  stop->setMaximumHeight(label_->sizeHint().height() + 4);
  bar_->setMaximumHeight(stop->maximumHeight());
  connect(stop, &QPushButton::clicked, this, [this] { cancel(); });
  connect(&timer_, &QTimer::timeout, this, [this] { poll(); });
}

JobBar::~JobBar() {
  cancel_and_wait();
}

void JobBar::start(const QString& label, Work work) {
  fraction_ = 0;
  cancelled_ = false;
  const Progress progress = [this](double fraction) {
    if (cancelled_) throw JobCancelled();
    fraction_ = fraction;
  };
  running_ = std::async(std::launch::async, std::move(work), progress);
  label_->setText(label);
  bar_->setRange(0, 0);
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

void JobBar::poll() {
  if (fraction_ > 0) {
    bar_->setRange(0, 100);
    bar_->setValue(static_cast<int>(100 * fraction_));
  }
  if (running_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
  timer_.stop();
  hide();
  std::future<Finish> done = std::exchange(running_, {});
  conclude_([&] {
    if (!cancelled_) done.get()();
  });
}

}  // namespace spokecity
