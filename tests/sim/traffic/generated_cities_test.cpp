#include <gmock/gmock.h>

#include "pipeline/cities/generate.h"
#include "sim/traffic/populate.h"
#include "tests/sim/traffic/traffic_audit.h"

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
