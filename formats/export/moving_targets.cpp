#include "formats/export/moving_targets.h"

#include <fmt/format.h>

#include <map>

#include "formats/files/file_io.h"
#include "formats/text/decimal_text.h"
#include "formats/text/table_numbers.h"
#include "world/meshing/target_models.h"

namespace spokecity {

std::string target_key(const MovingTargets& targets, std::size_t index) {
  return fmt::format("target_{}_{}", index + 1,
                     name_of(targets[index].target.kind, target_kind_names));
}

TargetModels models_of(const MovingTargets& targets) {
  TargetModels result;
  std::map<ModelKey, std::size_t> known;
  for (const auto& [target, track] : targets) {
    const auto [place, is_new] = known.emplace(model_key_of(target), known.size());
    result.model_of.push_back(place->second);
    if (!is_new) continue;
    const std::string key =
        fmt::format("{}_model_{}", name_of(target.kind, target_kind_names), known.size());
    std::vector<SceneNode> model{{key, "", SemanticClass::sky, 0, {target_model(target)}}};
    fold_colors(model);
    result.models.push_back(std::move(model[0]));
  }
  return result;
}

std::vector<Eigen::Quaterniond> rotations_along(const Track& track) {
  std::vector<Eigen::Quaterniond> rotations;
  rotations.reserve(track.size());
  for (const TimedPose& sample : track) {
    Eigen::Quaterniond rotation(world_from_body(sample.pose).linear());
    if (!rotations.empty() && rotation.dot(rotations.back()) < 0) rotation.coeffs() *= -1;
    rotations.push_back(rotation);
  }
  return rotations;
}

void write_track_table(const MovingTargets& targets, const std::filesystem::path& path) {
  std::vector<std::vector<Eigen::Quaterniond>> rotations;
  rotations.reserve(targets.size());
  for (const MovingTarget& moving : targets) rotations.push_back(rotations_along(moving.track));

  StagedFile file(path);
  file.write("time,id,kind,east,north,up,heading,qw,qx,qy,qz\n");
  for (std::size_t step = 0; !targets.empty() && step < targets[0].track.size(); ++step) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
      const auto& [time, pose] = targets[i].track[step];
      const Eigen::Quaterniond& turn = rotations[i][step];
      const Vec3& place = pose.position;
      const double heading = compass_degrees(pose.heading);
      file.write(fmt::format("{},{},{},{},{}\n", decimal_text({time}, 6), i + 1,
                             name_of(targets[i].target.kind, target_kind_names),
                             decimal_text({place.x(), place.y(), place.z(), heading}, 3, ','),
                             decimal_text({turn.w(), turn.x(), turn.y(), turn.z()}, 6, ',')));
    }
  }
  file.commit();
}

}  // namespace spokecity
