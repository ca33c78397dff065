#include <QElapsedTimer>
#include <QSlider>
#include <QStyle>

#include "viewer/window/controls.h"
#include "viewer/window/panels.h"

namespace spokecity {
namespace {

constexpr Names<5> playback_rate_names{"0.25×", "1×", "2×", "5×", "20×"};
constexpr std::array playback_rates{0.25, 1.0, 2.0, 5.0, 20.0};

/// Targets move for ever, so their timeline grows by this many seconds whenever it is played out.
constexpr double timeline_stretch = 300;
constexpr int ticks_a_second = 10;

class Timeline : public QToolBar {
 public:
  explicit Timeline(Workbench& bench) : QToolBar("Timeline"), bench_(bench) {
    setObjectName("Timeline");
    setIconSize({16, 16});
    play_ = make_action(*this, "Play or Pause", {Qt::Key_Space}, [this] { toggle(); });
    addAction(play_);
    addAction(make_action(*this, "Rewind", {}, [this] { go_to(0); }));
    actions()[1]->setIcon(style()->standardIcon(QStyle::SP_MediaSkipBackward));
    slider_->setObjectName("time");
    slider_->setSingleStep(ticks_a_second);
    slider_->setPageStep(10 * ticks_a_second);
    addWidget(slider_);
    clock_->setMinimumWidth(130);
    clock_->setAlignment(Qt::AlignCenter);
    addWidget(clock_);
    QComboBox* rates =
        make_choices(playback_rate_names, [this](std::size_t i) { rate_ = playback_rates[i]; });
    rates->setCurrentIndex(1);
    addWidget(rates);

    connect(slider_, &QSlider::valueChanged, this,
            [this](int ticks) { go_to(static_cast<double>(ticks) / ticks_a_second); });
    connect(&timer_, &QTimer::timeout, this, [this] { tick(); });
    timer_.start(16);
    since_tick_.start();
    bench.watch([this] { refresh(); });
  }

 private:
  /// The end of the flight, where the cameras are with one.
  std::optional<double> flight_end() const {
    const Playback& playback = bench_.document.playback();
    if (!playback.flight || playback.followed) return std::nullopt;
    return std::clamp(playback.flight->track.back().time, 0.0, latest_target_time);
  }

  void toggle() {
    if (!bench_.playing && flight_end() && bench_.document.time() >= *flight_end()) go_to(0);
    bench_.playing = !bench_.playing;
    refresh();
  }

  void go_to(double time) {
    bench_.set_time(time);
    refresh();
  }

  void tick() {
    const double elapsed = std::min(static_cast<double>(since_tick_.restart()) / 1000, 1.0);
    if (!bench_.playing || slider_->isSliderDown()) return;
    const double end = flight_end().value_or(latest_target_time);
    const double time = std::min(bench_.document.time() + rate_ * elapsed, end);
    bench_.playing = time < end;
    go_to(time);
  }

  void refresh() {
    const double time = bench_.document.time();
    span_ = std::max(span_, std::ceil(time / timeline_stretch) * timeline_stretch);
    const double end = flight_end().value_or(span_);
    const QSignalBlocker quiet(slider_);
    slider_->setMaximum(static_cast<int>(std::ceil(end * ticks_a_second)));
    slider_->setValue(static_cast<int>(std::lround(time * ticks_a_second)));
    clock_->setText(QString("%1 of %2 s").arg(time, 0, 'f', 1).arg(end, 0, 'f', 0));
    setEnabled(bench_.document.moves());
    play_->setEnabled(isEnabled());
    if (std::exchange(shown_playing_, bench_.playing) == bench_.playing) return;
    play_->setIcon(
        style()->standardIcon(bench_.playing ? QStyle::SP_MediaPause : QStyle::SP_MediaPlay));
  }

  Workbench& bench_;
  QAction* play_;
  QSlider* slider_ = new QSlider(Qt::Horizontal);
  QLabel* clock_ = new QLabel;
  QTimer timer_;
  QElapsedTimer since_tick_;
  double rate_ = 1;
  double span_ = timeline_stretch;
  std::optional<bool> shown_playing_;
};

}  // namespace

QToolBar* make_timeline(Workbench& bench) {
  return new Timeline(bench);
}

}  // namespace spokecity
