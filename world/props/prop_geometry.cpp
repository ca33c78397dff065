#include <algorithm>

#include "world/props/prop_instances.h"
#include "world/props/prop_shapes.h"
#include "world/solids.h"

// Where a prop's models stand in the world. Its instances and its solids come from the same
// placements. What follows a slope is sheared and never tilted, so sides stay upright and tops
// plane.
namespace spokecity {
namespace {

using Placement = Eigen::AffineCompact3d;

/// How far the ground may be from a straight panel's foot, in metres.
constexpr double panel_tolerance = 0.12;

/// How far a wire falls within one of its solids, whose bottoms are level, in metres.
constexpr double wire_step = 0.1;

Placement placement_of(const Vec3& origin, const Vec3& x, const Vec3& y, double z) {
  Placement placement;
  placement.matrix() << x, y, Vec3(0, 0, z), origin;
  return placement;
}

/// A prop with its model looked up.
struct ShapedProp {
  explicit ShapedProp(const Prop& given)
      : prop(given),
        model(model_of(given)),
        shape(shape_of(model, given.variant)),
        height(given.height > 0 ? given.height : shape.height),
        stretch(height / shape.height),
        spread(model.stance == PropStance::post ? 1 : stretch) {}

  const Prop& prop;
  const PropModel& model;
  const PropShape& shape;
  double height;
  double stretch;  ///< Upward.
  double spread;   ///< Sideways.
};

Placement level_placement(const ShapedProp& it) {
  const Vec2 ahead = it.spread * rotation_vector(it.prop.rotation);
  return placement_of(at_height(it.prop.points.at(0), it.prop.lift), at_height(ahead, 0),
                      at_height(left_of(ahead), 0), it.stretch);
}

Placement standing_placement(const ShapedProp& it, const Terrain& terrain) {
  Placement placement = level_placement(it);
  // One that is lifted clear of the ground stands on something else, which is taken as level.
  if (it.model.stance != PropStance::resting || it.prop.lift > 0.5) {
    placement(2, 3) += terrain.height_at(it.prop.points[0]);
    return placement;
  }
  // The plane that best fits the ground under four points, about where a car's wheels are.
  const Vec2 half = bounds_of(it.shape.hulls[0].outline).sizes().cwiseProduct(Vec2(0.32, 0.45));
  Vec3 plane(0, 0, 0);
  for (const Vec2& side : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, 1), Vec2(-1, -1)}) {
    const double ground =
        terrain.height_at(plan_of(placement * at_height(side.cwiseProduct(half), 0)));
    plane += ground / 4 * at_height(side.cwiseQuotient(half), 1);
  }
  placement(2, 0) = plane.x();
  placement(2, 1) = plane.y();
  placement(2, 3) += plane.z();
  return placement;
}

Ring outline_in_world(const Ring& outline, const Placement& placement) {
  Ring ring;
  ring.reserve(outline.size());
  for (const Vec2& corner : outline) ring.push_back(plan_of(placement * at_height(corner, 0)));
  return ring;
}

Solid solid_of_hull(const Prop& prop, const PropHull& hull, const Placement& placement,
                    const Terrain& terrain) {
  const Eigen::Matrix2d plan = placement.linear().topLeftCorner<2, 2>();
  const Vec2 gradient = plan.transpose().inverse() * Vec2(placement(2, 0), placement(2, 1));
  const Vec3 top = placement * Vec3(0, 0, hull.top);
  Solid solid{prop.id,
              SolidKind::prop,
              {outline_in_world(hull.outline, placement)},
              top.z(),
              TopPlane{plan_of(top), top.z(), gradient}};
  const double thickness = placement(2, 2) * (hull.top - hull.bottom);
  const bool grounded = hull.bottom <= 0.05 && prop.lift <= 0.5;
  for (const Vec2& corner : solid.footprint.outer) {
    solid.bottom = std::min(solid.bottom, solid.top.at(corner) - thickness);
    if (grounded) solid.bottom = std::min(solid.bottom, terrain.height_at(corner) - 0.3);
  }
  return solid;
}

Ring strip_outline(double from, double to, double half_width) {
  return corners_of(Box2(Vec2(from, -half_width), Vec2(to, half_width)));
}

/// Calls `visit(a, b)` for each segment that has a length. A run's reach past its inner corners.
template <typename Visit>
void for_each_prop_segment(const ShapedProp& it, Visit visit) {
  const Polyline& points = it.prop.points;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec2 along = points[i] - points[i - 1];
    if (along.norm() < 0.01) continue;
    const double reach = it.model.form == PropForm::run ? 0.7 * it.shape.half_width : 0;
    const Vec2 overlap = along.normalized() * reach;
    visit(Vec2(i > 1 ? points[i - 1] - overlap : points[i - 1]),
          Vec2(i + 1 < points.size() ? points[i] + overlap : points[i]));
  }
}

/// Calls `visit(model, placement)` for the panels between two points of the ground, which are
/// halved until they follow it.
template <typename Visit>
void for_each_panel_between(const ShapedProp& it, const Terrain& terrain, const Vec3& a,
                            const Vec3& b, Visit& visit) {
  const Vec2 along = plan_of(b - a);
  const auto strays = [&](double share) {
    const Vec3 point = a + share * (b - a);
    return std::abs(terrain.height_at(plan_of(point)) - point.z()) > panel_tolerance;
  };
  if (along.norm() > longest_panel ||
      (along.norm() > 2 && std::ranges::any_of(std::array{0.25, 0.5, 0.75}, strays))) {
    const Vec3 middle = terrain.point_at(plan_of(a) + along / 2);
    for_each_panel_between(it, terrain, a, middle, visit);
    for_each_panel_between(it, terrain, middle, b, visit);
    return;
  }
  const SizedModel panel = panel_model(it.model, it.shape, along.norm());
  visit(panel, placement_of(a + Vec3(0, 0, it.prop.lift), (b - a) / panel.size,
                            at_height(left_of(along.normalized()), 0), it.stretch));
}

/// Calls `visit(model, placement)` for each panel of a run, or each span of a wire.
template <typename Visit>
void for_each_prop_stretch(const ShapedProp& it, const Terrain& terrain, Visit visit) {
  for_each_prop_segment(it, [&](const Vec2& from, const Vec2& to) {
    const Vec3 a = terrain.point_at(from);
    const Vec3 b = terrain.point_at(to);
    if (it.model.form == PropForm::run) return for_each_panel_between(it, terrain, a, b, visit);
    const double span = (to - from).norm();
    const double sag =
        std::max(0.04, std::min({span / 100 + span * span / 20'000, 0.03 * span, 0.4 * it.height}));
    const SizedModel wire = wire_model(it.model, it.shape, sag);
    visit(wire, placement_of(a + Vec3(0, 0, it.height + it.prop.lift),
                             (b - a) / (wire.size * wire_span_per_sag),
                             at_height(left_of((to - from) / span), 0), sag / wire.size));
  });
}

void add_wire_solids(const ShapedProp& it, double model_sag, const Placement& placement,
                     std::vector<Solid>& solids) {
  const Vec2 across = it.shape.half_width * plan_of(placement.linear().col(1));
  const double radius = it.shape.half_width * placement(2, 2);
  const auto point_of = [&](const Vec2& joint) -> Vec3 {
    return placement * (model_sag * Vec3(joint.x() * wire_span_per_sag, 0, -joint.y()));
  };
  const std::vector<Vec2> joints = wire_joints(model_sag);
  for (std::size_t i = 1; i < joints.size(); ++i) {
    const Vec3 start = point_of(joints[i - 1]);
    const Vec3 chord = point_of(joints[i]) - start;
    const Vec2 along = plan_of(chord);
    // On a steep span the steps are 25 cm long, and so no further from the wire than that.
    const double steps = std::min(std::abs(chord.z()) / wire_step, along.norm() / 0.25);
    const int count = std::max(1, static_cast<int>(std::ceil(steps - 0.2)));
    for (int step = 0; step < count; ++step) {
      const Vec3 a = start + chord * step / count;
      const Vec3 b = start + chord * (step + 1) / count;
      Ring outline{plan_of(a) - across, plan_of(b) - across, plan_of(b) + across,
                   plan_of(a) + across};
      solids.push_back(
          {it.prop.id,
           SolidKind::prop,
           {std::move(outline)},
           std::min(a.z(), b.z()) - radius,
           TopPlane{plan_of(a), a.z() + radius, along * chord.z() / along.squaredNorm()}});
    }
  }
}

}  // namespace

std::vector<Solid> solids_of(const Prop& prop, const Terrain& terrain) {
  const ShapedProp it(prop);
  std::vector<Solid> solids;
  if (it.model.form == PropForm::standing) {
    const Placement placement = standing_placement(it, terrain);
    solids.reserve(it.shape.hulls.size());
    for (const PropHull& hull : it.shape.hulls) {
      solids.push_back(solid_of_hull(prop, hull, placement, terrain));
    }
    return solids;
  }
  for_each_prop_stretch(it, terrain, [&](const SizedModel& model, const Placement& placement) {
    if (it.model.form == PropForm::span) return add_wire_solids(it, model.size, placement, solids);
    const PropHull hull{strip_outline(0, model.size, it.shape.half_width), -it.shape.depth,
                        it.shape.height};
    solids.push_back(solid_of_hull(prop, hull, placement, terrain));
  });
  return solids;
}

void add_prop_instances(const Prop& prop, const Terrain& terrain, Instances& instances) {
  const ShapedProp it(prop);
  const auto add = [&](const ModelId& model, const Placement& placement) {
    instances.push_back({model, placement, Label{it.model.semantic, prop.id},
                         prop.color.value_or(it.shape.color), prop.timing});
  };
  if (it.model.form == PropForm::standing) {
    return add(standing_model_id(it.model, it.shape), standing_placement(it, terrain));
  }
  for_each_prop_stretch(it, terrain, [&](const SizedModel& model, const Placement& placement) {
    add(model.id, placement);
  });
}

Polygons footprint_of(const Prop& prop) {
  const ShapedProp it(prop);
  Polygons shapes;
  if (it.model.form == PropForm::standing) {
    const Placement placement = level_placement(it);
    for (const PropHull& hull : it.shape.hulls) {
      shapes.push_back({outline_in_world(hull.outline, placement)});
    }
    return shapes;
  }
  for_each_prop_segment(it, [&](const Vec2& a, const Vec2& b) {
    shapes.push_back({corners_of(
        Rectangle{(a + b) / 2, (b - a).norm(), 2 * it.shape.half_width, rotation_of(b - a)})});
  });
  return shapes;
}

std::vector<Prop> wires_along(std::span<const Prop> supports) {
  std::vector<Prop> wires;
  if (supports.size() < 2) return wires;
  const ShapedProp first(supports[0]);
  for (const Vec3& anchor : first.shape.wire_anchors) {
    Prop& wire = wires.emplace_back(Prop{.model = "wire"});
    wire.height = to_millimetre(anchor.z() * first.stretch);
    wire.lift = first.prop.lift;
    wire.variant = first.model.semantic == SemanticClass::tower ? 1 : 0;
    for (const Prop& support : supports) {
      wire.points.push_back(to_millimetre(plan_of(level_placement(ShapedProp(support)) * anchor)));
    }
  }
  return wires;
}

}  // namespace spokecity
