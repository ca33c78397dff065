// Frames a second at 640x480 on the default city, beside OpenSceneGraph on llvmpipe drawing the
// same meshes and textures from the same poses. Neither side's set-up is timed.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <osg/Image>
#include <osgDB/WriteFile>

#include <cstdlib>

#include "bench/timing.h"
#include "formats/dataset/array_files.h"
#include "formats/files/file_io.h"
#include "pipeline/cities/appearance.h"
#include "pipeline/cities/generate.h"
#include "pipeline/render/frame_pipeline.h"
#include "pipeline/render/world_scene.h"
#include "tests/support/scratch_folder.h"
#include "viewer/scene/offscreen_view.h"

namespace spokecity {
namespace {

constexpr int frames_in_memory = 8;
constexpr int frames_on_disk = 48;
const ViewOptions plain_quality{.samples = 1, .shadows = false, .reflections = false};

struct RenderedTown {
  World world;
  std::unique_ptr<RenderScene> scene;

  explicit RenderedTown(const Settings& settings) {
    Warnings ignored;
    world = generate_world(options_from<GenerateOptions>(settings), ignored);
    scene = build_render_scene(world);
  }
};

const RenderedTown& default_town() {
  static const RenderedTown town({});
  return town;
}

/// Full detail, frustum culling, trilinear textures, no shadows and no multisampling.
OffscreenView& baseline_view() {
  setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
  static const TextureCatalogue catalogue = load_catalogue();
  static OffscreenView view(default_town().world, catalogue,
                            {.shadows = false, .samples = 1, .anisotropy = 1, .full_range = 1e9});
  return view;
}

/// A walk takes a frame every 14 m, so that a few frames see many places.
RenderPlan plan_of_frames(const RenderedTown& town, const std::string& camera, int frames,
                          Settings more = {}) {
  more.insert(more.end(), {{"camera", camera}, {"frames", std::to_string(frames)}});
  if (camera == "pedestrian") more.emplace_back("rate", "0.1");
  Warnings ignored;
  return plan_render(town.world, options_from<RenderOptions>(more), ignored);
}

/// The mean over every `stride`th frame, each timed at the best of its tries.
template <typename Draw>
double seconds_a_frame(const RenderPlan& plan, int stride, int tries, Draw draw) {
  double total = 0;
  for (std::size_t i = 0; i < plan.spec.frames; i += stride) {
    const Viewpoint view{plan.spec.intrinsics, plan.shot(i).world_from_camera};
    double best = INFINITY;
    for (int attempt = 0; attempt < tries; ++attempt) {
      best = std::min(best, wall_seconds([&] { draw(view); }));
    }
    total += best;
  }
  return total * stride / plan.spec.frames;
}

double our_seconds(const RenderedTown& town, const RenderPlan& plan, const ViewOptions& options) {
  const Lens lens(plan.spec.intrinsics);
  const Light light = light_of(plan.daylight);
  return seconds_a_frame(plan, 1, 3, [&](const Viewpoint& view) {
    benchmark::DoNotOptimize(
        render_view(PosedScene(*town.scene), lens, view.world_from_camera, light, options));
  });
}

void report_rates(benchmark::State& state, double ours, double baseline) {
  state.counters["fps"] = 1 / ours;
  state.counters["osg_fps"] = 1 / baseline;
  state.counters["ratio"] = baseline / ours;
}

/// The whole dataset, with every format's index and the contact sheet.
double our_seconds_on_disk(const RenderPlan& plan) {
  const RenderedTown& town = default_town();
  const ScratchFolder folder;
  const double seconds = wall_seconds([&] {
    DatasetWriter writer(folder / "dataset", plan.spec, contact_sheet_for(plan.spec),
                         ExistingDataset::refuse);
    write_frames(plan, *town.scene, Lens(plan.spec.intrinsics), writer);
  });
  return seconds / plan.spec.frames;
}

/// Colour with osgDB's PNG writer, and depth as we write it. It is slow, so a sixth of the
/// frames stand for all.
double baseline_seconds_on_disk(const RenderPlan& plan) {
  OffscreenView& osg_view = baseline_view();
  const ScratchFolder folder;
  return seconds_a_frame(plan, 6, 2, [&](const Viewpoint& view) {
    osg_view.draw(view);
    Image color = osg_view.color();
    const GLenum layout = color.channels == 3 ? GL_RGB : GL_RGBA;
    const osg::ref_ptr<osg::Image> image = new osg::Image;
    image->setImage(color.width, color.height, 1, layout, layout, GL_UNSIGNED_BYTE,
                    color.bytes.data(), osg::Image::NO_DELETE);
    if (!osgDB::writeImageFile(*image, folder / "rgb.png")) std::abort();
    write_file(folder / "depth.npy", encode_npy(osg_view.depth(), color.height, color.width, 1));
  });
}

void in_memory(benchmark::State& state, const std::string& camera) {
  const RenderPlan plan = plan_of_frames(default_town(), camera, frames_in_memory);
  OffscreenView& osg_view = baseline_view();
  for ([[maybe_unused]] const auto run : state) {
    const double baseline = seconds_a_frame(plan, 1, 3, [&](const Viewpoint& view) {
      osg_view.draw(view);
      benchmark::DoNotOptimize(osg_view.color());
      benchmark::DoNotOptimize(osg_view.depth());
    });
    report_rates(state, our_seconds(default_town(), plan, plain_quality), baseline);
  }
}

void on_disk(benchmark::State& state, const std::string& camera) {
  const RenderPlan plan =
      plan_of_frames(default_town(), camera, frames_on_disk,
                     {{"samples", "1"}, {"no-shadows", "on"}, {"no-reflections", "on"}});
  for ([[maybe_unused]] const auto run : state) {
    const double baseline = baseline_seconds_on_disk(plan);
    report_rates(state, our_seconds_on_disk(plan), baseline);
  }
}

void default_quality(benchmark::State& state, const std::string& camera) {
  const RenderPlan plan = plan_of_frames(default_town(), camera, frames_on_disk / 4);
  for ([[maybe_unused]] const auto run : state) {
    state.counters["fps"] = 1 / our_seconds_on_disk(plan);
  }
}

void instruction_sets(benchmark::State& state, const std::string& camera) {
  constexpr Names<3> names{"portable", "avx2", "avx512"};
  const RenderPlan plan = plan_of_frames(default_town(), camera, frames_in_memory);
  for ([[maybe_unused]] const auto run : state) {
    for (const InstructionSet instructions : usable_instruction_sets()) {
      for (ViewOptions options : {plain_quality, ViewOptions{}}) {
        options.instructions = instructions;
        const auto name = fmt::format("{}_{}_fps", name_of(instructions, names),
                                      options.shadows ? "default" : "plain");
        state.counters[name] = 1 / our_seconds(default_town(), plan, options);
      }
    }
  }
}

/// Both cities get the default city's orbit and survey height.
void ten_times_the_area(benchmark::State& state, const std::string& camera) {
  static const RenderedTown large(Settings{{"size", "6325x6325"}});
  Settings same;
  if (camera == "orbit") same = {{"radius", "500"}, {"altitude", "210"}};
  if (camera == "overhead") same = {{"altitude", "190"}};
  const auto seconds_in = [&](const RenderedTown& town) {
    return our_seconds(town, plan_of_frames(town, camera, frames_on_disk / 2, same), plain_quality);
  };
  for ([[maybe_unused]] const auto run : state) {
    state.counters["cost_ratio"] = seconds_in(large) / seconds_in(default_town());
  }
  state.counters["triangles"] = large.scene->triangle_count();
  state.counters["default_triangles"] = default_town().scene->triangle_count();
}

const bool render_benchmarks_registered = [] {
  for (const auto& [name, function] : {std::pair{"in_memory", &in_memory},
                                       {"on_disk", &on_disk},
                                       {"default_quality", &default_quality},
                                       {"instruction_sets", &instruction_sets},
                                       {"ten_times_the_area", &ten_times_the_area}}) {
    for (const std::string camera : {"pedestrian", "overhead", "orbit"}) {
      benchmark::RegisterBenchmark(fmt::format("render/{}/{}", name, camera).c_str(), function,
                                   camera)
          ->Iterations(1)
          ->Unit(benchmark::kSecond);
    }
  }
  return true;
}();

}  // namespace
}  // namespace spokecity
