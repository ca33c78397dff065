#include <QElapsedTimer>
#include <QOpenGLWidget>

#include "viewer/edit/picking.h"
#include "viewer/scene/scene_renderer.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"
#include "viewer/window/view_input.h"
#include "viewer/window/views.h"

namespace spokecity {
namespace {

/// Where a full frame takes longer than this many milliseconds, as it does without a graphics card,
/// moving pictures are drafts: no shadows or smoothing, and if need be fewer pixels.
constexpr qint64 slow_frame = 70;

/// The full frame follows once all has been still for this many milliseconds.
constexpr qint64 rest_before_full_frame = 350;

constexpr double turn_per_pixel = 0.005;

class SceneView : public QOpenGLWidget {
 public:
  explicit SceneView(Workbench& bench)
      : bench_(bench), marks_(make_marks_layer(*this, bench, drawn_view_)) {
    setObjectName("3D view");
    setMinimumSize(200, 150);
    input_ = new ViewInput(
        *this, bench,
        {std::bind_front(&SceneView::pointer_at, this), std::bind_front(&SceneView::drag, this),
         std::bind_front(&SceneView::turn_wheel, this)});
    connect(&timer_, &QTimer::timeout, this, [this] { tick(); });
    timer_.start(16);
    still_.start();
    since_frame_.start();
    since_paged_.start();
  }

  ~SceneView() override {
    makeCurrent();
    renderer_.reset();
    doneCurrent();
  }

 protected:
  void initializeGL() override {
    try {
      renderer_.emplace();
    } catch (const std::runtime_error& error) {
      QTimer::singleShot(0, this,
                         [this, error] { show_message(*window(), "Error", error.what()); });
    }
  }

  void resizeGL(int /*width*/, int /*height*/) override {
    marks_->resize(size());
    still_.restart();
    due_ = true;
  }

  void paintGL() override {
    if (!renderer_) return;
    const QSize pixels = size() * devicePixelRatioF();
    if (!std::exchange(due_, false)) {
      return renderer_->show_in(defaultFramebufferObject(), pixels.width(), pixels.height());
    }
    const bool draft = slow_ && (paging_ || still_.elapsed() < rest_before_full_frame);
    CityScene& scene = bench_.document.stage()->scene;
    SceneOptions options = bench_.look;
    options.daylight.latitude = radians(bench_.document.city().origin.latitude);
    if (draft) {
      options.shadows = false;
      options.samples = options.anisotropy = 1;
      options.model_pixels = 2;
    }
    scene.set_options(options);
    const QSize drawn = draft ? pixels * draft_scale_ : pixels;
    QElapsedTimer watch;
    watch.start();
    renderer_->draw(scene, viewpoint(drawn));
    renderer_->show_in(defaultFramebufferObject(), pixels.width(), pixels.height());
    if (draft) {
      const double change = watch.elapsed() > slow_frame ? 0.85 : 1.05;
      draft_scale_ = std::clamp(draft_scale_ * change, 0.55 / devicePixelRatioF(), 1.0);
    } else {
      slow_ = watch.elapsed() > slow_frame;
    }
    drafted_ = draft;
    drawn_view_ = viewpoint(size());
    drawn_tiles_ = scene.tiles_built();
    since_frame_.restart();
    marks_->update();
  }

  void keyPressEvent(QKeyEvent* event) override {
    const int key = event->key();
    const auto pressed = [key](int letter, int arrow) {
      return key == letter || key == arrow ? 1 : 0;
    };
    const Vec2 step(pressed(Qt::Key_D, Qt::Key_Right) - pressed(Qt::Key_A, Qt::Key_Left),
                    pressed(Qt::Key_W, Qt::Key_Up) - pressed(Qt::Key_S, Qt::Key_Down));
    if (step.isZero()) return QOpenGLWidget::keyPressEvent(event);
    const double pace = event->modifiers().testFlag(Qt::ShiftModifier) ? 5 : 1;
    bench_.rig.slide(step * pace * std::max(0.02 * bench_.rig.reach(), 0.5));
  }

 private:
  Viewpoint viewpoint(const QSize& pixels) const {
    return bench_.rig.viewpoint(pixels.width(), pixels.height(), bench_.document.subject());
  }

  /// Gives the scene the lines and the overlay, where they have changed.
  void furnish() {
    const Document& document = bench_.document;
    CityScene& scene = document.stage()->scene;
    const auto lines =
        std::tuple(document.revision(), bench_.rig.mode(), document.playback().followed);
    if (std::exchange(lines_, lines) != lines) {
      scene.set_strokes(
          path_strokes(document.route().path, document.playback(), bench_.rig.mode()));
      changed_ = paging_ = true;
    }
    if (stage_.lock() != document.stage() || heights_ != bench_.heights()) {
      stage_ = document.stage();
      heights_ = bench_.heights();
      heights_ ? scene.set_drape(heights_->image, heights_->bounds) : scene.set_drape({}, {});
      changed_ = true;
    }
  }

  /// Decides whether the picture is out of date.
  void tick() {
    furnish();
    CityScene& scene = bench_.document.stage()->scene;
    const Viewpoint view = viewpoint(size());
    const auto moment = std::tuple(Eigen::Matrix4d(view.world_from_camera.matrix()),
                                   bench_.document.time(), bench_.look.daylight.hour);
    if (std::exchange(moment_, moment) != moment) {
      still_.restart();
      due_ = paging_ = true;
    }
    changed_ = std::exchange(shadows_, bench_.look.shadows) != bench_.look.shadows || changed_;
    try {
      paging_ = paging_ && scene.advance(view);
    } catch (const std::exception& /*error*/) {
      bench_.act([] { throw; });
    }
    changed_ = changed_ || scene.tiles_built() != drawn_tiles_;
    if (!paging_) since_paged_.start();
    // An edit's tile is worth waiting for; a whole city is shown as it comes.
    const bool waited = !paging_ || (since_paged_.elapsed() > 400 && since_frame_.elapsed() > 400);
    const bool resting = !paging_ && still_.elapsed() >= rest_before_full_frame;
    if ((changed_ && waited) || (drafted_ && resting)) due_ = true;
    if (due_) {
      changed_ = false;
      update();
    }
    setProperty("settled", resting && !due_ && !changed_);
  }

  std::optional<Pointer> pointer_at(const QPointF& position, bool picking) {
    const Document& document = bench_.document;
    const Viewpoint view = viewpoint(size());
    const Vec3 ray = view.direction_through(vector_of(position));
    std::optional<Vec3> point;
    Id over = 0;
    if (picking) grab_height_.reset();
    if (picking && bench_.gestures.tool() == Tool::select) {
      const auto pick =
          pick_along(document.world(), {document.targets(), document.poses()}, view.eye(), ray);
      if (!pick) return std::nullopt;
      point = pick->point;
      over = pick->id;
      grab_height_ = point->z();
    } else if (input_->tool_drags() && grab_height_) {
      // What is held by its roof stays under the cursor.
      const double range = (*grab_height_ - view.eye().z()) / ray.z();
      if (range > 0 && range < 1e5) point = view.eye() + range * ray;
    } else {
      point = ground_along(document.world().terrain, view.eye(), ray);
    }
    if (!point && picking && bench_.gestures.tool() == Tool::target) {
      // A roof may stand against the sky.
      if (const auto pick = pick_along(document.world(), {}, view.eye(), ray)) point = pick->point;
    }
    if (!point) return std::nullopt;
    return Pointer{.place = plan_of(*point),
                   .over = over,
                   .slack = 7 * (*point - view.eye()).norm() / view.lens.fx,
                   .sight = Sight{view.eye(), ray}};
  }

  void drag(Qt::MouseButton button, Qt::KeyboardModifiers keys, QPointF from, QPointF to) {
    ViewerRig& rig = bench_.rig;
    const Vec2 step = vector_of(to - from);
    const bool left = button == Qt::LeftButton;
    if (button == Qt::MiddleButton || keys.testFlag(Qt::ShiftModifier) ||
        (left && rig.mode() == CameraMode::overhead)) {
      const double reach = std::max(rig.reach(), 20.0);
      const double span = rig.mode() == CameraMode::overhead
                              ? overhead_span * reach / std::min(width(), height())
                              : reach / viewpoint(size()).lens.fx;
      return rig.slide(Vec2(-step.x(), step.y()) * span);
    }
    const bool first_person =
        rig.mode() == CameraMode::pedestrian || rig.mode() == CameraMode::onboard;
    rig.turn(step.x() * turn_per_pixel * (first_person ? -0.4 : 1));
    if (!left) {
      rig.zoom(std::exp(step.y() * 0.006));
    } else if (first_person) {
      rig.look_up(step.y() * turn_per_pixel * 0.4);
    } else {
      tilt(step.y() * 0.002);
    }
  }

  void turn_wheel(double notches, Qt::KeyboardModifiers keys, const QPointF& /*position*/) {
    if (keys.testFlag(Qt::ControlModifier)) return bench_.rig.zoom(std::pow(0.85, notches));
    tilt(-0.05 * notches);
  }

  /// Tilting can turn one camera into another, which the toolbar shows.
  void tilt(double change) {
    const CameraMode before = bench_.rig.mode();
    bench_.rig.tilt(change);
    if (bench_.rig.mode() != before) bench_.act([] {});
  }

  Workbench& bench_;
  Viewpoint drawn_view_;
  QWidget* marks_;
  ViewInput* input_;
  std::optional<SceneRenderer> renderer_;
  std::optional<double> grab_height_;
  QTimer timer_;

  // What the scene was last given.
  std::weak_ptr<CityStage> stage_;
  std::shared_ptr<const HeightOverlay> heights_;
  std::optional<std::tuple<std::uint64_t, CameraMode, std::optional<std::size_t>>> lines_;
  std::optional<std::tuple<Eigen::Matrix4d, double, double>> moment_;
  bool shadows_ = true;
  std::size_t drawn_tiles_ = 0;

  bool due_ = true;       ///< The next paint draws afresh.
  bool changed_ = false;  ///< The scene has changed, but the view has not moved.
  bool paging_ = true;
  bool slow_ = true;
  bool drafted_ = false;
  double draft_scale_ = 1;
  QElapsedTimer still_;
  QElapsedTimer since_frame_;
  QElapsedTimer since_paged_;
};

}  // namespace

QWidget* make_scene_view(Workbench& bench) {
  return new SceneView(bench);
}

}  // namespace spokecity
