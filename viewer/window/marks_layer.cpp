#include <QPainter>

#include "viewer/window/qt_values.h"
#include "viewer/window/views.h"

namespace spokecity {
namespace {

/// The part of a segment that is in the picture, in pixels.
std::optional<QLineF> projected_segment(const Viewpoint& view, const Vec3& from, const Vec3& to) {
  const Eigen::Isometry3d camera_from_world = view.world_from_camera.inverse();
  std::array<Vec3, 2> ends{camera_from_world * from, camera_from_world * to};
  const double wide = view.lens.width / view.lens.fx;
  const double tall = view.lens.height / view.lens.fy;
  for (const Vec3& inward :
       {Vec3(1, 0, wide), Vec3(-1, 0, wide), Vec3(0, 1, tall), Vec3(0, -1, tall)}) {
    const double first = inward.dot(ends[0]) - near_plane;
    const double second = inward.dot(ends[1]) - near_plane;
    if (first < 0 && second < 0) return std::nullopt;
    if (first < 0 || second < 0) {
      ends[first < 0 ? 0 : 1] = Vec3(ends[0] + (ends[1] - ends[0]) * (first / (first - second)));
    }
  }
  return QLineF(qt_point(project(view.lens, ends[0])), qt_point(project(view.lens, ends[1])));
}

class MarksLayer : public QWidget {
 public:
  MarksLayer(QWidget& parent, Workbench& bench, const Viewpoint& view)
      : QWidget(&parent), bench_(bench), view_(view) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    bench.watch_marks([this] { update(); });
  }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const Stroke& stroke : view_.lens.width > 0 ? bench_.marks() : Strokes{}) {
      painter.setPen(QPen(qt_color(stroke.color), stroke.width, Qt::SolidLine, Qt::RoundCap));
      for (std::size_t i = 1; i < stroke.points.size(); ++i) {
        const auto line = projected_segment(view_, stroke.points[i - 1], stroke.points[i]);
        if (line) painter.drawLine(*line);
      }
    }
    const Document& document = bench_.document;
    if (document.city_file().empty() && document.revision() == 0 && !document.moves() &&
        bench_.gestures.tool() == Tool::select) {
      painter.setPen(Qt::white);
      painter.setFont(QFont(font().family(), 14));
      painter.drawText(rect(), Qt::AlignCenter,
                       "Press Generate, open a city,\nor draw one with the tools above.");
    }
  }

 private:
  Workbench& bench_;
  const Viewpoint& view_;
};

}  // namespace

QWidget* make_marks_layer(QWidget& parent, Workbench& bench, const Viewpoint& view) {
  return new MarksLayer(parent, bench, view);
}

}  // namespace spokecity
