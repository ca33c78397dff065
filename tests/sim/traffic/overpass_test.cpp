#include <gmock/gmock.h>

#include <map>
#include <set>

#include "sim/target_motion.h"
#include "sim/traffic/populate.h"
#include "tests/support/overpass_world.h"

namespace spokecity {
namespace {

/// Of the overpass's deck on flat ground.
double overpass_height(double east) {
  return 7 * std::clamp((100 - std::abs(east)) / 80, 0.0, 1.0);
}

TEST(TrafficOnDecks, RidesOnTheRoadThatItIsOn) {
  const World world = overpass_world();
  const TargetMotion motion(populate_streets(world, {30, 4, 150}), &world, 1);
  std::map<std::pair<bool, bool>, int> seen;
  for (int second = 0; second < 240; ++second) {
    const std::vector<Pose> poses = motion.poses_at(second);
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const Vec3& place = poses[i].position;
      const bool walks = motion.targets()[i].kind == TargetKind::pedestrian;
      if (std::abs(place.x()) > 150 || std::abs(place.y()) > 10) continue;
      const Vec2 ahead = heading_vector(poses[i].heading);
      const bool above = std::abs(ahead.x()) > 0.7;
      const double from_bend = std::abs(std::abs(std::abs(place.x()) - 60) - 40);
      ASSERT_NEAR(place.z(), above ? overpass_height(place.x()) : 0, from_bend > 4 ? 1e-6 : 0.15)
          << "target " << i << " at " << place.transpose();
      if (!walks && above && from_bend > 4) {
        const double grade = (overpass_height(place.x() + 0.5 * ahead.x()) -
                              overpass_height(place.x() - 0.5 * ahead.x()));
        ASSERT_NEAR(poses[i].pitch, std::atan(grade), 1e-6);
      }
      if (std::abs(place.x()) < 10) ++seen[{walks, above}];
    }
  }
  EXPECT_EQ(seen.size(), 4U);
}

TEST(TrafficOnDecks, DoesNotWaitForWhatPassesAboveOrBelow) {
  const World world = overpass_world();
  const auto car = [](const Vec2& place, double heading) {
    return Target{
        .kind = TargetKind::car, .position = place, .heading = heading, .move = RoadMove{10}};
  };
  const Target parked_below{.kind = TargetKind::bus, .position = {-15, -2}};
  const TargetMotion motion({car({-58, -1.75}, pi / 2), car({2, -61.75}, 0), parked_below}, &world,
                            1);
  const std::vector<Pose> poses = motion.poses_at(6);
  EXPECT_LT((poses[0].position - Vec3(2, -1.75, 7)).norm(), 0.1);
  EXPECT_LT((poses[1].position - Vec3(2, -1.75, 0)).norm(), 0.1);
}

TEST(TrafficOnDecks, KeepsTallVehiclesFromUnderALowDeck) {
  World world = overpass_world();
  world.city.roads[0].rise = {0, 0, 3.7, 3.7, 0, 0};
  const TargetMotion motion(populate_streets(world, {30, 10, 0}), &world, 1);
  std::set<TargetKind> below;
  for (int second = 0; second < 300; ++second) {
    const std::vector<Pose> poses = motion.poses_at(second);
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const Vec3& place = poses[i].position;
      if (plan_of(place).norm() < 10 && place.z() < 1) below.insert(motion.targets()[i].kind);
    }
  }
  EXPECT_THAT(below, testing::ElementsAre(TargetKind::car));
}

}  // namespace
}  // namespace spokecity
