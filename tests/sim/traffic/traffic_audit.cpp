#include "tests/sim/traffic/traffic_audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "world/decks.h"
#include "world/geometry/box_index.h"
#include "world/kerbside.h"
#include "world/meshing/target_models.h"
#include "world/solids.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

/// By crossing edges and contained corners.
bool shapes_meet(const Ring& ring, const Polygon& polygon) {
  bool met = contains(polygon, ring[0]) || contains(ring, polygon.outer[0]);
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    for_each_edge(polygon, [&](const Vec2& c, const Vec2& d) {
      met = met || (cross(b - a, c - a) * cross(b - a, d - a) < -1e-12 &&
                    cross(d - c, a - c) * cross(d - c, b - c) < -1e-12);
    });
  });
  return met;
}

Ring outline_at(const Box3& box, const Pose& pose, double height) {
  const Eigen::Isometry3d transform = world_from_body(pose);
  Ring ring = corners_of(Box2(plan_of(box.min()), plan_of(box.max())));
  for (Vec2& corner : ring) corner = plan_of(transform * at_height(corner, height));
  return ring;
}

class Auditor {
 public:
  Auditor(const World& world, const TargetMotion& motion)
      : world_(world),
        targets_(motion.targets()),
        solids_(solids_of(world)),
        network_(build_street_network(world.city.roads)),
        waited_(targets_.size()) {
    for (const Solid& solid : solids_) solid_index_.add(bounds_of(solid.footprint));
    for (const Street& street : network_.streets) {
      street_index_.add(grown(bounds_of(street.points), road_of(street).width + 10));
    }
    for (const Prop& prop : world.city.props) {
      if (!prop.timing) continue;
      signals_.push_back(&prop);
      signal_index_.add(grown(Box2(prop.points[0]), 20));
    }
    for (const Target& target : targets_) {
      boxes_.push_back(target_box(target));
      models_.push_back(target_model(target));
    }
  }

  void watch(double time, const std::vector<Pose>& poses, const std::vector<Pose>& soon,
             double step) {
    time_ = time;
    BoxIndex bodies(16);
    std::vector<Polygon> outlines;
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const Ring outline = outline_at(boxes_[i], poses[i], 0);
      for (const std::size_t other : bodies.find(bounds_of(outline))) {
        const bool one_level = std::abs(poses[i].position.z() - poses[other].position.z()) < 4;
        if ((!walks(i) || !walks(other)) && one_level && shapes_meet(outline, outlines[other])) {
          note(fmt::format("overlaps a {}", name_of(targets_[other].kind, target_kind_names)), i,
               poses[i]);
        }
      }
      bodies.add(bounds_of(outline));
      outlines.push_back({outline});
      if (!std::holds_alternative<RoadMove>(targets_[i].move)) continue;
      watch_solids(i, poses[i], outline);
      watch_motion(i, poses[i], soon[i], step);
      if (walks(i)) {
        watch_walker(i, poses[i]);
      } else {
        watch_vehicle(i, poses[i]);
      }
      if (!before_.empty()) watch_signals(i, before_[i], poses[i], step);
    }
    before_ = poses;
  }

  TrafficAudit finish() {
    audit_.vehicle_pace /= std::max(samples_[0], 1.0);
    audit_.walker_pace /= std::max(samples_[1], 1.0);
    return audit_;
  }

  /// Seconds between the two poses from which speeds are found.
  static constexpr double instant = 0.05;

 private:
  bool walks(std::size_t i) const { return targets_[i].kind == TargetKind::pedestrian; }
  const Road& road_of(const Street& street) const { return world_.city.roads[street.road]; }

  void note(const std::string& fault, std::size_t i, const Pose& pose) {
    if (++noted_[fault] > 3) return;
    audit_.faults.push_back(fmt::format("{} {} {} at {:.1f} s, at {:.1f},{:.1f}",
                                        name_of(targets_[i].kind, target_kind_names), i + 1, fault,
                                        time_, pose.position.x(), pose.position.y()));
  }

  void watch_solids(std::size_t i, const Pose& pose, const Ring& outline) {
    const Ring roof = outline_at(boxes_[i], pose, boxes_[i].max().z());
    for (const std::size_t found : solid_index_.find(bounds_of(outline).merged(bounds_of(roof)))) {
      const Solid& solid = solids_[found];
      // A body that leans with the ground may lean over something low.
      const double level =
          std::clamp(solid.highest() - world_.terrain.height_at(centroid_of(solid.footprint.outer)),
                     0.0, boxes_[i].max().z());
      const Ring upper = solid.kind == SolidKind::prop ? outline_at(boxes_[i], pose, level) : roof;
      if (!shapes_meet(outline, solid.footprint) && !shapes_meet(upper, solid.footprint)) continue;
      // Decks, and what is overhead, are tested against the model itself.
      const auto is_inside = [&, transform = world_from_body(pose)](const Vertex& vertex) {
        const Vec3 point = transform * vertex.position.cast<double>();
        // Wheels and overhangs may dip a little into a deck where its grade changes.
        const bool above =
            solid.kind == SolidKind::deck && point.z() > solid.top.at(plan_of(point)) - 0.3;
        return point.z() > solid.bottom && !above && contains(solid.footprint, plan_of(point));
      };
      // A ramp may rise by a tenth of the way from a long vehicle's middle.
      const double step = 0.5 + 0.1 * distance_to(solid.footprint, plan_of(pose.position));
      const bool underfoot = solid.kind == SolidKind::deck &&
                             std::min(solid.top.at(plan_of(pose.position)), solid.highest()) <
                                 pose.position.z() + step;
      if (underfoot || solid.highest() < pose.position.z() - 0.5) continue;
      if ((solid.kind != SolidKind::deck && solid.bottom < pose.position.z() + 1) ||
          std::ranges::any_of(models_[i].vertices, is_inside)) {
        note(fmt::format("is in a {}", name_of(solid.kind, solid_kind_names)), i, pose);
      }
    }
  }

  void watch_motion(std::size_t i, const Pose& pose, const Pose& soon, double step) {
    const Vec2 velocity = plan_of(soon.position - pose.position) / instant;
    const double pace = velocity.norm() / std::get<RoadMove>(targets_[i].move).speed;
    if (pace > 1.05) note("is too fast", i, pose);
    // Round a walker's hairpin the way is longer than its chord.
    const double excess = (soon.travelled - pose.travelled) / instant - velocity.norm();

    if ((walks(i) ? -excess : std::abs(excess)) > 0.05 + 0.1 * velocity.norm()) {
      note("has a wrong odometer", i, pose);
    }
    (walks(i) ? audit_.walker_pace : audit_.vehicle_pace) += pace;
    ++samples_[walks(i) ? 1 : 0];
    waited_[i] = pace < 0.01 ? waited_[i] + step : 0;
    audit_.longest_wait = std::max(audit_.longest_wait, waited_[i]);
    if (walks(i)) return;
    audit_.fastest_turn =
        std::max(audit_.fastest_turn, std::abs(wrap_angle(soon.heading - pose.heading)) / instant);
    if (pace > 0.01 &&
        velocity.normalized().dot(heading_vector(pose.heading)) < std::cos(radians(12))) {
      note("skids", i, pose);
    }
  }

  /// The street whose kerb a signal stands at.
  const Street& street_of(const Prop& signal) const {
    const Vec2& place = signal.points[0];
    return network_
        .streets[std::ranges::min(street_index_.find(Box2(place)), {}, [&](std::size_t found) {
          const Street& street = network_.streets[found];
          return road_of(street).type == RoadType::path
                     ? 1e9
                     : distance_to(street.points, place) - road_of(street).width / 2;
        })];
  }

  void watch_signals(std::size_t i, const Pose& before, const Pose& pose, double step) {
    const auto nose_of = [&](const Pose& at) -> Vec2 {
      return plan_of(at.position) +
             heading_vector(at.heading) * (walks(i) ? 0 : boxes_[i].max().x());
    };
    for (const std::size_t found : signal_index_.find(Box2(nose_of(pose)))) {
      const Prop& signal = *signals_[found];
      const Street& street = street_of(signal);
      const auto on_street = [&](const Pose& at) {
        return distance_to(street.points, nose_of(at)) < road_of(street).width / 2;
      };
      if (!on_street(pose)) continue;
      const Vec2 facing = rotation_vector(signal.rotation);
      const double was = facing.dot(nose_of(before) - signal.points[0]);
      const double is = facing.dot(nose_of(pose) - signal.points[0]);
      const auto is_red = [&](double time) {
        return signal.timing.value_or(SignalTiming{}).aspect_at(time) == SignalAspect::red;
      };
      if (walks(i)) {
        if (!on_street(before) && is < 0 && is > -6)
          ++(is_red(time_) ? audit_.safe_starts : audit_.rash_starts);
      } else if (was > 0 && is <= 0 && facing.dot(heading_vector(pose.heading)) < -0.8) {
        ++audit_.signals_passed;
        if (is_red(time_ - step * is / (is - was))) note("runs a red light", i, pose);
      }
    }
  }

  void watch_vehicle(std::size_t i, const Pose& pose) {
    const Vec2 place = plan_of(pose.position);
    std::vector<const Street*> under;
    for (const std::size_t found : street_index_.find(Box2(place))) {
      const Street& street = network_.streets[found];
      if (road_of(street).type != RoadType::path &&
          distance_to(street.points, place) < road_of(street).width / 2 + 0.6) {
        under.push_back(&street);
      }
    }
    if (under.empty()) note("is off the road", i, pose);
    if (under.size() != 1 || under[0]->points.size() != 2) return;
    const Street& street = *under[0];
    const Vec2 along = (street.points[1] - street.points[0]).normalized();
    const double distance = along.dot(place - street.points[0]);
    if (distance < street.ends[0].setback + 10 ||
        street.length - distance < street.ends[1].setback + 10) {
      return;
    }
    ++audit_.lane_checks;
    const Road& road = road_of(street);
    const double to_right = cross(place - street.points[0], heading_vector(pose.heading));
    const double to_kerb = world_.city.driving_side == DrivingSide::right ? to_right : -to_right;
    if (road.one_way && along.dot(heading_vector(pose.heading)) < 0)
      note("goes the wrong way", i, pose);
    bool in_lane = false;
    for (int lane = 0; lane < lanes_each_way(road); ++lane) {
      const double offset = road.one_way ? 2 * lane_offset(road, lane) - road.width / 2
                                         : driven_lane_offset(road, lane, world_.city.detail);
      in_lane = in_lane || std::abs(to_kerb - offset) < 0.1;
    }
    if (!in_lane) note("is out of its lane", i, pose);
  }

  /// How far above the ground at a place the nearest part of a street's deck is; 0 without one.
  double rise_beside(const Street& street, const Vec2& place) const {
    if (!has_deck(road_of(street))) return 0;
    double along = 0;
    double nearest = INFINITY;
    for (int metres = 0; metres < street.length; metres += 2) {
      const double away = (station_at(street.points, metres).point - place).norm();
      if (away < nearest) along = metres;
      nearest = std::min(nearest, away);
    }
    return elevation_along(road_of(street), world_.terrain, street.start + along) -
           world_.terrain.height_at(place);
  }

  void watch_walker(std::size_t i, const Pose& pose) {
    const Vec2 place = plan_of(pose.position);
    bool on_road = false;
    bool on_pavement = false;
    bool may_cross = false;
    for (const std::size_t found : street_index_.find(Box2(place))) {
      const Street& street = network_.streets[found];
      const Road& road = road_of(street);
      const double outside = distance_to(street.points, place) - road.width / 2;
      if (road.type == RoadType::path) {
        may_cross = may_cross || outside < 1;
        continue;
      }
      if (std::abs(rise_beside(street, place) -
                   (pose.position.z() - world_.terrain.height_at(place))) > 3)
        continue;
      for (const StreetEnd& end : street.ends) {
        // A junction on a deck has no painted crossings.
        const StreetNode& node = network_.nodes[end.node];
        may_cross = may_cross || (node.rise > 0 && (node.position - place).norm() < 20);
      }
      on_road = on_road || (outside < 0 && road.pavement >= 1);
      on_pavement = on_pavement || outside < road.pavement + 0.1;
      for (const int end : {0, 1}) {
        if (!street.ends[end].crossing || outside > road.pavement + 2) continue;
        const Station middle = station_at(network_.outward({found, end}),
                                          street.ends[end].setback + crossing_length / 2);
        may_cross =
            may_cross || std::abs(middle.direction.dot(place - middle.point)) < crossing_length / 2;
      }
    }
    if (on_road) ++audit_.crossings;
    if (may_cross || (on_pavement && !on_road)) return;
    const auto is_its_plaza = [&](const FlatBuilding& flat) {
      return flat.texture == "plaza" && distance_to(outline_of(flat.footprint), place) < 4;
    };
    if (!on_road && world_.city.detail == CityDetail::full &&
        std::ranges::any_of(world_.city.flat_buildings, is_its_plaza)) {
      ++audit_.on_plazas;
    } else {
      note("is off the footways", i, pose);
    }
  }

  const World& world_;
  const std::vector<Target>& targets_;
  std::vector<Solid> solids_;
  BoxIndex solid_index_{32};
  StreetNetwork network_;
  BoxIndex street_index_;
  std::vector<const Prop*> signals_;
  BoxIndex signal_index_;
  std::vector<Pose> before_;
  std::vector<Box3> boxes_;
  std::vector<Mesh> models_;
  std::vector<double> waited_;
  std::array<double, 2> samples_{};  ///< Of vehicles, and of walkers.
  std::map<std::string, int> noted_;
  double time_ = 0;
  TrafficAudit audit_;
};

}  // namespace

TrafficAudit audit_traffic(const World& world, const TargetMotion& motion, double from, double to,
                           double step) {
  Auditor auditor(world, motion);
  for (std::size_t sample = 0; sample < sample_count(to - from, 1 / step); ++sample) {
    const double time = from + static_cast<double>(sample) * step;
    const std::vector<Pose> poses = motion.poses_at(time);
    auditor.watch(time, poses, motion.poses_at(time + Auditor::instant), step);
  }
  return auditor.finish();
}

}  // namespace spokecity
