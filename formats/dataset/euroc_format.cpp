#include "formats/dataset/euroc_format.h"

#include <fmt/format.h>

#include "formats/files/file_io.h"
#include "formats/gdal/world_frame.h"
#include "formats/pictures/image_encoding.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// With a point and no exponent, which every YAML reader takes for a number.
std::string yaml_number(double value) {
  return fmt::format("{:.12f}", std::abs(value) < 5e-13 ? 0 : value);
}

std::string yaml_numbers(const Eigen::VectorXd& values) {
  std::vector<std::string> texts(values.size());
  std::ranges::transform(values, texts.begin(), yaml_number);
  return fmt::format("[{}]", fmt::join(texts, ", "));
}

std::string euroc_sensor_yaml(std::string_view type, const Eigen::Isometry3d& body_from_sensor,
                              double rate) {
  return fmt::format(
      "sensor_type: {}\ncomment: Simulated by Spokecity\nT_BS:\n  cols: 4\n  rows: 4\n  data: "
      "{}\nrate_hz: {}\n",
      type, yaml_numbers(body_from_sensor.matrix().reshaped<Eigen::RowMajor>()), rate);
}

std::string kalibr_matrix(std::string_view name, const Eigen::Isometry3d& transform) {
  std::string text = fmt::format("  {}:\n", name);
  for (int row = 0; row < 4; ++row)
    text += fmt::format("  - {}\n", yaml_numbers(transform.matrix().row(row)));
  return text;
}

std::string imu_noise_yaml(const InertialLog& log) {
  return fmt::format(
      "gyroscope_noise_density: {:.6e}\ngyroscope_random_walk: {:.6e}\n"
      "accelerometer_noise_density: {:.6e}\naccelerometer_random_walk: {:.6e}\n",
      log.gyro_noise, log.gyro_walk, log.accel_noise, log.accel_walk);
}

/// A table's cells after its stamp.
std::string euroc_cells(std::initializer_list<Eigen::VectorXd> groups) {
  std::string text;
  for (const Eigen::VectorXd& group : groups) {
    for (const double value : group) text += fmt::format(",{:.9f}", value);
  }
  return text;
}

/// Calls `row_of(item)` for the cells of each, up to just after the last frame.
template <typename Items, typename RowOf>
void write_euroc_table(const fs::path& path, const DatasetSpec& spec, std::string_view heading,
                       const Items& items, RowOf row_of) {
  StagedFile file(path);
  file.write(fmt::format("#timestamp [ns],{}\n", heading));
  for (const auto& item : items) {
    if (item.time > spec.frames / spec.rate) break;
    file.write(fmt::format("{}{}\n", euroc_stamp(item.time), row_of(item)));
  }
  file.commit();
}

/// Returns the camera's part of Kalibr's chain.
std::string write_euroc_camera(const fs::path& folder, const DatasetSpec& spec, int number) {
  const Eigen::Isometry3d left_from_own(
      Eigen::Translation3d(number * spec.stereo.value_or(0), 0, 0));
  const Eigen::Isometry3d body_from_camera = spec.body_from_camera * left_from_own;
  const Intrinsics& lens = spec.intrinsics;
  const std::string resolution = fmt::format("[{}, {}]", lens.width, lens.height);
  const std::string intrinsics = yaml_numbers(Eigen::Vector4d(lens.fx, lens.fy, lens.cx, lens.cy));
  const std::string coefficients = yaml_numbers(Eigen::Vector4d(lens.coefficients().data()));
  write_file(
      index_path(folder, fmt::format("mav0/cam{}/sensor.yaml", number)),
      fmt::format("{}resolution: {}\ncamera_model: pinhole\nintrinsics: {}\ndistortion_model: "
                  "{}\ndistortion_coefficients: {}\n",
                  euroc_sensor_yaml("camera", body_from_camera, spec.rate), resolution, intrinsics,
                  lens.is_wide() ? "equidistant" : "radial-tangential", coefficients));

  StagedFile list(index_path(folder, fmt::format("mav0/cam{}/data.csv", number)));
  list.write("#timestamp [ns],filename\n");
  for (std::size_t index = 0; index < spec.frames; ++index)
    list.write(fmt::format("{0},{0}.png\n", euroc_stamp(index / spec.rate)));
  list.commit();

  return fmt::format(
      "cam{0}:\n{1}{2}  cam_overlaps: [{3}]\n  camera_model: pinhole\n  intrinsics: {4}\n  "
      "distortion_model: {5}\n"
      "  distortion_coeffs: {6}\n  resolution: {7}\n  rostopic: /cam{0}/image_raw\n  "
      "timeshift_cam_imu: 0.0\n",
      number, kalibr_matrix("T_cam_imu", body_from_camera.inverse()),
      number == 0 ? "" : kalibr_matrix("T_cn_cnm1", left_from_own.inverse()), 1 - number,
      intrinsics, lens.is_wide() ? "equidistant" : "radtan", coefficients, resolution);
}

void write_euroc_imu(const fs::path& folder, const DatasetSpec& spec) {
  const InertialLog& log = spec.flight->sensed;
  write_file(
      index_path(folder, "mav0/imu0/sensor.yaml"),
      euroc_sensor_yaml("imu", Eigen::Isometry3d::Identity(), log.imu_rate) + imu_noise_yaml(log));
  write_file(
      index_path(folder, "kalibr/imu.yaml"),
      fmt::format("{}rostopic: /imu0\nupdate_rate: {:.1f}\n", imu_noise_yaml(log), log.imu_rate));
  write_euroc_table(
      index_path(folder, "mav0/imu0/data.csv"), spec,
      "w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],a_RS_S_x [m s^-2],a_RS_S_y [m "
      "s^-2],a_RS_S_z [m s^-2]",
      log.imu, [](const ImuSample& sample) { return euroc_cells({sample.rates, sample.force}); });
}

void write_euroc_gnss(const fs::path& folder, const DatasetSpec& spec) {
  const InertialLog& log = spec.flight->sensed;
  write_file(index_path(folder, "mav0/gnss0/sensor.yaml"),
             euroc_sensor_yaml("gnss", Eigen::Isometry3d::Identity(), log.gnss_rate));
  const WorldFrame frame(spec.origin);
  write_euroc_table(
      index_path(folder, "mav0/gnss0/data.csv"), spec,
      "latitude [deg],longitude [deg],p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],v_RS_R_x [m "
      "s^-1],v_RS_R_y [m s^-1],"
      "v_RS_R_z [m s^-1],sigma_horizontal [m],sigma_vertical [m],satellites []",
      log.gnss, [&frame](const GnssFix& fix) {
        const LatLon place = frame.to_geographic(plan_of(fix.position));
        return fmt::format(
            "{},{}",
            euroc_cells({Vec2(place.latitude, place.longitude), fix.position, fix.velocity,
                         Vec2(fix.horizontal_deviation, fix.vertical_deviation)}),
            fix.satellites);
      });
}

void write_euroc_truth(const fs::path& folder, const DatasetSpec& spec) {
  const auto& [truth, sensed] = *spec.flight;
  const double rate = std::round((truth.samples.size() - 1.0) / truth.samples.back().time);
  write_file(index_path(folder, "mav0/state_groundtruth_estimate0/sensor.yaml"),
             euroc_sensor_yaml("visual-inertial", Eigen::Isometry3d::Identity(), rate));
  Eigen::Quaterniond previous = Eigen::Quaterniond::Identity();
  write_euroc_table(
      index_path(folder, "mav0/state_groundtruth_estimate0/data.csv"), spec,
      "p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m],q_RS_w [],q_RS_x [],q_RS_y [],q_RS_z [],"
      "v_RS_R_x [m s^-1],v_RS_R_y [m s^-1],v_RS_R_z [m s^-1],"
      "b_w_RS_S_x [rad s^-1],b_w_RS_S_y [rad s^-1],b_w_RS_S_z [rad s^-1],"
      "b_a_RS_S_x [m s^-2],b_a_RS_S_y [m s^-2],b_a_RS_S_z [m s^-2]",
      truth.samples, [&previous, &imu = sensed.imu](const FlightSample& sample) {
        Eigen::Quaterniond turn(world_from_body(sample.pose).linear());
        if (turn.dot(previous) < 0) turn.coeffs() *= -1;
        previous = turn;
        const auto after = std::ranges::lower_bound(imu, sample.time, {}, &ImuSample::time);
        const ImuSample& biases = after != imu.end() ? *after : imu.back();
        return euroc_cells({sample.pose.position,
                            Eigen::Vector4d(turn.w(), turn.x(), turn.y(), turn.z()),
                            sample.velocity, biases.rate_bias, biases.force_bias});
      });
}

}  // namespace

std::string euroc_picture(const CameraView& view) {
  Image grey(view.color.width, view.color.height, 1);
  const std::uint8_t* color = view.color.bytes.data();
  for (std::uint8_t& value : grey.bytes) {
    value = (299 * color[0] + 587 * color[1] + 114 * color[2] + 500) / 1000;
    color += 3;
  }
  return encode_png(grey, PngEffort::fast);
}

void write_euroc(const fs::path& folder, const DatasetSpec& spec) {
  write_file(index_path(folder, "mav0/body.yaml"), "comment: Simulated by Spokecity\n");
  std::string chain = write_euroc_camera(folder, spec, 0);
  chain += write_euroc_camera(folder, spec, 1);
  write_file(index_path(folder, "kalibr/camchain-imucam.yaml"), chain);
  write_euroc_imu(folder, spec);
  write_euroc_gnss(folder, spec);
  write_euroc_truth(folder, spec);
}

}  // namespace spokecity
