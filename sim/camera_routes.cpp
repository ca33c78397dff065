#include "sim/camera_routes.h"

#include <algorithm>

#include "sim/target_motion.h"
#include "world/base/random.h"
#include "world/geometry/box_index.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

/// The middle of the skyline: the buildings' centres, weighted by the squares of their heights.
Vec2 downtown_of(const City& city) {
  Vec2 sum = city.center;
  double weight = 1;
  for (const Building& building : city.buildings) {
    const double share = building.body.height * building.body.height;
    sum += centroid_of(outline_of(building.body.footprint).outer) * share;
    weight += share;
  }
  return sum / weight;
}

/// Along the nearest road, whichever way leads towards the tall buildings.
double heading_downtown(const City& city, const Vec2& start) {
  Vec2 along(0, 1);
  double nearest = INFINITY;
  for (const Road& road : city.roads) {
    for (std::size_t i = 1; i < road.points.size(); ++i) {
      const double distance = distance_to_segment(start, road.points[i - 1], road.points[i]);
      if (distance >= nearest) continue;
      nearest = distance;
      along = road.points[i] - road.points[i - 1];
    }
  }
  return heading_of(along.dot(downtown_of(city) - start) >= 0 ? along : Vec2(-along));
}

}  // namespace

std::optional<Vec2> lively_pavement(const City& city, std::uint64_t seed) {
  constexpr double sight = 70;
  constexpr double spacing = 50;
  constexpr std::size_t best_few = 8;
  BoxIndex index;
  std::vector<double> interest;
  interest.reserve(city.buildings.size() + city.trees.size());
  for (const Building& building : city.buildings) {
    index.add(bounds_of(outline_of(building.body.footprint)));
    interest.push_back(std::min(building.body.height, 40.0));
  }
  for (const Tree& tree : city.trees) {
    index.add({tree.position, tree.position});
    interest.push_back(3);
  }

  const Vec2 downtown = downtown_of(city);
  std::vector<std::pair<double, Vec2>> places;
  for (const Road& road : city.roads) {
    const double length = length_of(road.points);
    const auto count = static_cast<int>(std::ceil(length / spacing));
    for (int i = 0; i < count; ++i) {
      const Station station = station_at(road.points, length * (i + 0.5) / count);
      const Vec2 ahead =
          station.direction * (station.direction.dot(downtown - station.point) >= 0 ? 1 : -1);
      const Vec2 seen = station.point + ahead * (sight / 2);
      double score = 1;
      for (const std::size_t item : index.find(grown({seen, seen}, sight))) score += interest[item];
      if (road.type == RoadType::major) score *= 1.5;
      if (road.type == RoadType::path || road.pavement == 0) score *= 0.3;
      places.emplace_back(-score, station.point - left_of(ahead) * walking_offset(road));
    }
  }
  if (places.empty()) return std::nullopt;
  std::ranges::stable_sort(places, {}, &std::pair<double, Vec2>::first);
  places.resize(std::min(places.size(), best_few));
  return to_millimetre(Random(seed, "walk").pick(places).second);
}

CameraRoute walking_route(const World& world, const WalkOptions& options, std::size_t frames,
                          double rate) {
  const Target walker{.kind = TargetKind::pedestrian,
                      .position = options.start,
                      .heading = heading_downtown(world.city, options.start),
                      .move = RoadMove{options.speed}};
  const auto motion = std::make_shared<TargetMotion>(std::vector{walker}, &world, options.seed);
  const auto at = [motion, rate, eye_height = options.eye_height](std::size_t index, double delay) {
    // The camera's heading is smoother than the route's, and leads it slightly.
    const double time = index / rate + delay;
    Vec2 facing(0, 0);
    for (int tap = -7; tap <= 7; ++tap) {
      const double then = std::clamp(time + 0.5 + 0.25 * tap, 0.0, latest_target_time);
      facing += heading_vector(motion->pose_at(0, then).heading) * (8 - std::abs(tap));
    }
    const Vec3 feet = motion->pose_at(0, time).position;
    return TimedPose{time, {feet + Vec3(0, 0, eye_height), heading_of(facing)}};
  };
  return {frames, rate, at};
}

CameraRoute survey_route(const World& world, const Intrinsics& intrinsics,
                         const SurveyOptions& options, std::optional<std::size_t> frames) {
  const Vec2 step(options.altitude * intrinsics.width / intrinsics.fx * (1 - options.side_overlap),
                  options.altitude * intrinsics.height / intrinsics.fy * (1 - options.overlap));
  double lines = std::ceil(world.city.size.x() / step.x()) + 1;
  double stops = std::ceil(world.city.size.y() / step.y()) + 1;
  // Clamped so that a huge count converts to an integer safely, and can then be refused.
  const std::size_t count = frames.value_or(std::min(lines * stops, 1e15));
  const auto wanted = static_cast<double>(count);
  if (wanted < lines * stops) {
    const double square = std::round(std::sqrt(wanted * step.y() / step.x()));
    lines = std::clamp(square, std::ceil(wanted / stops), lines);
    stops = std::ceil(wanted / lines);
    lines = std::ceil(wanted / stops);
  }
  const double rate = options.speed / step.y();
  const auto at = [&world, options, step, lines, stops, rate](std::size_t index, double delay) {
    const double line = std::fmod(std::floor(index / stops), lines);
    const bool northwards = std::fmod(line, 2) == 0;
    const Vec2 from_middle(line - (lines - 1) / 2,
                           (std::fmod(index, stops) - (stops - 1) / 2) * (northwards ? 1 : -1));
    const Vec2 place = options.center + from_middle.cwiseProduct(step) +
                       Vec2(0, (northwards ? delay : -delay) * options.speed);
    const double up = world.terrain.height_at(place) + options.altitude;
    return TimedPose{index / rate + delay, {at_height(place, up), northwards ? 0 : pi}};
  };
  return {count, rate, at};
}

CameraRoute orbit_route(const Vec3& subject, double radius, double up, std::size_t frames,
                        double rate) {
  const auto at = [=](std::size_t index, double delay) {
    const Vec2 place = plan_of(subject) +
                       radius * rotation_vector(2 * pi * (index + delay * rate) / frames - pi / 2);
    return TimedPose{index / rate + delay, looking_at(at_height(place, up), subject)};
  };
  return {frames, rate, at};
}

CameraRoute path_route(const Path& path, double speed, double rate) {
  // A vertical stretch keeps the heading of the one before it, or at the start of the one after.
  Track track{{0, {path.front()}}};
  std::size_t headed = 0;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Vec3 leg = path[i] - path[i - 1];
    track.push_back({track.back().time + leg.norm() / speed, {path[i], track.back().pose.heading}});
    if (plan_of(leg).norm() < 1e-3) continue;
    for (std::size_t j = headed == 0 ? 0 : i; j <= i; ++j) {
      track[j].pose.heading = heading_of(plan_of(leg));
    }
    headed = i;
  }
  const std::size_t frames = sample_count(track.back().time, rate);
  const auto at = [track = std::move(track), rate](std::size_t index, double delay) {
    constexpr double turn_time = 1;
    const double time = index / rate + delay;
    const Vec2 chord = plan_of(pose_on(track, time + turn_time).position -
                               pose_on(track, time - turn_time).position);
    Pose pose = pose_on(track, time);
    if (chord.norm() > 1e-3) pose.heading = heading_of(chord);
    return TimedPose{time, pose};
  };
  return {frames, rate, at};
}

CameraRoute resampled_route(Track track, double rate) {
  const std::size_t frames = sample_count(track.back().time - track.front().time, rate);
  const auto at = [track = std::move(track), rate](std::size_t index, double delay) {
    const double time = track.front().time + index / rate + delay;
    return TimedPose{time, pose_on(track, time)};
  };
  return {frames, rate, at};
}

CameraRoute listed_route(Track track, bool joined) {
  const std::size_t frames = track.size();
  const double duration = track.back().time - track.front().time;
  return {frames, duration > 0 ? (frames - 1) / duration : 1,
          [track = std::move(track), joined](std::size_t index, double delay) {
            const double time = track[index].time + delay;
            return TimedPose{time, joined && delay != 0 ? pose_on(track, time) : track[index].pose};
          }};
}

}  // namespace spokecity
