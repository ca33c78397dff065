#include <gmock/gmock.h>

#include "pipeline/cities/generate.h"
#include "pipeline/motion/fly.h"
#include "planner/plan.h"
#include "tests/support/refusal.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

TEST(PlannedPaths, FlyWithoutACrashAtTheDefaultClearanceInStillAir) {
  Warnings warnings;
  const World world = generate_world(
      options_from<GenerateOptions>({{"seed", "7"}, {"size", "1200x1200"}}), warnings);
  const Obstacles obstacles(world);
  Random random(1, "planned flights");
  const auto clear_place = [&](const Vec2& near, double lowest) {
    for (;;) {
      const Vec2 place = near + Vec2{random.uniform(-150, 150), random.uniform(-150, 150)};
      const double height = random.uniform(lowest, 90);
      const double needed = obstacles.lowest_clear(place, 20).first - 15;
      if (obstacles.ground_at(place) + height > needed) return at_height(place, height);
    }
  };
  for (const bool winged : {false, true}) {
    int flown = 0;
    for (int query = 0; query < 12; ++query) {
      const Vec2 side = 350 * rotation_vector(query);
      PlanOptions options{clear_place(side, winged ? 35 : 8), clear_place(-side, winged ? 35 : 8)};
      if (winged) options.rules.vehicle = Airframe::fixed_wing;
      if (winged && query % 2 == 1) options.start_heading = options.goal_heading = query / 2.0;
      const PlanResult plan = plan_path(obstacles, options);
      if (!plan.found()) continue;
      ++flown;
      const FlightResult flight =
          fly_path(obstacles, plan.path,
                   {.airframe = winged ? Airframe::fixed_wing : Airframe::multirotor}, warnings);
      EXPECT_EQ(flight_failure(flight), "") << "query " << query;
      EXPECT_THAT(warnings, testing::IsEmpty());
      EXPECT_LT(flight.greatest_error, winged ? 2 : 0.6) << "query " << query;
    }
    EXPECT_GE(flown, 9);
  }
}

TEST(PlannedPaths, AFixedWingIsWarnedOffAMultirotorsPath) {
  const Obstacles obstacles((World()));
  Warnings warnings;
  fly_path(obstacles, {{0, 0, 50}, {0, 300, 50}, {300, 300, 200}},
           {.airframe = Airframe::fixed_wing}, warnings);
  EXPECT_THAT(shown(warnings), testing::ElementsAre(testing::HasSubstr("needs 75.9 m"),
                                                    testing::HasSubstr("26.6 degrees")));
}

}  // namespace
}  // namespace spokecity
