#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include "pipeline/benchmark/bench.h"
#include "pipeline/cities/generate.h"
#include "pipeline/cities/import.h"
#include "pipeline/cities/region.h"
#include "pipeline/export/export_world.h"
#include "pipeline/map/map_figure.h"
#include "pipeline/motion/fly.h"
#include "pipeline/planning/check.h"
#include "pipeline/planning/mission.h"
#include "pipeline/planning/plan.h"
#include "pipeline/render/frame_pipeline.h"
#include "pipeline/render/render_dataset.h"
#include "pipeline/render/world_scene.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "tests/support/small_worlds.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class Jobs : public testing::Test {
 protected:
  using Job = std::function<void(const Progress&)>;

  std::map<std::string, Job> all_jobs() {
    const auto footprint = folder.write(
        "one.geojson",
        R"({"type":"Feature","properties":{"building":"yes"},"geometry":{"type":"Polygon",)"
        R"("coordinates":[[[9,47],[9.001,47],[9.001,47.001],[9,47]]]}})");
    return {
        {"generate",
         [this](const Progress& p) { generate_world({{.size = {300, 300}}}, warnings, p); }},
        {"import",
         [this, footprint](const Progress& p) { import_world(footprint, {}, warnings, p); }},
        {"region",
         [this](const Progress& p) {
           make_region({.towns = 1, .size = Vec2(1500, 1500), .town_size = 300}, warnings, p);
         }},
        {"plan", [this](const Progress& p) { plan_flight(site, {path[0], path[1]}, warnings, p); }},
        {"check", [this](const Progress& p) { check_path(site, path, {}, warnings, p); }},
        {"bench",
         [this](const Progress& p) {
           compare_planners(world, {.queries = 1, .runs = 1}, warnings, p);
         }},
        {"fly", [this](const Progress& p) { fly_path(Obstacles(world), path, {}, warnings, p); }},
        {"render",
         [this](const Progress& p) {
           render_dataset(world, {folder / "set", ExistingDataset::overwrite}, tiny, warnings, p);
         }},
        {"export",
         [this](const Progress& p) { export_world(world, folder / "a.gpkg", {}, warnings, p); }},
        {"mission", [this](const Progress& p) { plan_mission(world, path, "", {}, warnings, p); }},
        {"map",
         [this](const Progress& p) { draw_map(world, FigureFormat::svg, {}, warnings, p); }}};
  }

  ScratchFolder folder;
  Warnings warnings;
  World world{{.size = {600, 600}, .buildings = {box_building(1, {0, 0}, 40, 40, 30)}}};
  FlightSite site{world};
  Path path{{-100, 0, 50}, {100, 0, 50}};
  RenderOptions tiny{.camera = {.frames = 2}, .lens = {.size = {32, 24}}};
};

TEST_F(Jobs, EachReportsProgressIsCancelledByItAndPrintsNothing) {
  struct Cancelled : std::exception {};
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  std::vector<std::string> faults;
  for (const auto& [name, job] : all_jobs()) {
    try {
      job([](double /*fraction*/) { throw Cancelled(); });
      faults.push_back(name + " was not cancelled");
    } catch (const Cancelled&) {
      std::vector<double> fractions;
      job([&](double fraction) { fractions.push_back(fraction); });
      if (!std::ranges::is_sorted(fractions) || fractions.front() < 0 || fractions.back() != 1) {
        faults.push_back(fmt::format("{} reported {}", name, fmt::join(fractions, " ")));
      }
    }
  }
  const std::string printed =
      testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr();
  EXPECT_EQ(printed, "");
  EXPECT_THAT(faults, testing::IsEmpty());
}

TEST_F(Jobs, AFrameCanBeHadInMemory) {
  tiny.camera = {
      .route = BuiltInCamera::overhead, .frames = 1, .center = Vec2(0, 0), .altitude = 100};
  const RenderPlan plan = plan_render(world, tiny, warnings);
  const auto scene = build_render_scene(world);
  const Lens lens(plan.spec.intrinsics);
  const std::vector<float> depth = render_frame(plan, *scene, lens, 0).view.depth;
  EXPECT_NEAR(depth[12 * 32 + 16], 70, 1e-3);
  EXPECT_NEAR(depth[0], 100, 1e-3);
  EXPECT_THROW(render_frame(plan, *scene, lens, 1), InputError);
}

TEST_F(Jobs, ValuesThatNoTextCouldGiveAreRefusedToo) {
  const auto layout = static_cast<CityLayout>(std::ssize(path) + 5);
  EXPECT_THAT(refusal_of([&] { generate_world({{.layout = layout}}, warnings); }),
              HasSubstr("--layout"));
  EXPECT_THAT(refusal_of([&] { generate_world({{.center = {NAN, 0}}}, warnings); }),
              HasSubstr("--offset"));
  EXPECT_THAT(refusal_of([&] { plan_flight(site, {Vec3(0, NAN, 9), path[1]}, warnings); }),
              HasSubstr("--start"));
  EXPECT_THAT(refusal_of([&] { plan_render(world, {.lens = {.size = {0, 0}}}, warnings); }),
              HasSubstr("--size"));
  EXPECT_THAT(refusal_of([&] { plan_render(world, {.lens = {.intrinsics = {500}}}, warnings); }),
              HasSubstr("--intrinsics"));
  EXPECT_THAT(refusal_of([&] { plan_render(world, {.picture = {.samples = 0}}, warnings); }),
              HasSubstr("--samples"));
  EXPECT_THAT(
      refusal_of([&] { export_world(world, folder / "a.bt", {.resolution = NAN}, warnings); }),
      HasSubstr("--resolution"));
  EXPECT_THAT(
      refusal_of([&] { export_world(world, folder / std::string("a\0b.glb", 7), {}, warnings); }),
      HasSubstr("null character"));
  EXPECT_THROW(Terrain(Grid({0, 0}, 1, 1, 1)), InputError);

  Target lost;
  lost.position.x() = NAN;
  EXPECT_THROW(export_world(world, folder / "a.glb", {.targets = {lost}}, warnings), InputError);
  for (const Path& bad :
       {Path{}, Path{path[0]}, Path{path[0], {NAN, 0, 0}}, Path{path[0], {1e300, 0, 0}}}) {
    EXPECT_THROW(check_path(site, bad, {}, warnings), InputError);
    EXPECT_THROW(fly_path(Obstacles(world), bad, {}, warnings), InputError);
    EXPECT_THROW(plan_mission(world, bad, "", {}, warnings), InputError);
  }
}

}  // namespace
}  // namespace spokecity
