#include <gmock/gmock.h>

#include "planner/path_score.h"
#include "planner/plan.h"
#include "planner/trajectory/smoothing.h"
#include "planner/trajectory/timing_score.h"
#include "tests/planner/clearance_judge.h"
#include "tests/planner/test_towns.h"
#include "tests/support/refusal.h"

namespace spokecity {
namespace {

const Box2 anywhere_near(Vec2(-2000, -2000), Vec2(2000, 2000));

Trajectory smoothed(const Obstacles& obstacles, const Path& path, const FlightRules& rules = {},
                    const SmoothingOptions& options = {}, const Path& via = {}) {
  return smooth_path(path, via, CurveCheck(obstacles, rules, anywhere_near), options, 1);
}

/// The columns must be each other's derivatives, to within what the limit on jerk allows.
void expect_consistent(const Trajectory& flight, const MotionLimits& limits) {
  const auto& [path, times, velocities, accelerations] = flight;
  for (const auto* column : {&velocities, &accelerations}) {
    EXPECT_EQ(column->front().norm() + column->back().norm(), 0);
  }
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double step = times[i] - times[i - 1];
    ASSERT_GT(step, 0);
    ASSERT_LE(velocities[i].norm(), limits.speed + 1e-9);
    ASSERT_LE(accelerations[i].norm(), limits.acceleration + 1e-9);
    ASSERT_LE((accelerations[i] - accelerations[i - 1]).norm(), limits.jerk * step + 1e-8) << i;
    const Vec3 gained = (accelerations[i] + accelerations[i - 1]) * (step / 2);
    ASSERT_LE((velocities[i] - velocities[i - 1] - gained).norm(),
              limits.jerk * step * step / 4 + 1e-8);
    const Vec3 flown = (velocities[i] + velocities[i - 1]) * (step / 2);
    ASSERT_LE((path[i] - path[i - 1] - flown).norm(), limits.jerk * std::pow(step, 3) / 12 + 1e-8);
  }
}

/// The least speed but for the first and last seconds.
double slowest_under_way(const Trajectory& flight) {
  double slowest = 1e9;
  for (std::size_t i = 0; i < flight.times.size(); ++i) {
    if (flight.times[i] < 3 || flight.times[i] > flight.times.back() - 3) continue;
    slowest = std::min(slowest, flight.velocities[i].norm());
  }
  return slowest;
}

TEST(Manoeuvre, TheSpeedWithinADistanceTakesThatDistance) {
  Random random(1, "speeds");
  for (int trial = 0; trial < 500; ++trial) {
    const MotionLimits limits{10, random.uniform(0.5, 8), std::exp2(random.uniform(-3, 8))};
    const double speed = trial % 5 == 0 ? 0 : random.uniform(0, 20);
    const double distance = std::exp2(random.uniform(-2, 8));
    EXPECT_NEAR(distance_to_change(speed, speed_within(distance, speed, limits), limits), distance,
                1e-6 * distance);
  }
}

TEST(Smoothing, AStraightLineTakesTheLeastTimeThatTheLimitsAllow) {
  const Obstacles open(World{{.size = {600, 600}}});
  const SmoothingOptions options{{10, 4, 8}, 1000};
  // Cruising: d / v + v / a + a / j. Reaching no limit but the jerk's: 4 (d / 2j)^(1/3).
  for (const auto& [distance, seconds] : {std::pair{100.0, 13.0}, {1.0, 4 * std::cbrt(1.0 / 16)}}) {
    const Trajectory flight = smoothed(open, {{0, 0, 50}, {distance, 0, 50}}, {}, options);
    EXPECT_NEAR(flight.times.back(), seconds, 2e-3);
    expect_consistent(flight, options.limits);
  }
}

TEST(Smoothing, TautPathsBecomeClearCurvesThatDoNotStop) {
  const std::array worlds{tower_town(), rough_sampler(3)};
  for (int trial = 0; trial < 4; ++trial) {
    SCOPED_TRACE(trial);
    const World& world = worlds[trial % 2];
    const Obstacles obstacles(world);
    const PlanOptions query{.start = {-170, trial < 2 ? -160.0 : 160.0, 14},
                            .goal = {160, trial < 2 ? 165.0 : -165.0, 18},
                            .rules = {.clearance = 3, .ceiling = 22}};
    const PlanResult plan = plan_path(obstacles, query);
    ASSERT_GT(plan.path.size(), 2U) << plan.failure.text();
    const SmoothingOptions options{{8.0 + trial, 3, 12}, 50};
    const Trajectory flight = smoothed(obstacles, plan.path, query.rules, options);
    expect_consistent(flight, options.limits);
    EXPECT_EQ(flight.path.front(), plan.path.front());
    EXPECT_EQ(flight.path.back(), plan.path.back());
    EXPECT_FALSE(ClearanceJudge(world).breaks(flight.path, 3 - clearance_tolerance));
    for (const Vec3& point : flight.path) {
      ASSERT_LE(point.z() - world.terrain.height_at(plan_of(point)), 22 + clearance_tolerance);
    }
    EXPECT_GT(slowest_under_way(flight), 2);
    const double cruising = plan.score.length / options.limits.speed + options.limits.speed / 3;
    EXPECT_LT(flight.times.back(), 1.1 * cruising);
  }
}

TEST(Smoothing, TheCurveIsClearBetweenSparseRowsAndSoAreTheLines) {
  const Obstacles obstacles(World{{.size = {600, 600}}},
                            {{"", {corners_of(Rectangle{{0, -100}, 40, 200})}}});
  const Path path{{-25, -80, 50}, {-25, 5, 50}, {25, 5, 50}, {25, -80, 50}};
  const Trajectory sparse = smoothed(obstacles, path, {}, {.rate = 0.25});
  const Trajectory dense = smoothed(obstacles, path, {}, {.rate = 200});
  for (const Trajectory* flight : {&sparse, &dense}) {
    EXPECT_THAT(score_path(obstacles, flight->path, {}).faults, testing::IsEmpty());
  }
  EXPECT_LT(sparse.path.size(), 40U);
  const Box2 zone(Vec2(-20, -200), Vec2(20, 0));
  for (const Vec3& point : dense.path) ASSERT_GE(zone.exteriorDistance(plan_of(point)), 5 - 1e-6);
  EXPECT_EQ(sparse.times[1], 4);
  EXPECT_EQ(sparse.path[1], dense.path[800]);
}

TEST(Smoothing, ViaPointsAreRowsAndArePassedAtSpeed) {
  const Obstacles open(World{{.size = {600, 600}}});
  const Path via{{100, 0, 50}, {100, 100, 70}, {200, 130, 120}};
  const Path path{{0, 0, 50}, via[0], via[1], via[2], {300, 130, 120}};
  const Trajectory flight = smoothed(open, path, {.ceiling = 125}, {}, via);
  expect_consistent(flight, {});
  for (const Vec3& point : via) EXPECT_EQ(std::ranges::count(flight.path, point), 1);
  EXPECT_GT(slowest_under_way(flight), 3);
  // At the ceiling there is no room to level off beyond the last one.
  const Trajectory under = smoothed(open, path, {.ceiling = 120}, {}, via);
  expect_consistent(under, {});
  EXPECT_THAT(score_path(open, under.path, {.ceiling = 120}).faults, testing::IsEmpty());
}

TEST(Smoothing, ManyViaPointsOfAnySpacingKeepTheLimits) {
  const Obstacles open(World{{.size = {600, 600}}});
  Random random(7, "via points");
  for (int trial = 0; trial < 4; ++trial) {
    Path path{{0, 0, 500}};
    for (int i = 0; i < 20; ++i) {
      const Vec2 step = std::exp2(random.uniform(-4, 6)) * rotation_vector(random.uniform(0, 5));
      path.emplace_back(path.back() + at_height(step, trial % 2 * random.normal()));
    }
    const Path via(path.begin() + 1, path.end() - 1);
    const MotionLimits limits{random.uniform(2, 30), random.uniform(1, 9), random.uniform(2, 50)};
    const Trajectory flight = smoothed(open, path, {.ceiling = 999}, {limits}, via);
    expect_consistent(flight, limits);
    EXPECT_LE(score_timing(flight).greatest_jerk, limits.jerk * (1 + 1e-4));
    for (const Vec3& point : via) EXPECT_EQ(std::ranges::count(flight.path, point), 1);
  }
}

TEST(Smoothing, NeedsNoRoomBesideThePath) {
  const Obstacles open(World{{.size = {600, 600}}});
  // The path doubles back, and may be neither higher nor lower.
  const FlightRules rules{.clearance = 5, .ceiling = 5};
  const Path path{{0, 0, 5}, {100, 0, 5}, {0, 0, 5}};
  const CurveCheck line(open, rules, Box2(Vec2(0, 0), Vec2(100, 0)));
  const Trajectory flight = smooth_path(path, {path[1]}, line, {}, 1);
  expect_consistent(flight, {});
  EXPECT_NEAR(flight.times.back(), 2 * (10 + 2.5 + 0.4), 0.11);
  EXPECT_NEAR(length_of(flight.path), 200, 1e-9);
  EXPECT_THAT(refusal_of([&] { smooth_path(path, {}, line, {{.speed = 0}}, 1); }),
              testing::HasSubstr("--max-speed is 0"));
}

TEST(Smoothing, KeepsTheClearanceUnderACrown) {
  const World world = sampler_world();
  const Obstacles obstacles(world);
  const FlightRules rules{.clearance = 0.3, .pass_under = true};
  const Solid crown = *std::ranges::find_if(obstacles.solids(), [&](const Solid& solid) {
    return solid.kind == SolidKind::tree &&
           solid.bottom > obstacles.ground_at(solid.footprint.outer[0]) + 1.5;
  });
  const Vec3 under = at_height(crown.footprint.outer[0], crown.bottom - 0.3);
  const Vec3 out = at_height(plan_of(under) - bounds_of(crown.footprint).center(), 0).normalized();
  const Path path{under + 3 * out, under - 0.5 * out,
                  under + 3 * at_height(left_of(plan_of(out)), 0)};
  ASSERT_TRUE(score_path(obstacles, path, rules).safe());
  const Trajectory flight = smoothed(obstacles, path, rules, {.rate = 100}, {path[1]});
  EXPECT_FALSE(ClearanceJudge(world, true).breaks(flight.path, 0.3 - clearance_tolerance));
  EXPECT_GT(flight.velocities[std::ranges::find(flight.path, path[1]) - flight.path.begin()].norm(),
            0.2);
}

TEST(CurveCheck, AcceptsNoManoeuvreThatBreaksARuleAnywhere) {
  const World world = rough_sampler(2);
  const Obstacles obstacles(world);
  const FlightRules rules{.clearance = 2, .ceiling = 40};
  const FlightRules stricter{.clearance = 2.02, .ceiling = 39.98};
  const CurveCheck check(obstacles, rules, anywhere_near);
  Random random(5, "manoeuvres");
  int clear = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const auto [start, ahead] = random_segment(random, 15);
    const auto [other, beyond] = random_segment(random, 15);
    const Manoeuvre manoeuvre{start, ahead - start, beyond - other, {5, random.uniform(0.1, 2.5)}};
    Path points;
    for (int i = 0; i <= 200; ++i) points.push_back(manoeuvre.at(i / 40.0).position);
    const bool accepted = check.is_clear(manoeuvre, 1 / 40.0);
    ASSERT_EQ(score_path(obstacles, points, accepted ? rules : stricter).safe(), accepted) << trial;
    clear += accepted ? 1 : 0;
  }
  EXPECT_GT(clear, 30);
  EXPECT_LT(clear, 270);
}

/// 8 m/s round a circle of 16 m, with values rounded to `place` unless that is 0.
Trajectory timed_circle(double rate, double place, double time_place = 0) {
  const auto rounded = [](double value, double to) {
    return to > 0 ? std::round(value / to) / std::round(1 / to) : value;
  };
  Trajectory flight;
  for (int i = 0; i <= 20 * rate; ++i) {
    const Vec2 point = 16 * rotation_vector(i / rate / 2);
    flight.times.push_back(rounded(i / rate, time_place));
    flight.path.emplace_back(rounded(point.x(), place), rounded(point.y(), place), 50);
  }
  return flight;
}

TEST(TimingScore, ACircleGivesItsFormulasHoweverItWasRounded) {
  for (const auto& [flight, error] : {std::pair{timed_circle(50, 0), 1e-4},
                                      {timed_circle(1000, 0), 1e-4},
                                      {timed_circle(100, 1e-3), 0.02},
                                      {timed_circle(30, 1e-3, 1e-3), 0.03}}) {
    const TimingScore score = score_timing(flight);
    EXPECT_EQ(score.duration, 20);
    EXPECT_NEAR(score.greatest_speed, 8, 8 * error);
    EXPECT_NEAR(score.greatest_acceleration, 8 * 8 / 16.0, 4 * error);
    EXPECT_NEAR(score.greatest_jerk, 8 * 8 * 8 / 256.0, 2 * error);
  }
}

TEST(TimingScore, UnevenRowsOfACubicGiveItsJerk) {
  Trajectory flight{.times = {0, 0.3, 1, 1.1, 2.7, 4}};
  for (const double time : flight.times) flight.path.emplace_back(time * time * time, 0, 0);
  EXPECT_NEAR(score_timing(flight).greatest_jerk, 6, 1e-9);
  flight = {{{0, 0, 0}, {30, 40, 0}}, {10, 15}};
  EXPECT_EQ(score_timing(flight).greatest_speed, 10);
  EXPECT_TRUE(std::isnan(score_timing(flight).greatest_acceleration));
}

TEST(TimingScore, ColumnsThatClaimLessDoNotHideACorner) {
  Trajectory flight;
  for (int i = 0; i <= 40; ++i) {
    flight.times.push_back(i / 10.0);
    flight.path.emplace_back(std::min(i, 20), std::max(i - 20, 0), 50);
  }
  flight.velocities = flight.accelerations = Path(41, Vec3(0, 0, 0));
  EXPECT_NEAR(score_timing(flight).greatest_speed, 10, 1e-9);
  EXPECT_NEAR(score_timing(flight).greatest_acceleration, std::sqrt(200) / 0.1, 1e-6);
}

TEST(NearestApproach, IsFoundBetweenRows) {
  const auto place = [](std::size_t target, double time) {
    if (target == 0) return Vec3(500, 500, 0);
    return target == 1 ? Vec3(100, -53 + 5 * time, 0) : at_height(40 * rotation_vector(time), 0);
  };
  const auto all = [&](double time) {
    return Path{place(0, time), place(1, time), place(2, time)};
  };
  // The offset (10 t - 100, 53 - 5 t, 12) is shortest at t = 1265 / 125.
  const Approach crossing = nearest_approach({{{0, 0, 12}, {200, 0, 12}}, {0, 20}}, {all, place});
  EXPECT_EQ(crossing.target, 1U);
  EXPECT_NEAR(crossing.time, 10.12, 1e-6);
  EXPECT_NEAR(crossing.distance, Vec3(1.2, 2.4, 12).norm(), 1e-9);
  const Approach hovering = nearest_approach({{{0, 43, 4}, {0, 43, 4}}, {0, 3}}, {all, place});
  EXPECT_NEAR(hovering.distance, 5, 1e-4);
  EXPECT_NEAR(hovering.time, pi / 2, 2e-3);
}

}  // namespace
}  // namespace spokecity
