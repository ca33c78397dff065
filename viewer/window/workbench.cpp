#include "viewer/window/workbench.h"

#include <fmt/format.h>

#include <QApplication>
#include <QStatusBar>

#include "viewer/edit/district_brush.h"
#include "viewer/edit/outlines.h"
#include "viewer/edit/routes.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

/// Seconds of a selected target's course that are drawn.
constexpr double course_duration = 60;

Document document_for(ViewRequest& request, const SceneOptions& look) {
  const ViewSettings& settings = request.settings;
  auto stage = std::make_shared<CityStage>(std::move(request.world), settings.city_file, look);
  return Document(std::move(stage), std::move(request.targets), settings.target_file,
                  {.path = std::move(request.path), .flight = std::move(request.flight)},
                  settings.seed);
}

}  // namespace

Workbench::Workbench(ViewRequest request, QMainWindow& window)
    : window(window),
      look{.daylight = request.settings.daylight, .shadows = request.settings.shadows},
      document(document_for(request, look)),
      rig(&document.world()),
      jobs_(new JobBar([this](const JobBar::Finish& finish) { act(finish); })) {
  gestures.start_rebuilding = [this](const SlowEdit& slow) {
    start_job("Rebuilding", [slow](const Progress& /*progress*/) { return slow(); });
  };
  gestures.rewind = [this] {
    playing = false;
    document.set_time(0);
  };
  view_as_asked(request.settings, request.followed);
  window.statusBar()->addWidget(hint_, 1);
  window.statusBar()->addPermanentWidget(jobs_);
  window.statusBar()->addPermanentWidget(coordinates_);
  jobs_->hide();
  QObject::connect(&heights_timer_, &QTimer::timeout, [this] { update_heights(); });
  heights_timer_.start(100);
  refresh();
}

Workbench::~Workbench() {
  jobs_->cancel_and_wait();
}

void Workbench::watch(std::function<void()> refresh) {
  refresh();
  watchers_.push_back(std::move(refresh));
}

void Workbench::act(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::bad_alloc&) {
    show_message(window, "Error", "out of memory; try a smaller city");
  } catch (const InputError& error) {
    show_message(window, "Error", editor_text(error.message()));
  } catch (const std::exception& error) {
    show_message(window, "Error", error.what());
  }
  refresh();
}

void Workbench::edit(const std::function<void()>& action) {
  if (busy()) {
    window.statusBar()->showMessage("Wait for the job to end, or cancel it", 3000);
    return refresh();
  }
  QApplication::setOverrideCursor(Qt::WaitCursor);
  act(action);
  QApplication::restoreOverrideCursor();
}

void Workbench::start_job(const QString& label, JobBar::Work work, const QStringList& steps) {
  edit([&] { jobs_->start(label, std::move(work), steps); });
}

void Workbench::view_as_asked(const ViewSettings& settings, std::optional<std::size_t> followed) {
  rig = rig_for(settings, document.world());
  framed_ = document.city().bounds();
  playing = document.moves() && !settings.time;
  document.follow(followed);
  document.set_time(settings.time.value_or(0));
}

void Workbench::show_warnings(const Warnings& warnings) {
  if (warnings.empty()) return;
  std::vector<std::string> texts;
  for (const Message& warning : warnings) texts.push_back(editor_text(warning));
  show_message(window, "Warning", fmt::format("{}", fmt::join(texts, "\n\n")));
}

void Workbench::hover(const Pointer& pointer) {
  gestures.hover(pointer);
  const Vec3 point = document.world().terrain.point_at(pointer.place);
  std::string text = fmt::format("east {:.1f} m   north {:.1f} m   ground {:.1f} m", point.x(),
                                 point.y(), point.z());
  if (const Neighborhood* district = district_at(document.city(), pointer.place)) {
    text = fmt::format("{}   |   {}", district_caption(*district), text);
  }
  coordinates_->setText(qt_text(text));
  redraw_marks();
}

void Workbench::set_time(double time) {
  document.set_time(time);
  show_warnings(document.take_warnings());
  redraw_marks();
}

Strokes Workbench::marks() const {
  Strokes strokes = gestures.strokes();
  strokes.push_back({course_, selection_color, 1});
  const Terrain& terrain = document.world().terrain;
  if (const City& city = document.city(); city.generator.empty() && city.buildings.size() < 100) {
    // Nothing else shows where a city that is being drawn ends.
    strokes.emplace_back(ring_stroke(corners_of(city.bounds()), terrain, Color{})).width = 1;
  }
  const EditorRoute& route = document.route();
  for (const bool goal : {false, true}) {
    const std::optional<Vec2>& place = goal ? route.goal : route.start;
    if (!place || rig.follows()) continue;
    const double height = route.path.empty() ? usual_route_height
                                             : (goal ? route.path.back() : route.path.front()).z() -
                                                   terrain.height_at(*place);
    std::ranges::move(pin_strokes(*place, height, terrain, goal ? path_color : start_color),
                      std::back_inserter(strokes));
  }
  return strokes;
}

void Workbench::refresh() {
  rig.set_world(&document.world());
  if (const Box2 bounds = document.city().bounds(); !bounds.isApprox(framed_)) {
    rig.frame(framed_ = bounds);
    rig.set_mode(CameraMode::orbit);
  }
  if (rig.follows() && !document.subject()) rig.set_mode(CameraMode::orbit);
  const auto target = document.selected_target();
  if ((gestures.tool() == Tool::brush && !has_districts(document.city())) ||
      (gestures.tool() == Tool::waypoints && !target)) {
    gestures.set_tool(Tool::select);
  }
  playing = playing && document.moves();
  course_ = target ? document.course_of(*target, course_duration) : Path{};
  hint_->setText(qt_text(gestures.hint()));
  show_warnings(document.take_warnings());
  for (const auto& watcher : watchers_) watcher();
  redraw_marks();
}

void Workbench::redraw_marks() const {
  for (const auto& watcher : mark_watchers_) watcher();
}

void Workbench::update_heights() {
  if (coming_heights_.valid()) {
    if (coming_heights_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    act([this] { heights_ = std::make_shared<HeightOverlay>(coming_heights_.get()); });
  }
  if (!shows_heights) {
    heights_version_.reset();
    if (std::exchange(heights_, nullptr)) redraw_marks();
  } else if (heights_version_ != document.city_version()) {
    // From a copy, so that editing need not wait.
    heights_version_ = document.city_version();
    coming_heights_ = std::async(std::launch::async, height_overlay_of, document.world());
  }
}

}  // namespace spokecity
