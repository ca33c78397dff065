#include <gmock/gmock.h>

#include <set>

#include "pipeline/cities/generate.h"
#include "sim/traffic/populate.h"
#include "tests/sim/traffic/traffic_audit.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

class TrafficInLayout : public testing::TestWithParam<std::string> {};

TEST_P(TrafficInLayout, KeepsTheRulesAndFlows) {
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    Warnings warnings;
    const World world = generate_world(
        options_from<GenerateOptions>(
            {{"layout", GetParam()}, {"seed", std::to_string(seed)}, {"size", "900x900"}}),
        warnings);
    const TargetMotion motion(populate_streets(world, {60, 8, 60, seed}), &world, seed);
    const TrafficAudit audit = audit_traffic(world, motion, 900, 1200, 0.73);
    EXPECT_THAT(audit.faults, testing::IsEmpty()) << "seed " << seed;
    EXPECT_LT(audit.longest_wait, 200) << "seed " << seed;
    EXPECT_GT(audit.vehicle_pace, 0.4) << "seed " << seed;
  }
}

TEST_P(TrafficInLayout, WithFullDetailObeysSignalsAndTouchesNoProp) {
  for (std::uint64_t seed = 1; seed <= 2; ++seed) {
    Warnings warnings;
    const World world =
        generate_world(options_from<GenerateOptions>({{"layout", GetParam()},
                                                      {"seed", std::to_string(seed)},
                                                      {"size", "900x900"},
                                                      {"detail", "full"},
                                                      {"drive", seed == 1 ? "right" : "left"}}),
                       warnings);
    const TargetMotion motion(populate_streets(world, {60, 6, 80, seed}), &world, seed);
    EXPECT_THAT(motion.warnings(), testing::IsEmpty());
    const TrafficAudit audit = audit_traffic(world, motion, 900, 1200, 0.73);
    EXPECT_THAT(audit.faults, testing::IsEmpty()) << "seed " << seed;
    EXPECT_LT(audit.longest_wait, 250) << "seed " << seed;
    EXPECT_GT(audit.vehicle_pace, 0.3) << "seed " << seed;
    EXPECT_GT(audit.signals_passed, 0) << "seed " << seed;
    EXPECT_LE(audit.rash_starts, audit.safe_starts / 10) << "seed " << seed;
  }
}

TEST(Traffic, CrossesBridgesWithRaisedJunctions) {
  Warnings warnings;
  const World world =
      generate_world(options_from<GenerateOptions>(
                         {{"layout", "tensor"}, {"size", "1200x1200"}, {"detail", "full"}}),
                     warnings);
  ASSERT_TRUE(std::ranges::any_of(build_street_network(world.city.roads).nodes,
                                  [](const StreetNode& node) { return node.rise > 1; }));
  const TargetMotion motion(populate_streets(world, {150, 10, 500}), &world, 1);
  std::set<TargetKind> over_water;
  for (int second = 0; second < 300; second += 3) {
    const std::vector<Pose> poses = motion.poses_at(second);
    for (std::size_t i = 0; i < poses.size(); ++i) {
      const Vec2 place = plan_of(poses[i].position);
      const auto holds = [&](const Water& water) { return contains(water.outline, place); };
      if (poses[i].position.z() > world.terrain.height_at(place) + 3 &&
          std::ranges::any_of(world.city.waters, holds)) {
        over_water.insert(motion.targets()[i].kind);
      }
    }
  }
  EXPECT_THAT(over_water, testing::IsSupersetOf({TargetKind::car, TargetKind::pedestrian}));
  EXPECT_THAT(audit_traffic(world, motion, 300, 420, 0.73).faults, testing::IsEmpty());
}

TEST(Traffic, FindsRoomAndFlowsBetweenTheSmallestBlocks) {
  Warnings warnings;
  const World world = generate_world(
      options_from<GenerateOptions>({{"block-size", "25"}, {"size", "600x600"}}), warnings);
  const TargetMotion motion(populate_streets(world, {100, 5, 50}), &world, 1);
  const TrafficAudit audit = audit_traffic(world, motion, 600, 900, 1.3);
  EXPECT_THAT(audit.faults, testing::IsEmpty());
  EXPECT_LT(audit.longest_wait, 250);
}

INSTANTIATE_TEST_SUITE_P(Generated, TrafficInLayout, testing::Values("spoke", "tensor", "voronoi"));

}  // namespace
}  // namespace spokecity
