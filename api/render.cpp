#include <spokecity/render.h>

#include "api/public_error.h"
#include "api/public_frames.h"
#include "api/scenario_contents.h"

namespace spokecity {
namespace {

Pose pose_from(const SensorPose& pose) {
  return {checked_point(pose.position), pose.heading, pose.pitch, pose.roll};
}

}  // namespace

Frame public_frame(CameraView view) {
  Frame frame{view.color.width,
              view.color.height,
              std::move(view.color.bytes),
              std::move(view.depth),
              std::move(view.semantic.bytes),
              std::move(view.instance),
              std::move(view.normals)};
  Eigen::Map<Eigen::Matrix4d>(frame.world_from_camera.data()) =
      view.world_from_camera.matrix().transpose();
  return frame;
}

std::vector<LidarReturn> public_scan(const LidarScan& scan) {
  std::vector<LidarReturn> returns;
  returns.reserve(scan.points.size());
  for (const auto& [place, intensity, ring, label, delay] : scan.points) {
    returns.push_back({place.x(), place.y(), place.z(), intensity, ring,
                       static_cast<std::uint8_t>(label.semantic), label.instance});
  }
  return returns;
}

Camera::Camera(const Flags& flags)
    : contents_(with_public_error([&] {
        const auto options = options_from<LensOptions>(flags);
        if (options.stereo) throw InputError("@stereo is for datasets; render from two poses");
        return std::make_shared<const Contents>(Contents{CameraRig(options)});
      })) {}

int Camera::width() const {
  return contents_->rig.lens.intrinsics().width;
}

int Camera::height() const {
  return contents_->rig.lens.intrinsics().height;
}

std::array<double, 9> Camera::matrix() const {
  const Intrinsics& k = contents_->rig.lens.intrinsics();
  return {k.fx, 0, k.cx, 0, k.fy, k.cy, 0, 0, 1};
}

std::vector<std::string> semantic_classes() {
  return {semantic_class_names.begin(), semantic_class_names.end()};
}

struct Renderer::Contents {
  WorldRenderer renderer;
};

Renderer::Renderer(const Scenario& scenario)
    : contents_(with_public_error([&] {
        const auto& held = ScenarioAccess::contents_of(scenario);
        return std::make_shared<const Contents>(
            Contents{{held.site.held_world(), held.motion, held.seed}});
      })) {}

Frame Renderer::render(const Camera& camera, const SensorPose& pose, double time,
                       const Flags& flags) const {
  CameraView view = with_public_error([&] {
    return contents_->renderer
        .render(camera.contents_->rig, pose_from(pose), time, options_from<FrameOptions>(flags))
        .view;
  });
  return public_frame(std::move(view));
}

std::vector<LidarReturn> Renderer::scan(const SensorPose& pose, double time,
                                        const Flags& flags) const {
  const LidarScan scanned = with_public_error([&] {
    return contents_->renderer.scan(lidar_options_of(options_from<ScanOptions>(flags)),
                                    pose_from(pose), time);
  });
  return public_scan(scanned);
}

}  // namespace spokecity
