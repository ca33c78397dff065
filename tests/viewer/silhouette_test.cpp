#include <gtest/gtest.h>

#include "pipeline/cities/appearance.h"
#include "pipeline/render/world_scene.h"
#include "sim/render/render_view.h"
#include "tests/support/small_worlds.h"
#include "viewer/scene/offscreen_view.h"

namespace spokecity {
namespace {

TEST(RenderAgainstViewer, SilhouettesDepthsAndColoursAgree) {
  const World world = sampler_world();
  const std::vector<Target> targets{{.kind = TargetKind::bus}, {.radius = 3}};
  const std::vector<Pose> poses{{world.terrain.point_at({3, -30})}, {{-10, -20, 112}}};
  const Daylight daylight{.cloud = 0};

  const TextureCatalogue catalogue = load_catalogue();
  OffscreenView viewer(world, catalogue,
                       {.daylight = daylight, .shadows = false, .samples = 1, .full_range = 1e9});
  viewer.scene().set_targets(targets);
  viewer.scene().move_targets(poses);
  const std::unique_ptr<RenderScene> scene = build_render_scene(world, targets);
  const PosedScene posed(*scene, poses);

  const Lens lens({320, 240, 250, 260, 150.2, 125.7});
  for (const Vec3& eye : {Vec3(-3, -70, 101), Vec3(170, -160, 190), Vec3(10, 5, 330)}) {
    const Eigen::Isometry3d camera = world_from_camera(looking_at(eye, {0, 0, 110}));
    const CameraView ours = render_view(posed, lens, camera, light_of(daylight),
                                        {.samples = 1, .shadows = false, .reflections = false});
    viewer.draw({lens.intrinsics(), camera});
    const std::vector<float> depth = viewer.depth();
    const Image color = viewer.color();

    const auto apart = [](float a, float b) { return std::abs(a - b) > 0.01F * std::max(a, b); };
    int differing = 0;
    int differing_if_shifted = 0;
    double color_difference = 0;
    for (std::size_t i = 1; i < depth.size(); ++i) {
      differing += apart(depth[i], ours.depth[i]) ? 1 : 0;
      differing_if_shifted += apart(depth[i], ours.depth[i - 1]) ? 1 : 0;
      color_difference +=
          std::abs(color.bytes[i * color.channels + 1] - ours.color.bytes[3 * i + 1]);
    }
    // The rasteriser snaps corners to 1/256 of a pixel, so a few centres on an edge fall its way.
    EXPECT_LT(differing, 0.001 * depth.size()) << eye.transpose();
    EXPECT_LT(differing, differing_if_shifted / 10);
    EXPECT_LT(color_difference / depth.size(), 4) << eye.transpose();
  }
}

}  // namespace
}  // namespace spokecity
