#pragma once

#include <QMainWindow>

#include "viewer/edit/gestures.h"
#include "viewer/edit/height_overlay.h"
#include "viewer/edit/view_request.h"
#include "viewer/window/job_bar.h"

namespace spokecity {

/// What the editor's widgets share, and the one way in which they change it.
class Workbench {
 public:
  /// Throws InputError if the request's city or targets cannot be shown.
  Workbench(ViewRequest request, QMainWindow& window);
  ~Workbench();
  Workbench(const Workbench&) = delete;
  Workbench& operator=(const Workbench&) = delete;

  QMainWindow& window;
  SceneOptions look;  ///< For a frame that is not hurried.
  Document document;
  Gestures gestures{document};
  ViewerRig rig;
  bool playing = false;
  DistrictFill district_fill = DistrictFill::type;
  bool shows_heights = false;

  /// Called once the goal has been clicked.
  std::function<void()> route_placed;

  /// `refresh` is called now and after every action.
  void watch(std::function<void()> refresh);

  /// `redraw` is called whenever the marks may have changed.
  void watch_marks(std::function<void()> redraw) { mark_watchers_.push_back(std::move(redraw)); }

  /// Does something, shows what it throws, and refreshes.
  void act(const std::function<void()>& action);

  /// The same for what changes the document, which a running job may be reading: then it is
  /// refused.
  void edit(const std::function<void()>& action);

  /// Starts a job, unless one is running.
  void start_job(const QString& label, JobBar::Work work, const QStringList& steps = {});
  bool busy() const { return jobs_->busy(); }

  /// Sets the camera and the time as the command line asked, for what is open now.
  void view_as_asked(const ViewSettings& settings, std::optional<std::size_t> followed);

  void show_warnings(const Warnings& warnings);

  /// Tells the tool and the status bar where the mouse is.
  void hover(const Pointer& pointer);

  /// Moves the timeline.
  void set_time(double time);

  /// The selection, any sketch, and the route's two ends.
  Strokes marks() const;

  /// Null until it is wanted and ready. After an edit it is the old one for a moment.
  const std::shared_ptr<const HeightOverlay>& heights() const { return heights_; }

 private:
  void refresh();
  void update_heights();
  void redraw_marks() const;

  JobBar* jobs_;
  QLabel* hint_ = new QLabel;
  QLabel* coordinates_ = new QLabel;
  std::vector<std::function<void()>> watchers_;
  std::vector<std::function<void()>> mark_watchers_;
  Path course_;  ///< The selected target's.
  Box2 framed_;

  QTimer heights_timer_;
  std::shared_ptr<const HeightOverlay> heights_;
  std::optional<std::uint64_t> heights_version_;
  std::future<HeightOverlay> coming_heights_;
};

}  // namespace spokecity
