#include "pipeline/render/clear_views.h"

#include <set>

#include "world/base/random.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// Metres between a camera and any solid.
constexpr double camera_room = 1;

bool has_camera_room(const Obstacles& obstacles, const Vec3& eye) {
  return obstacles.keeps_clearance(eye, eye, camera_room, true);
}

struct StillsDraw {
  const World& world;
  std::shared_ptr<const Obstacles> obstacles;
  const TargetMotion& motion;
  StillsOptions options;
  double rate;
  std::vector<Vec3> parked;
  std::vector<std::size_t> vehicles;  ///< The targets that are not people.

  /// Moving and parked subjects get half of the frames each. People, who are many and small, get
  /// few of those.
  Vec3 subject(double time, Random& random) const {
    const int targets = static_cast<int>(motion.targets().size());
    if (targets > 0 && (parked.empty() || random.chance(0.5))) {
      const bool any = vehicles.empty() || random.chance(0.2);
      return motion.pose_at(any ? random.integer(0, targets - 1) : random.pick(vehicles), time)
          .position;
    }
    if (!parked.empty()) return random.pick(parked);
    if (world.city.roads.empty()) return world.terrain.point_at(world.city.center);
    const Polyline& line = random.pick(world.city.roads).points;
    return world.terrain.point_at(station_at(line, random.uniform(0, length_of(line))).point);
  }

  TimedPose operator()(std::size_t index, double delay) const {
    constexpr int tries = 2000;
    constexpr double over_the_subject = 4;
    Random random(options.seed, "stills", index);
    for (int attempt = 0; attempt < tries; ++attempt) {
      const Vec3 seen = subject(index / rate, random);
      const double height = random.uniform(options.height.least, options.height.most);
      Pose pose{.heading = random.uniform(0, 2 * pi)};
      pose.pitch = random.uniform(options.pitch.least, options.pitch.most);
      const double down =
          std::max(-pose.pitch + random.uniform(-options.spread, options.spread), radians(3));
      const double aside =
          std::tan(random.uniform(-options.spread, options.spread)) / std::sin(down);
      const Vec2 ahead = heading_vector(pose.heading);
      const Vec2 place = plan_of(seen) - height * (ahead / std::tan(down) + left_of(ahead) * aside);
      pose.position = world.terrain.point_at(place) + Vec3(0, 0, height);
      const Vec3 top = seen + Vec3(0, 0, std::min(over_the_subject, height));
      if (has_camera_room(*obstacles, pose.position) &&
          !obstacles->first_collision(pose.position, top)) {
        return {index / rate + delay, pose};
      }
    }
    throw InputError(
        "no clear view was found for frame {} in {} tries; give a higher @altitude_range or a "
        "steeper @pitch_range",
        index, tries);
  }
};

}  // namespace

CameraRoute lifted_over_solids(CameraRoute route, std::shared_ptr<const Obstacles> obstacles) {
  route.pose_of_frame = [usual = std::move(route.pose_of_frame), obstacles = std::move(obstacles)](
                            std::size_t index, double delay) {
    TimedPose carrier = usual(index, delay);
    const Vec3 eye = usual(index, 0).pose.position;
    if (obstacles->first_collision(eye, eye)) {
      carrier.pose.position.z() +=
          obstacles->lowest_clear(plan_of(eye), camera_room).first - eye.z();
    }
    return carrier;
  };
  return route;
}

CameraRoute stills_route(const World& world, std::shared_ptr<const Obstacles> obstacles,
                         const TargetMotion& motion, const StillsOptions& options,
                         std::size_t frames, double rate) {
  StillsDraw draw{world, std::move(obstacles), motion, options, rate};
  // One for each square, or a few car parks would fill most of the frames.
  std::set<std::pair<long, long>> squares;
  for (const Prop& prop : world.city.props) {
    const Vec2 square = prop.points[0] / 25;
    if (model_of(prop).vehicle &&
        squares.emplace(std::lround(square.x()), std::lround(square.y())).second)
      draw.parked.emplace_back(world.terrain.point_at(prop.points[0]) + Vec3(0, 0, prop.lift));
  }
  for (std::size_t i = 0; i < motion.targets().size(); ++i) {
    if (motion.targets()[i].kind != TargetKind::pedestrian) draw.vehicles.push_back(i);
  }
  return {frames, rate, std::move(draw)};
}

}  // namespace spokecity
