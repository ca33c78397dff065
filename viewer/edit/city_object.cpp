#include "viewer/edit/city_object.h"

#include <algorithm>

#include "world/props/prop_models.h"

namespace spokecity {
namespace {

Rectangle frame_round(const Polyline& points) {
  const double rotation = rotation_of(points[1] - points[0]);
  const Eigen::Rotation2Dd turn(rotation);
  Box2 box;
  for (const Vec2& point : points) box.extend(turn.inverse() * (point - points[0]));
  return {points[0] + turn * box.center(), box.sizes().x(), box.sizes().y(), rotation};
}

Rectangle frame_round(const Footprint& footprint) {
  if (const auto* box = std::get_if<Rectangle>(&footprint)) return *box;
  return frame_round(std::get<Polygon>(footprint).outer);
}

struct FrameFinder {
  Rectangle operator()(const Building& building) { return frame_round(building.body.footprint); }
  Rectangle operator()(const FlatBuilding& flat) { return frame_round(flat.footprint); }
  Rectangle operator()(const Road& road) { return frame_round(road.points); }
  Rectangle operator()(const Wall& wall) { return frame_round(wall.points); }
  Rectangle operator()(const Water& water) { return frame_round(water.outline.outer); }
  Rectangle operator()(const Tree& tree) {
    return {tree.position, 2 * tree.radius, 2 * tree.radius};
  }
  Rectangle operator()(const Prop& prop) {
    if (prop.points.size() > 1) return frame_round(prop.points);
    const Eigen::Rotation2Dd turn(-prop.rotation);
    Vec2 reach(0, 0);
    for (const Polygon& piece : footprint_of(prop)) {
      for (const Vec2& corner : piece.outer) {
        reach = reach.cwiseMax((turn * (corner - prop.points[0])).cwiseAbs());
      }
    }
    return {prop.points[0], 2 * reach.x(), 2 * reach.y(), prop.rotation};
  }
};

/// Takes each point of an object through one affine map.
struct Warp {
  Eigen::Affine2d map;

  void operator()(Vec2& point) const { point = to_millimetre(Vec2(map * point)); }
  void operator()(Polyline& points) const { std::ranges::for_each(points, *this); }
  void operator()(Polygon& polygon) const {
    (*this)(polygon.outer);
    std::ranges::for_each(polygon.holes, *this);
  }

  /// A rectangle askew to a stretch becomes the widest that fits in its parallelogram.
  void operator()(Rectangle& box) const {
    const Vec2 along = map.linear() * rotation_vector(box.rotation) * box.width;
    const Vec2 across = map.linear() * left_of(rotation_vector(box.rotation)) * box.depth;
    const Vec2 direction = along.normalized();
    const double lean = std::abs(across.dot(direction));
    const double share = std::min(1.0, along.norm() / (2 * lean + 1e-9));
    (*this)(box.center);
    box.width = to_millimetre(along.norm() - share * lean);
    box.depth = to_millimetre(share * cross(direction, across));
    turn(box.rotation);
  }

  void turn(double& rotation) const {
    const double turned = rotation_of(map.linear() * rotation_vector(rotation));
    if (std::abs(wrap_angle(turned - rotation)) > 1e-9) {
      rotation = radians(std::round(degrees(turned) * 1e6) / 1e6);
    }
  }

  void operator()(Building& building) const {
    std::visit(*this, building.body.footprint);
    for (Volume& part : building.parts) std::visit(*this, part.footprint);
  }
  void operator()(FlatBuilding& flat) const { std::visit(*this, flat.footprint); }
  void operator()(Road& road) const { (*this)(road.points); }
  void operator()(Tree& tree) const { (*this)(tree.position); }
  void operator()(Wall& wall) const { (*this)(wall.points); }
  void operator()(Water& water) const { (*this)(water.outline); }
  void operator()(Prop& prop) const {
    (*this)(prop.points);
    if (prop.points.size() == 1) turn(prop.rotation);
  }
};

}  // namespace

std::optional<CityObject> find_object(const City& city, Id id) {
  std::optional<CityObject> result;
  for_each_object_list(city, [&]<typename Object>(const std::vector<Object>& list) {
    if constexpr (!std::is_same_v<Object, Place>) {
      const auto found = std::ranges::lower_bound(list, id, {}, &Object::id);
      if (found != list.end() && found->id == id) result = *found;
    }
  });
  return result;
}

City city_of(const CityObject& object) {
  City city;
  for_each_object_list(city, [&]<typename Object>(std::vector<Object>& list) {
    if constexpr (!std::is_same_v<Object, Place>) {
      if (const auto* one = std::get_if<Object>(&object)) list.push_back(*one);
    }
  });
  return city;
}

Id& id_of(CityObject& object) {
  return std::visit([](auto& one) -> Id& { return one.id; }, object);
}

std::string_view kind_of(const CityObject& object) {
  if (const auto* prop = std::get_if<Prop>(&object)) return model_of(*prop).name;
  return Names<6>{"building", "flat block", "road", "tree", "wall", "water"}[object.index()];
}

Rectangle frame_of(const CityObject& object) {
  return std::visit(FrameFinder{}, object);
}

CityObject shifted(CityObject object, const Shift& shift) {
  const Vec2 middle = frame_of(object).center;
  std::visit(Warp{Eigen::Translation2d(middle + shift.step) * Eigen::Rotation2Dd(shift.angle) *
                  Eigen::Translation2d(-middle)},
             object);
  return object;
}

Target shifted(Target target, const Shift& shift) {
  const Warp slide{Eigen::Affine2d(Eigen::Translation2d(shift.step))};
  slide(target.position);
  if (target.kind != TargetKind::sphere && shift.angle != 0) {
    target.heading = heading_of(heading_vector(target.heading - shift.angle));
  }
  if (auto* circle = std::get_if<CircleMove>(&target.move)) slide(circle->center);
  if (auto* route = std::get_if<WaypointsMove>(&target.move)) slide(route->points);
  if (auto* rectangle = std::get_if<RectangleMove>(&target.move)) {
    slide(rectangle->box.min());
    slide(rectangle->box.max());
  }
  return target;
}

CityObject resized(CityObject object, const Vec2& size) {
  const Rectangle frame = frame_of(object);
  const Eigen::Affine2d world_from_frame(Eigen::Translation2d(frame.center) *
                                         Eigen::Rotation2Dd(frame.rotation));
  const Vec2 stretch(size.x() / frame.width, size.y() / frame.depth);
  std::visit(Warp{world_from_frame * Eigen::Scaling(stretch) * world_from_frame.inverse()}, object);
  return object;
}

void set_height(Building& building, double height) {
  const double factor = height / building.body.height;
  const auto stretch = [factor](Volume& volume) {
    for (double* length : {&volume.height, &volume.min_height, &volume.roof_height}) {
      *length = to_millimetre(*length * factor);
    }
  };
  stretch(building.body);
  std::ranges::for_each(building.parts, stretch);
  // A file may have the two 2 cm apart, which stretching would widen.
  if (!building.parts.empty()) {
    std::ranges::max_element(building.parts, {}, &Volume::height)->height = building.body.height;
    for (Volume& part : building.parts) part.height = std::min(part.height, building.body.height);
  }
}

}  // namespace spokecity
