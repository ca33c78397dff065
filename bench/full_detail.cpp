// What a frame of the default city costs with full detail, over the same view of the plain one.

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "bench/timing.h"
#include "pipeline/cities/generate.h"
#include "pipeline/render/frame_pipeline.h"
#include "pipeline/render/world_scene.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr int frames_of_each_view = 8;

struct TownAtDetail {
  World world;
  std::unique_ptr<RenderScene> scene;
  double setup_seconds = 0;

  explicit TownAtDetail(const std::string& detail) {
    Warnings ignored;
    world = generate_world(options_from<GenerateOptions>({{"detail", detail}}), ignored);
    setup_seconds = wall_seconds([this] { scene = build_render_scene(world); });
  }
};

/// Over seeded points of the streets, looking 30 degrees down at any heading.
CameraRoute over_the_streets(const World& world, double height) {
  Random random(1, "views");
  Track track;
  track.reserve(frames_of_each_view);
  for (int i = 0; i < frames_of_each_view; ++i) {
    const Polyline& line = random.pick(world.city.roads).points;
    const Vec2 place = station_at(line, random.uniform(0, length_of(line))).point;
    track.push_back({0.0 + i,
                     {world.terrain.point_at(place) + Vec3(0, 0, height), random.uniform(0, 2 * pi),
                      radians(-30)}});
  }
  return listed_route(std::move(track));
}

/// `view` is a built-in camera or a height in metres. Each frame is timed at the best of two tries.
void full_over_plain(benchmark::State& state, const std::string& view, const std::string& hour) {
  static const std::array towns{TownAtDetail("plain"), TownAtDetail("full")};
  const auto height = parse_numbers(view);
  Settings settings{{"camera", height ? "orbit" : view},
                    {"frames", std::to_string(frames_of_each_view)},
                    {"time-of-day", hour}};
  if (view == "pedestrian") settings.emplace_back("rate", "0.1");
  Warnings ignored;
  RenderPlan plan = plan_render(towns[0].world, options_from<RenderOptions>(settings), ignored);
  if (height) plan.camera.route = over_the_streets(towns[0].world, height->front());
  const Lens lens(plan.spec.intrinsics);

  for ([[maybe_unused]] const auto run : state) {
    Eigen::Array2d total(0, 0);
    double worst = 0;
    for (int frame = 0; frame < frames_of_each_view; ++frame) {
      Eigen::Array2d best(INFINITY, INFINITY);
      for (const int town : {0, 1, 0, 1}) {
        best[town] = std::min(
            best[town], processor_seconds([&] {
              benchmark::DoNotOptimize(render_frame(plan, *towns[town].scene, lens, frame));
            }));
      }
      total += best;
      worst = std::max(worst, best[1] / best[0]);
    }
    state.counters["plain_ms"] = 1000 * total[0] / frames_of_each_view;
    state.counters["ratio"] = total[1] / total[0];
    state.counters["worst_frame"] = worst;
  }
  state.counters["plain_setup_s"] = towns[0].setup_seconds;
  state.counters["full_setup_s"] = towns[1].setup_seconds;
}

const bool detail_benchmarks_registered = [] {
  for (const auto& [view, hour] : {std::pair{"orbit", "15"},
                                   {"overhead", "15"},
                                   {"pedestrian", "15"},
                                   {"30", "15"},
                                   {"60", "15"},
                                   {"120", "15"},
                                   {"60", "23"}}) {
    benchmark::RegisterBenchmark(fmt::format("detail/{}/{}h", view, hour).c_str(), full_over_plain,
                                 std::string(view), std::string(hour))
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
  }
  return true;
}();

}  // namespace
}  // namespace spokecity
