#include <QPainter>

#include "figures/round_step.h"
#include "viewer/edit/picking.h"
#include "viewer/window/qt_values.h"
#include "viewer/window/view_input.h"
#include "viewer/window/views.h"

namespace spokecity {
namespace {

/// A map as it was drawn for some window, which is stretched to the present one until the next
/// comes.
struct DrawnMap {
  MapWindow window;
  Image image;
};

DrawnMap draw_map_of(const std::shared_ptr<CityStage>& stage, MapView view, double pixel_ratio) {
  view.layers.hide(MapLayer::axes).hide(MapLayer::legend);
  // These two are painted over it, so that they are right while the map is stretched.
  view.layers.hide(MapLayer::scale).hide(MapLayer::north);
  if (view.district_fill != DistrictFill::type) view.layers.hide(MapLayer::trees);
  std::unique_lock no_editing(stage->map_mutex);
  const MapDrawing drawing = stage->map.draw(view);
  no_editing.unlock();
  return {view.window, map_image(drawing, pixel_ratio)};
}

/// Borrows the pixels.
QImage borrowed_image(const Image& image) {
  return {image.bytes.data(), image.width, image.height, qsizetype{image.width} * image.channels,
          image.channels == 4 ? QImage::Format_RGBA8888 : QImage::Format_RGB888};
}

void paint_plate(QPainter& painter, const QRectF& box) {
  painter.fillRect(box, QColor(255, 255, 255, 215));
  painter.setPen(QPen(QColor(0x26262a), 1.5));
}

class OverheadView : public QWidget {
 public:
  explicit OverheadView(Workbench& bench) : bench_(bench) {
    setObjectName("overhead view");
    setMinimumSize(200, 150);
    new ViewInput(*this, bench,
                  {std::bind_front(&OverheadView::pointer_at, this),
                   [this](auto, auto, QPointF from, QPointF to) { pan(from, to); },
                   [this](double notches, auto, const QPointF& at) { zoom(notches, at); }});
    bench.watch_marks([this] { update(); });
    addAction(new QAction(this));
    connect(actions().front(), &QAction::triggered, this, [this] { fitted_ = true; });
    connect(&timer_, &QTimer::timeout, this, [this] { tick(); });
    timer_.start(30);
  }

  QSize sizeHint() const override { return {420, 420}; }

 protected:
  void leaveEvent(QEvent* /*event*/) override {
    cursor_.reset();
    update();
  }

  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.fillRect(rect(), qt_color(map_paper));
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    if (drawn_)
      painter.drawImage(on_screen(drawn_->window.bounds()), borrowed_image(drawn_->image));
    const auto& heights = bench_.heights();
    if (heights) {
      painter.setRenderHint(QPainter::SmoothPixmapTransform,
                            window_.metres_per_pixel > heights->resolution);
      painter.drawImage(on_screen(heights->bounds), borrowed_image(heights->image));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    const Document& document = bench_.document;
    paint_strokes(painter,
                  path_strokes(document.route().path, document.playback(), CameraMode::orbit));
    paint_movers(painter);
    paint_strokes(painter, bench_.marks());
    paint_scale(painter);
    if (heights) paint_height_key(painter, heights->range);
  }

 private:
  QPointF on_screen(const Vec2& place) const { return qt_point(window_.pixel_of(place)); }
  QRectF on_screen(const Box2& box) const {
    return {on_screen(Vec2(box.corner(Box2::TopLeft))),
            on_screen(Vec2(box.corner(Box2::BottomRight)))};
  }

  Viewpoint camera() const { return bench_.rig.viewpoint(2, 2, bench_.document.subject()); }

  void paint_strokes(QPainter& painter, const Strokes& strokes) const {
    for (const Stroke& stroke : strokes) {
      QPolygonF line;
      for (const Vec3& point : stroke.points) {
        const QPointF next = on_screen(plan_of(point));
        const bool apart = line.empty() || (next - line.back()).manhattanLength() > 1.5;
        if (apart || &point == &stroke.points.back()) line << next;
      }
      painter.setPen(QPen(QColor(0, 0, 0, 110), stroke.width + 1.5));
      painter.drawPolyline(line);
      painter.setPen(QPen(qt_color(stroke.color), stroke.width));
      painter.drawPolyline(line);
    }
  }

  /// The targets, the aircraft, and a wedge for the 3D view's camera.
  void paint_movers(QPainter& painter) const {
    const Document& document = bench_.document;
    painter.setPen(QPen(QColor(0x26262a), 0.7));
    for (std::size_t i = 0; i < document.poses().size(); ++i) {
      const Target& target = document.targets()[i];
      const double least =
          target.kind == TargetKind::pedestrian || target.kind == TargetKind::bicycle ? 1.5 : 2.5;
      const double radius = std::max(target.radius / window_.metres_per_pixel, least);
      painter.setBrush(qt_color(target.color.value_or(Color{})));
      painter.drawEllipse(on_screen(plan_of(document.poses()[i].position)), radius, radius);
    }
    if (const auto& flight = document.playback().flight) {
      painter.setBrush(qt_color(flight_color));
      painter.drawEllipse(on_screen(plan_of(pose_on(flight->track, document.time()).position)), 5,
                          5);
    }
    if (bench_.rig.mode() == CameraMode::overhead) return;
    const Viewpoint view = camera();
    const double facing = degrees(rotation_of(plan_of(view.world_from_camera.linear().col(2))));
    painter.setBrush(QColor(30, 110, 230, 110));
    painter.drawPie(QRectF(on_screen(plan_of(view.eye())) - QPointF(24, 24), QSizeF(48, 48)),
                    static_cast<int>(16 * (facing - 30)), 16 * 60);
  }

  /// With the north arrow and the place under the cursor.
  void paint_scale(QPainter& painter) const {
    const double metres = round_step(45 * window_.metres_per_pixel);
    const double length = metres / window_.metres_per_pixel;
    const QString text =
        metres < 1000 ? QString("%1 m").arg(metres) : QString("%1 km").arg(metres / 1000);
    const double line = fontMetrics().height();
    const QRectF plate(4, height() - line - 16, length + 12, line + 12);
    paint_plate(painter, plate);
    painter.drawText(plate.adjusted(0, 1, 0, 0), Qt::AlignHCenter, text);
    const double y = plate.bottom() - 5;
    painter.drawPolyline(QPolygonF({{10, y - 5}, {10, y}, {10 + length, y}, {10 + length, y - 5}}));

    const auto label = [&](const QString& words, bool top) {
      const double wide = fontMetrics().horizontalAdvance(words) + 10;
      const QRectF box(width() - wide - 4, top ? 4 : height() - line - 8, wide, line + 4);
      paint_plate(painter, box);
      painter.drawText(box, Qt::AlignCenter, words);
    };
    label("↑ N", true);
    if (cursor_)
      label(qt_text(fmt::format("E {:.0f}  N {:.0f}", cursor_->x(), cursor_->y())), false);
  }

  void paint_height_key(QPainter& painter, const HeightRange& range) const {
    const QRectF plate(4, 4, 150, fontMetrics().height() + 16);
    paint_plate(painter, plate);
    const QRectF inside = plate.adjusted(5, 4, -5, -1);
    QLinearGradient ramp(inside.topLeft(), inside.topRight());
    for (int i = 0; i <= 8; ++i) ramp.setColorAt(i / 8.0, qt_color(height_color(i / 8.0)));
    painter.fillRect(QRectF(inside.topLeft(), QSizeF(inside.width(), 9)), ramp);
    painter.drawText(inside, Qt::AlignBottom | Qt::AlignLeft,
                     QString("%1 m").arg(range.low, 0, 'f', 0));
    painter.drawText(inside, Qt::AlignBottom | Qt::AlignRight,
                     QString("%1 m").arg(range.high, 0, 'f', 0));
  }

  /// Keeps the window fitted, and one drawing of the map under way while it is out of date.
  void tick() {
    const Document& document = bench_.document;
    const Box2 bounds = document.city().bounds();
    fitted_ = !std::exchange(bounds_, bounds).isApprox(bounds) || fitted_;
    window_.width = width();
    window_.height = height();
    if (fitted_) {
      window_.center = bounds.center();
      window_.metres_per_pixel =
          1.06 * bounds.sizes().cwiseQuotient(Vec2(width(), height())).maxCoeff();
    }
    if (const Eigen::Matrix4d pose = camera().world_from_camera.matrix(); pose != camera_pose_) {
      camera_pose_ = pose;
      update();
    }
    if (coming_.valid()) {
      if (coming_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
      try {
        drawn_ = coming_.get();
      } catch (const std::exception& /*error*/) {
        bench_.act([] { throw; });
      }
      update();
    }
    const Wanted wanted(document.city_version(), bench_.district_fill, window_.center,
                        window_.metres_per_pixel, size());
    setProperty("settled", asked_ == wanted);
    if (asked_ == wanted || !isVisible()) return;
    asked_ = wanted;
    coming_ = std::async(std::launch::async, draw_map_of, document.stage(),
                         MapView{.window = window_, .district_fill = bench_.district_fill},
                         devicePixelRatioF());
  }

  std::optional<Pointer> pointer_at(const QPointF& position, bool picking) {
    const Document& document = bench_.document;
    Pointer pointer{window_.point_of(vector_of(position)), 0, 7 * window_.metres_per_pixel};
    if (picking) {
      pointer.over = pick_from_above(document.city(), {document.targets(), document.poses()},
                                     pointer.place, 2.5 * window_.metres_per_pixel);
    }
    cursor_ = pointer.place;
    return pointer;
  }

  void pan(const QPointF& from, const QPointF& to) {
    window_.center += window_.point_of(vector_of(from)) - window_.point_of(vector_of(to));
    fitted_ = false;
    update();
  }

  /// The place under the cursor stays there.
  void zoom(double notches, const QPointF& position) {
    const Vec2 place = window_.point_of(vector_of(position));
    window_.metres_per_pixel = std::clamp(window_.metres_per_pixel * std::pow(0.8, notches), 0.03,
                                          std::max(bounds_.sizes().maxCoeff() / 50, 1.0));
    pan(on_screen(place), position);
  }

  using Wanted = std::tuple<std::uint64_t, DistrictFill, Vec2, double, QSize>;

  Workbench& bench_;
  MapWindow window_;
  Box2 bounds_{Vec2(0, 0)};
  bool fitted_ = true;  ///< The window shows the whole city until the user moves it.
  std::optional<Vec2> cursor_;
  Eigen::Matrix4d camera_pose_ = Eigen::Matrix4d::Zero();
  QTimer timer_;
  std::optional<Wanted> asked_;
  std::optional<DrawnMap> drawn_;
  std::future<DrawnMap> coming_;
};

}  // namespace

QWidget* make_overhead_view(Workbench& bench) {
  return new OverheadView(bench);
}

}  // namespace spokecity
