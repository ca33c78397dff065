#include <gmock/gmock.h>

#include "pipeline/simulation/city_simulation.h"
#include "tests/support/overpass_world.h"

namespace spokecity {
namespace {

TEST(DeckContact, AnAircraftFliesUnderADeckLandsOnItOrHitsIt) {
  Warnings warnings;
  const auto site = std::make_shared<SimulationSite>(std::make_shared<World>(overpass_world()),
                                                     std::vector<Target>());
  CitySimulation simulation(site, {}, warnings);
  Simulator& physics = simulation.physics();
  const auto fly = [&](const Vec3& start, const Vec3& velocity) {
    const std::size_t aircraft = simulation.add("x500", {{start}});
    physics.command(aircraft, velocity_command(velocity));
    return aircraft;
  };
  const std::size_t under = fly({2, -20, 3}, {0, 6, 0});
  const std::size_t landing = fly({-3, 3, 11}, {0, 0, -0.8});
  const std::size_t hitting = fly({6, -30, 7.5}, {0, 8, 0});
  physics.step(9);
  EXPECT_FALSE(physics.aircraft(under).crash);
  EXPECT_GT(physics.aircraft(under).mechanics.body.position.y(), 20);
  EXPECT_TRUE(physics.aircraft(landing).mechanics.landed);
  EXPECT_NEAR(physics.aircraft(landing).mechanics.body.position.z(), 7.227, 0.001);
  ASSERT_TRUE(physics.aircraft(hitting).crash);
  EXPECT_EQ(physics.aircraft(hitting).crash->object.kind, TouchedKind::deck);
  EXPECT_EQ(physics.aircraft(hitting).crash->object.id, 1U);
}

}  // namespace
}  // namespace spokecity
