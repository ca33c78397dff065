#include <dlfcn.h>
#include <gmock/gmock.h>
#include <ompl/base/ScopedState.h>

#include "planner/search/flight_space.h"
#include "tests/planner/test_towns.h"

namespace {

thread_local std::size_t allocations_on_this_thread = 0;

}  // namespace

// It only counts, and leaves the work to the operator that it hides: the standard library's or a
// sanitizer's. So the program's other tests, and every operator delete, are as they would be.
void* operator new(std::size_t size) {
  static const auto hidden = reinterpret_cast<void* (*)(std::size_t)>(dlsym(RTLD_NEXT, "_Znwm"));
  ++allocations_on_this_thread;
  return hidden(size);
}

namespace spokecity {
namespace {

/// Tries random motions as OMPL does, some clear and some not.
void expect_checks_not_to_allocate(const Obstacles& obstacles, const FlightRules& rules) {
  const std::size_t at_first = allocations_on_this_thread;
  const Airspace airspace(obstacles, rules, grown(obstacles.extent(), 90));
  ASSERT_GT(allocations_on_this_thread, at_first) << "the libraries' allocations are not counted";

  const auto information = space_information_for(airspace);
  ompl::base::ScopedState<> from(information);
  ompl::base::ScopedState<> to(information);
  Random random(1, "motions");
  int clear = 0;
  const std::size_t before = allocations_on_this_thread;
  for (int trial = 0; trial < 500; ++trial) {
    const auto [a, b] = random_segment(random, 120);
    flight_space_of(*information).set_state(from.get(), {a, random.uniform(-pi, pi)});
    flight_space_of(*information).set_state(to.get(), {b, random.uniform(-pi, pi)});
    clear += static_cast<int>(information->isValid(from.get()) &&
                              information->checkMotion(from.get(), to.get()));
    obstacles.first_collision(a, b);
  }
  EXPECT_EQ(allocations_on_this_thread - before, 0U);
  EXPECT_GT(clear, 10);
  EXPECT_LT(clear, 490);
}

TEST(MotionChecks, DoNotAllocateOverACity) {
  const Obstacles obstacles(rough_sampler(2), {{"Fair", {corners_of(Rectangle{{0, 90}, 30, 30})}}});
  expect_checks_not_to_allocate(obstacles, {.ceiling = 50});
  expect_checks_not_to_allocate(
      obstacles, {.ceiling = 50, .vehicle = Airframe::fixed_wing, .turn_radius = 25});
}

TEST(MotionChecks, DoNotAllocateOverASurfaceModel) {
  expect_checks_not_to_allocate(Obstacles(rough_terrain(2, 300, 30).posts()),
                                {.max_altitude = 160});
}

}  // namespace
}  // namespace spokecity
