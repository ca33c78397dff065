#include "viewer/window/view_input.h"

#include <QMenu>

#include "viewer/edit/operations.h"
#include "viewer/window/controls.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

/// A press that wanders fewer pixels than this is a click.
constexpr double click_wander = 5;

void bring_camera_to(Workbench& bench, const Vec2& place) {
  if (const auto object = selected_object(bench.document)) {
    const Rectangle frame = frame_of(*object);
    const auto* building = std::get_if<Building>(&*object);
    const double span = building == nullptr ? 0 : std::max(frame.width, frame.depth);
    bench.rig.frame(grown(Box2(building == nullptr ? place : frame.center), span + 100),
                    building == nullptr ? 0 : building->body.height);
  } else {
    bench.rig.frame(grown(Box2(place), 150));
  }
  if (bench.rig.mode() != CameraMode::overhead) bench.rig.set_mode(CameraMode::orbit);
}

}  // namespace

ViewInput::ViewInput(QWidget& widget, Workbench& bench, View view)
    : QObject(&widget), widget_(widget), bench_(bench), view_(std::move(view)) {
  widget.installEventFilter(this);
  widget.setMouseTracking(true);
  widget.setFocusPolicy(Qt::StrongFocus);
  widget.setContextMenuPolicy(Qt::PreventContextMenu);
  bench.watch([this] {
    widget_.setCursor(bench_.gestures.tool() == Tool::select ? Qt::ArrowCursor : Qt::CrossCursor);
  });
}

bool ViewInput::eventFilter(QObject* /*watched*/, QEvent* event) {
  const auto mouse = [event]() -> const QMouseEvent& { return *static_cast<QMouseEvent*>(event); };
  switch (event->type()) {
    case QEvent::MouseButtonPress:
      press(mouse());
      return true;
    case QEvent::MouseMove:
      move(mouse());
      return true;
    case QEvent::MouseButtonRelease:
      release(mouse());
      return true;
    case QEvent::MouseButtonDblClick:
      double_click(mouse());
      return true;
    case QEvent::Wheel:
      turn_wheel(*static_cast<QWheelEvent*>(event));
      return true;
    case QEvent::KeyPress:
      return press_key(static_cast<QKeyEvent*>(event)->key());
    default:
      return false;
  }
}

void ViewInput::press(const QMouseEvent& event) {
  held_ = event.button();
  last_ = event.position();
  dragging_ = tool_drags_ = false;
  pressed_ = view_.pointer_at(last_, true);
  if (pressed_) pressed_->turning = event.modifiers().testFlag(Qt::ControlModifier);
}

void ViewInput::move(const QMouseEvent& event) {
  if (!event.buttons().testAnyFlags(held_)) held_ = Qt::NoButton;
  if (held_ != Qt::NoButton && !dragging_) {
    if ((event.position() - last_).manhattanLength() < click_wander) return;
    dragging_ = true;
    tool_drags_ = held_ == Qt::LeftButton && !event.modifiers().testFlag(Qt::ShiftModifier) &&
                  pressed_ && !bench_.busy() && bench_.gestures.begin_drag(*pressed_);
  }
  if (held_ != Qt::NoButton && !tool_drags_) {
    view_.drag(held_, event.modifiers(), std::exchange(last_, event.position()), event.position());
  } else if (const auto pointer = view_.pointer_at(event.position(), false)) {
    bench_.hover(*pointer);
  }
}

void ViewInput::release(const QMouseEvent& event) {
  if (event.button() != std::exchange(held_, Qt::NoButton)) return;
  Gestures& gestures = bench_.gestures;
  if (std::exchange(tool_drags_, false)) return bench_.edit([&] { gestures.end_drag(); });
  if (dragging_) return;
  const Tool tool = gestures.tool();
  if (event.button() == Qt::RightButton) {
    if (gestures.drawing()) return bench_.edit([&] { gestures.finish(); });
    if (pressed_) open_menu(*pressed_, event.globalPosition().toPoint());
  } else if (event.button() == Qt::LeftButton && tool == Tool::select) {
    bench_.act([&] { gestures.click(pressed_.value_or(Pointer{})); });
  } else if (event.button() == Qt::LeftButton && pressed_) {
    bench_.edit([&] { gestures.click(*pressed_); });
    if (tool == Tool::route && gestures.tool() != tool) bench_.route_placed();
  }
}

void ViewInput::double_click(const QMouseEvent& event) {
  if (event.button() != Qt::LeftButton || dragging_) return press(event);
  if (bench_.gestures.drawing()) {
    bench_.edit([&] { bench_.gestures.finish(); });
  } else if (bench_.gestures.tool() == Tool::select && pressed_) {
    bench_.act([&] { bring_camera_to(bench_, pressed_->place); });
  }
}

void ViewInput::turn_wheel(const QWheelEvent& event) {
  const double notches = event.angleDelta().y() / 120.0;
  if (bench_.gestures.tool() != Tool::brush || event.modifiers() != Qt::NoModifier) {
    return view_.wheel(notches, event.modifiers(), event.position());
  }
  double& radius = bench_.gestures.brush.radius;
  radius = std::clamp(radius * std::pow(1.15, notches), 20.0, 5000.0);
  if (const auto pointer = view_.pointer_at(event.position(), false)) bench_.hover(*pointer);
}

bool ViewInput::press_key(int key) {
  if (key == Qt::Key_Return || key == Qt::Key_Enter) {
    bench_.edit([&] { bench_.gestures.finish(); });
  } else if (key == Qt::Key_Backspace) {
    bench_.act([&] { bench_.gestures.take_back_corner(); });
  } else {
    return false;
  }
  return true;
}

void ViewInput::open_menu(const Pointer& pointer, const QPoint& at) {
  auto* menu = new QMenu(&widget_);
  menu->setAttribute(Qt::WA_DeleteOnClose);
  Workbench& bench = bench_;
  for (const CameraMode mode : {CameraMode::orbit, CameraMode::pedestrian}) {
    const auto go = [&bench, place = pointer.place, mode] {
      bench.rig.focus_on(place);
      bench.act([&] { bench.rig.set_mode(mode); });
    };
    menu->addAction(
        make_action(*menu, mode == CameraMode::orbit ? "Orbit Here" : "Walk Here", {}, go));
  }
  const Neighborhood* district = district_at(bench.document.city(), pointer.place);
  if (district != nullptr && has_districts(bench.document.city())) {
    menu->addSection("District type");
    for (std::size_t type = 0; type < district_type_names.size(); ++type) {
      const auto retype = [&bench, id = district->id, type] {
        bench.edit([&] {
          bench.gestures.start_rebuilding(
              retype_district(bench.document, id, static_cast<DistrictType>(type)));
        });
      };
      QAction* choice = make_action(*menu, caption_of(district_type_names[type]), {}, retype);
      choice->setCheckable(true);
      choice->setChecked(district->type == district_type_names[type]);
      menu->addAction(choice);
    }
  }
  menu->popup(at);
}

}  // namespace spokecity
