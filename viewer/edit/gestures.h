#pragma once

#include "viewer/edit/city_object.h"
#include "viewer/edit/district_brush.h"
#include "viewer/edit/document.h"

namespace spokecity {

enum class Tool {
  select,
  box,
  polygon,
  flat,
  road,
  wall,
  tree,
  prop,
  target,
  waypoints,
  route,
  brush
};

/// A line from the eye through the mouse.
struct Sight {
  Vec3 eye;
  Vec3 direction;  ///< Of unit length.
};

/// The mouse, in the world's terms.
struct Pointer {
  Vec2 place{0, 0};            ///< On the ground.
  Id over = 0;                 ///< Needed for a press and a click alone.
  double slack = 1;            ///< What a few pixels span there, in metres.
  bool turning = false;        ///< Whether the key is down that makes a drag rotate.
  std::optional<Sight> sight;  ///< Without one, the view is from straight above.
};

/// What clicks and drags of the left button do, the same in both views. Whatever edits may throw
/// InputError, and the gesture is then over.
class Gestures {
 public:
  explicit Gestures(Document& document) : document_(document) {}

  Tool tool() const { return tool_; }
  void set_tool(Tool tool);

  TargetKind target_kind = TargetKind::car;  ///< Of the next one placed.
  std::string_view prop_model = "lamp";      ///< The same; one of `prop_models`.
  DistrictBrush brush;

  /// Carries out a slow edit, such as one to districts. A window does so in the background.
  std::function<void(const SlowEdit&)> start_rebuilding = [](const SlowEdit& edit) { edit()(); };

  /// Goes back to time 0, when a target is where it was put. A window pauses there too.
  std::function<void()> rewind = [this] { document_.set_time(0); };

  /// What to do next, for the status bar.
  std::string_view hint() const;

  /// Whether a drag from here is the tool's; if not it is the camera's.
  bool begin_drag(const Pointer& pointer);
  void end_drag();

  void hover(const Pointer& pointer);
  void click(const Pointer& pointer);

  /// Whether a polygon or a line has been begun.
  bool drawing() const { return !corners_.empty() && tool_ != Tool::brush; }

  /// Ends it, if it has corners enough.
  void finish();

  void take_back_corner();

  /// Drops what is half done. False if there was nothing.
  bool cancel();

  /// The selection's outline and whatever is being drawn or dragged.
  Strokes strokes() const;

 private:
  /// Where the selection's knob for rotating is, if it has one.
  std::optional<Vec2> knob() const;
  std::optional<Vec2> selection_middle() const;
  bool draws_corners() const;
  Prop new_prop(const Polyline& points) const;
  Vec2 snapped(const Pointer& pointer) const;
  Rectangle dragged_box() const;
  Shift dragged_shift() const;
  void add_corner(const Pointer& pointer);
  void drop_selection(Shift shift);
  void place_route_end(const Vec2& place);

  Document& document_;
  Tool tool_ = Tool::select;
  Polyline corners_;  ///< Those clicked so far, or a brush's stroke.
  std::optional<Pointer> pressed_;
  std::optional<Pointer> pointer_;
};

}  // namespace spokecity
