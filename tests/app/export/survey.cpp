#include "tests/app/export/survey.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "formats/city/city_file.h"
#include "formats/targets/target_file.h"
#include "sim/target_motion.h"
#include "tests/support/shell.h"
#include "tests/support/small_worlds.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

/// Neither square nor centred, and so twisted that the wrong diagonal is a metre out.
Terrain survey_terrain() {
  Grid posts({-235, -215}, 10, 47, 52);
  Random random(3, "survey");
  for (int row = 0; row < posts.rows; ++row) {
    for (int column = 0; column < posts.columns; ++column) {
      posts.at(column, row) = 970 + 0.3 * column + 0.1 * row + random.uniform(0, 3);
    }
  }
  return Terrain(std::move(posts));
}

}  // namespace

Survey::Survey() : world(sampler_world()) {
  world.terrain = survey_terrain();
  City& city = world.city;
  city.name = "../Tom & Zoë's \"town\"";
  city.roads[0].name = awkward_name;
  city.neighborhoods = {{.id = next_free_id(city),
                         .name = awkward_name,
                         .type = "market",
                         .outline = {corners_of(Rectangle{{0, 0}, 200, 200})}}};
  city.buildings[0].neighborhood = city.neighborhoods[0].id;
  write_world(world, folder / "town.cit");
  write_targets({{.kind = TargetKind::sphere, .position = {120, 20}, .height = 30, .radius = 2},
                 {.kind = TargetKind::bus,
                  .position = {-150, -160},
                  .move = CircleMove{12, {-150, -150}, 10}}},
                folder / "two.tgt");

  const auto roof = [&](const std::string& what, std::size_t building, const Vec2& place,
                        double height, double slope = 0) {
    double base = 1e9;
    const Polygon outline = outline_of(city.buildings[building].body.footprint);
    for (const Vec2& corner : outline.outer) base = std::min(base, world.terrain.height_at(corner));
    return Probe{what, place, base + height, slope};
  };
  const auto ground = [&](const std::string& what, const Vec2& place) {
    return Probe{what, place, world.terrain.height_at(place),
                 world.terrain.gradient_at(place).norm()};
  };
  const Vec2 ridge = rotation_vector(radians(15));
  probes = {roof("box", 0, {37, 37}, 45),
            roof("round the courtyard", 1, {-72, 47}, 18),
            roof("podium", 2, {-73, -68}, 12),
            roof("tower", 2, {-61, -58}, 80),
            roof("gable", 3, Vec2(30, -30) + 2.25 * left_of(ridge), 7.5, 3 / 4.5),
            roof("hip", 4, Vec2(60, -30) + 4.75 * ridge, 7.5, 3 / 4.5),
            ground("courtyard", {-53, 43}),
            ground("street", {3, -53}),
            ground("other street", {-43, 3}),
            ground("field", {167, -177}),
            ground("other field", {-187, 183})};

  for (int side = 0; side < 4; ++side) {
    const Vec2 outward = rotation_vector(radians(20 + 90 * side));
    const Vec2 wall = Vec2(50, 50) + outward * (side % 2 == 0 ? 20 : 15);
    edge_probes.push_back(roof(fmt::format("inside wall {}", side), 0, wall - 0.05 * outward, 45));
    edge_probes.push_back(ground(fmt::format("outside wall {}", side), wall + 0.05 * outward));
  }
}

std::filesystem::path Survey::exported(const std::string& format, const std::string& name,
                                       const std::string& flags) const {
  const ChildOutcome outcome = run_in(
      folder, fmt::format("mkdir made && spokecity export town.cit --format {0} -o made/{1} {2} "
                          "--targets two.tgt --duration 2 && mv made 'moved {0}'",
                          format, shell_word(name), flags));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return folder / ("moved " + format) / name;
}

Pose Survey::bus_at(double time) const {
  return TargetMotion(read_targets(folder / "two.tgt"), &world, 1).pose_at(1, time);
}

double top_of(const Surface3& surface, const Vec2& place) {
  double top = -std::numeric_limits<double>::infinity();
  const double x = place.x();
  const double y = place.y();
  for (const auto& triangle : surface) {
    // Plain arithmetic, as tests are not optimised.
    const double* a = triangle[0].data();
    const double* b = triangle[1].data();
    const double* c = triangle[2].data();
    const double u = (b[0] - x) * (c[1] - y) - (b[1] - y) * (c[0] - x);
    const double v = (c[0] - x) * (a[1] - y) - (c[1] - y) * (a[0] - x);
    const double w = (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
    if (u < 0 || v < 0 || w < 0 || u + v + w < 1e-9) continue;
    top = std::max(top, (u * a[2] + v * b[2] + w * c[2]) / (u + v + w));
  }
  return top;
}

}  // namespace spokecity
