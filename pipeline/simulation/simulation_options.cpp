#include "pipeline/simulation/simulation_options.h"

#include "sim/flight/flight_options.h"

namespace spokecity {
namespace {

ValueForm<double> deviation_form(std::string form, double most = 1000) {
  return number_form(std::move(form), Range{0, most});
}

ValueForm<Vec3> triple_form(const std::string& form, double most, std::string_view unit) {
  ValueForm<Vec3> triple = converted<Vec3>(
      numbers_form(form, 3, 3),
      [](const std::vector<double>& values) { return Vec3(values.data()); },
      [](const Vec3& value) { return std::vector<double>(value.begin(), value.end()); });
  triple.check = [most, unit](const Message& name, const Vec3& value) {
    for (const double part : value) require_within(name, part, -most, most, unit);
  };
  return triple;
}

OptionTable model_table(ImuModel& imu) {
  return {{"gyro_noise", imu.gyro_noise, deviation_form("DENSITY"), "In rad/s/sqrt(Hz)"},
          {"gyro_walk", imu.gyro_walk, deviation_form("DENSITY"),
           "The bias's random walk, in rad/s^2/sqrt(Hz)"},
          {"gyro_bias", imu.gyro_bias, deviation_form("RAD/S"),
           "The standard deviation of the bias at the start"},
          {"accel_noise", imu.accel_noise, deviation_form("DENSITY"), "In m/s^2/sqrt(Hz)"},
          {"accel_walk", imu.accel_walk, deviation_form("DENSITY"),
           "The bias's random walk, in m/s^3/sqrt(Hz)"},
          {"accel_bias", imu.accel_bias, deviation_form("M/S^2"),
           "The standard deviation of the bias at the start"}};
}

OptionTable model_table(GnssModel& gnss) {
  return {{"noise", gnss.noise, deviation_form("METRES"), "Of each pseudorange, at the zenith"},
          {"drift", gnss.drift, deviation_form("METRES"), "The slow part of each one's error"},
          {"drift_time", gnss.drift_time, seconds_form(Range{0.1, 1e6, "seconds"}),
           "The drift's correlation time"},
          {"velocity_noise", gnss.velocity_noise, deviation_form("M/S"), "Of each range rate"},
          {"mask", gnss.mask, angle_form(Range{0, 89, "degrees"}),
           "Satellites below this elevation are not used"}};
}

OptionTable model_table(BarometerModel& barometer) {
  return {{"noise", barometer.noise, deviation_form("PA"), "Of each reading"},
          {"walk", barometer.walk, deviation_form("DENSITY", 100),
           "The bias's random walk, in Pa/sqrt(s)"}};
}

OptionTable model_table(MagnetometerModel& magnetometer) {
  return {{"noise", magnetometer.noise, deviation_form("TESLA", 1e-3), "Of each reading"},
          {"field", magnetometer.field, triple_form("E,N,U", 0.01, "T"),
           "The field at the city, in teslas (default: the Earth's dipole)"}};
}

OptionTable model_table(PitotModel& pitot) {
  return {{"noise", pitot.noise, deviation_form("PA"), "Of each differential pressure"}};
}

OptionTable model_table(RangeFinderModel& finder) {
  return {{"noise", finder.noise, deviation_form("METRES"), "Of each reading"},
          {"range", finder.range, metres_form(Range{0.01, 20'000, "m"}), "The farthest it sees"}};
}

OptionTable model_table(ViewModel& /*view*/) {
  return {};
}

}  // namespace

OptionTable options_of(SimulationOptions& options) {
  return {{"seed", options.seed, unsigned_form(),
           "Chooses the gusts, the sensors' noise, the satellites' places and the targets' motion"},
          {"wind", options.wind.steady, place_form(),
           "The steady wind's velocity in m/s, 10 m above the ground: 5,0 blows towards the east"},
          {"wind_shear", options.wind.shear, number_form("EXPONENT", wind_shear_range),
           "The wind grows as this power of the height; 0 makes it uniform"},
          {"gusts", options.wind.gusts, number_form("M/S", gusts_range),
           "The standard deviation of Dryden gusts, along the wind and across it"},
          {"physics_rate", options.physics_rate, number_form("HZ", physics_rate_range),
           "Steps of the physics a second"},
          {"start_time", options.start_time, seconds_form(Range{0, latest_target_time, "seconds"}),
           "The time at the start, by which the targets are placed"}};
}

OptionTable options_of(Mount& mount) {
  const auto turn = angle_form(Range{-360, 360, "degrees"});
  return {{"offset", mount.offset, triple_form("X,Y,Z", 1000, "m"),
           "From the centre of mass: forward, left and up"},
          {"pitch", mount.pitch, angle_form(Range{-90, 90, "degrees"}), "Turned up"},
          {"yaw", mount.yaw, turn, "Turned to the right"},
          {"roll", mount.roll, turn, "Turned right side down"},
          {"gimbal", mount.gimbal, switch_form(), "Take out the aircraft's pitch and roll"}};
}

OptionTable options_of(SensorSettings& sensor) {
  const SensorKind kind = sensor.kind();
  OptionTable mount = options_of(sensor.mount);
  if (kind >= SensorKind::range_finder) {
    mount.push_back(
        Option("slew", sensor.slew, angle_form(Range{0.1, 100'000, "degrees"}),
               "The most that a gimbal turns in a second")
            .only_if([&sensor] { return sensor.mount.gimbal; }, "has no effect without @gimbal"));
  } else if (kind == SensorKind::gnss || kind == SensorKind::barometer) {
    mount = only(mount, {"offset"});
  } else {
    mount = without(mount, {"gimbal"});
  }
  return joined({{{"rate", sensor.rate, number_form("HZ", sensor_rate_range), "Readings a second"},
                  {"delay", sensor.delay, seconds_form(Range{0, 60, "seconds"}),
                   "From a reading's time until it arrives"}},
                 mount,
                 std::visit([](auto& model) { return model_table(model); }, sensor.model)});
}

OptionTable options_of(SnapshotOptions& options) {
  return joined({options_of(options.mount), options_of(options.frame)});
}

OptionTable options_of(CameraOptics& optics) {
  return joined({options_of(optics.lens), without(options_of(optics.frame), {"frame"})});
}

OptionTable options_of(LidarOptics& optics) {
  return joined({without(options_of(optics.scan), {"noise"}),
                 {{"noise", optics.noise, deviation_form("METRES"), "Of each point's range"}}});
}

OptionTable options_of(SensorRequest& request) {
  const SensorKind kind = request.sensor_.kind();
  return joined(
      {options_of(request.sensor_), kind == SensorKind::camera  ? options_of(request.camera_)
                                    : kind == SensorKind::lidar ? options_of(request.lidar_)
                                                                : OptionTable()});
}

SensorSettings SensorRequest::settings(const Settings& typed) const {
  SensorSettings sensor = sensor_;
  auto* view = std::get_if<ViewModel>(&sensor.model);
  if (view == nullptr) return sensor;
  if (!view->is_lidar) std::ignore = CameraRig(camera_.lens);
  const OptionTable own = options_of(sensor);
  for (const auto& setting : typed) {
    if (std::ranges::count(own, setting.first, &Option::key) == 0) view->optics.push_back(setting);
  }
  return sensor;
}

SensorSettings sensor_from(SensorKind kind, const Settings& given) {
  SensorRequest request(kind);
  OptionTable table = options_of(request);
  set_options(table, given);
  Warnings unheard;
  check_typed(table, unheard);
  return request.settings(typed_settings(table));
}

}  // namespace spokecity
