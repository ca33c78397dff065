#include "viewer/edit/gestures.h"

#include <utility>

#include "viewer/edit/operations.h"
#include "viewer/edit/outlines.h"
#include "viewer/edit/picking.h"
#include "viewer/edit/target_placing.h"
#include "world/base/input_error.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

constexpr double new_building_height = 20;

bool draws_ring(Tool tool) {
  return tool == Tool::polygon || tool == Tool::flat;
}

/// A new box or prop lines up with a street beside it.
double street_rotation(const City& city, const Vec2& place) {
  const auto near = nearest_road(city, place, 80);
  return near ? radians(std::round(100 * degrees(rotation_of(near->station.direction))) / 100) : 0;
}

Building new_building(Footprint footprint) {
  return {.body = {std::move(footprint), new_building_height}};
}

}  // namespace

void Gestures::set_tool(Tool tool) {
  cancel();
  tool_ = tool;
}

bool Gestures::draws_corners() const {
  if (tool_ == Tool::prop) return find_prop_model(prop_model)->form != PropForm::standing;
  return draws_ring(tool_) || tool_ == Tool::road || tool_ == Tool::wall ||
         tool_ == Tool::waypoints;
}

Prop Gestures::new_prop(const Polyline& points) const {
  Prop prop{.model = std::string(prop_model), .points = points};
  if (points.size() == 1) prop.rotation = street_rotation(document_.city(), points[0]);
  return prop;
}

std::string_view Gestures::hint() const {
  switch (tool_) {
    case Tool::select:
      return selection_middle() ? "Drag it to move it; drag its knob, or Ctrl+drag, to rotate it"
                                : "Click something to select it";
    case Tool::box:
      return "Click to place a building, or drag from corner to corner";
    case Tool::polygon:
    case Tool::flat:
      return "Click each corner; double-click or press Enter to finish";
    case Tool::prop:
      if (!draws_corners()) return "Click to place it";
      [[fallthrough]];
    case Tool::road:
    case Tool::wall:
    case Tool::waypoints:
      return "Click along the line; double-click or press Enter to finish";
    case Tool::tree:
      return "Click to plant a tree";
    case Tool::target:
      return "Click to place a target; in a lane, or on a pavement, it travels the streets";
    case Tool::route:
      return document_.route().start && !document_.route().goal ? "Click the goal"
                                                                : "Click the start";
    case Tool::brush:
      return "Drag over districts to paint them; the wheel sizes the brush";
  }
  return {};
}

std::optional<Vec2> Gestures::selection_middle() const {
  if (const auto index = document_.selected_target()) {
    return plan_of(document_.poses()[*index].position);
  }
  const auto object = selected_object(document_);
  return object ? std::optional(frame_of(*object).center) : std::nullopt;
}

std::optional<Vec2> Gestures::knob() const {
  const auto object = selected_object(document_);
  if (!object || std::holds_alternative<Tree>(*object)) return std::nullopt;
  const Rectangle frame = frame_of(*object);
  return frame.center + (0.65 * frame.width + 6) * rotation_vector(frame.rotation);
}

bool Gestures::begin_drag(const Pointer& pointer) {
  Pointer pressed = pointer;
  if (tool_ == Tool::select) {
    const auto handle = knob();
    const bool on_knob = handle && (*handle - pointer.place).norm() <= std::max(pointer.slack, 2.0);
    const bool on_it = pointer.over != 0 && pointer.over == document_.selection();
    if (!on_it && !on_knob && !(pointer.turning && selection_middle())) return false;
    pressed.turning = pointer.turning || !on_it;
  } else if (tool_ == Tool::brush) {
    corners_ = {pointer.place};
  } else if (tool_ != Tool::box) {
    return false;
  }
  pointer_ = pressed_ = pressed;
  return true;
}

void Gestures::hover(const Pointer& pointer) {
  pointer_ = pointer;
  if (tool_ == Tool::brush && pressed_) corners_.push_back(pointer.place);
}

Shift Gestures::dragged_shift() const {
  const auto middle = selection_middle();
  if (!pressed_ || !middle || tool_ != Tool::select) return {};
  if (!pressed_->turning) return {pointer_->place - pressed_->place};
  const double angle =
      wrap_angle(rotation_of(pointer_->place - *middle) - rotation_of(pressed_->place - *middle));
  return {.angle = radians(std::round(degrees(angle)))};
}

Rectangle Gestures::dragged_box() const {
  const double rotation = street_rotation(document_.city(), pressed_->place);
  const Vec2 size = Eigen::Rotation2Dd(-rotation) * (pointer_->place - pressed_->place);
  return {to_millimetre(Vec2((pointer_->place + pressed_->place) / 2)),
          std::max(to_millimetre(std::abs(size.x())), 1.0),
          std::max(to_millimetre(std::abs(size.y())), 1.0), rotation};
}

void Gestures::drop_selection(Shift shift) {
  const auto index = document_.selected_target();
  // Traffic from another start takes another route, so it starts where it is dropped.
  const bool restarts = index && goes_by_road(document_.targets()[*index]) && shift.angle == 0;
  if (restarts) {
    shift.step +=
        plan_of(document_.poses()[*index].position) - document_.targets()[*index].position;
  }
  shift_selection(document_, shift);
  if (restarts) rewind();
}

void Gestures::end_drag() {
  if (!pressed_) return;
  const Shift shift = dragged_shift();
  const Rectangle box = tool_ == Tool::box ? dragged_box() : Rectangle{};
  const Polyline stroke = corners_;
  cancel();
  if (tool_ == Tool::select) drop_selection(shift);
  if (tool_ == Tool::box) add_object(document_, new_building(box));
  if (tool_ == Tool::brush) start_rebuilding(paint_districts(document_, brush, stroke));
}

Vec2 Gestures::snapped(const Pointer& pointer) const {
  // Roads join only where their centre lines meet, which no hand could manage.
  const double reach = std::max(pointer.slack, 4.0);
  const auto near =
      tool_ == Tool::road ? nearest_road(document_.city(), pointer.place, reach) : std::nullopt;
  if (!near) return to_millimetre(pointer.place);
  for (const Vec2& corner : near->road->points) {
    if ((corner - pointer.place).norm() <= reach) return corner;
  }
  return to_millimetre(near->station.point);
}

void Gestures::add_corner(const Pointer& pointer) {
  const auto at = [&](const Vec2& corner) {
    return (corner - pointer.place).norm() <= pointer.slack;
  };
  if (corners_.size() >= 3 && at(corners_.front())) {
    if (!draws_ring(tool_)) corners_.push_back(Vec2(corners_.front()));
    finish();
  } else if (corners_.empty() || (corners_.back() - pointer.place).norm() > pointer.slack / 2) {
    corners_.push_back(snapped(pointer));
  }
}

void Gestures::place_route_end(const Vec2& place) {
  const EditorRoute& route = document_.route();
  if (route.start && !route.goal) {
    document_.change_route("place goal", {route.start, place});
    tool_ = Tool::select;
  } else {
    document_.change_route("place start", {place});
  }
}

void Gestures::click(const Pointer& pointer) {
  pointer_ = pointer;
  const Vec2 place = to_millimetre(pointer.place);
  if (draws_corners()) add_corner(pointer);
  if (tool_ == Tool::prop && !draws_corners()) add_object(document_, new_prop({place}));
  if (tool_ == Tool::select) document_.select(pointer.over);
  if (tool_ == Tool::box) {
    add_object(document_,
               new_building(Rectangle{place, 24, 16, street_rotation(document_.city(), place)}));
  }
  if (tool_ == Tool::tree) add_object(document_, Tree{.position = place});
  if (tool_ == Tool::target) {
    place_target(document_, target_kind, pointer);
    if (goes_by_road(document_.targets().back())) rewind();
  }
  if (tool_ == Tool::brush) start_rebuilding(paint_districts(document_, brush, {place}));
  if (tool_ == Tool::route) place_route_end(place);
}

void Gestures::finish() {
  if (!drawing()) return;
  const std::size_t fewest = draws_ring(tool_) ? 3 : tool_ == Tool::waypoints ? 1 : 2;
  if (corners_.size() < fewest) return;
  const Polyline points = std::exchange(corners_, {});
  if (tool_ == Tool::polygon) add_object(document_, new_building(Polygon{points}));
  if (tool_ == Tool::flat) {
    add_object(document_, FlatBuilding{.footprint = Polygon{points}, .texture = "park"});
  }
  if (tool_ == Tool::road) add_object(document_, Road{.points = points});
  if (tool_ == Tool::prop) add_object(document_, new_prop(points));
  if (tool_ == Tool::wall) add_object(document_, Wall{.points = points});
  if (tool_ == Tool::waypoints) {
    tool_ = Tool::select;
    set_selection_waypoints(document_, points);
  }
}

void Gestures::take_back_corner() {
  if (drawing()) corners_.pop_back();
}

bool Gestures::cancel() {
  const bool under_way = pressed_ || !corners_.empty();
  pressed_.reset();
  corners_.clear();
  return under_way;
}

Strokes Gestures::strokes() const {
  const Terrain& terrain = document_.world().terrain;
  const Shift shift = dragged_shift();
  Strokes all;
  if (const auto index = document_.selected_target()) {
    Pose pose = document_.poses()[*index];
    pose.position += at_height(shift.step, 0);
    pose.heading -= shift.angle;
    all = outline_strokes(document_.targets()[*index], pose, selection_color);
  } else if (const auto object = selected_object(document_)) {
    all = outline_strokes(shifted(*object, shift), terrain, selection_color);
    if (const auto handle = knob(); handle && tool_ == Tool::select) {
      const Vec2 middle = frame_of(*object).center;
      const Vec2 arm = Eigen::Rotation2Dd(shift.angle) * (*handle - middle);
      const Vec2 end = middle + shift.step + arm;
      all.push_back(ground_stroke({middle + shift.step, end}, terrain, selection_color));
      all.push_back(circle_stroke(end, 2, terrain, selection_color));
    }
  }
  if (!pointer_) return all;
  if (tool_ == Tool::box && pressed_) {
    for (Stroke& each : outline_strokes(new_building(dragged_box()), terrain, sketch_color)) {
      all.push_back(std::move(each));
    }
  } else if (tool_ == Tool::brush) {
    all.push_back(ground_stroke(corners_, terrain, sketch_color));
    all.push_back(circle_stroke(pointer_->place, brush.radius, terrain, sketch_color));
  } else if (!corners_.empty()) {
    Polyline line = corners_;
    line.push_back(snapped(*pointer_));
    all.push_back(draws_ring(tool_) ? ring_stroke(line, terrain, sketch_color)
                                    : ground_stroke(line, terrain, sketch_color));
  }
  return all;
}

}  // namespace spokecity
