#include "pipeline/simulation/city_simulation.h"

#include "pipeline/simulation/models.h"
#include "pipeline/simulation/saved_state.h"
#include "sim/flight/flight_options.h"

namespace spokecity {
namespace {

/// Instance images have room for no more.
constexpr std::size_t most_aircraft = 500'000;

SimulationOptions checked_options(const SimulationOptions& options) {
  check_values_of(options);
  return options;
}

Pose pose_in(const Reading& reading) {
  return BodyState{Vec3(&reading.truth[0]), Vec3::Zero(), Quaternion(&reading.truth[3])}.pose();
}

}  // namespace

CitySimulation::CitySimulation(std::shared_ptr<const SimulationSite> site,
                               const SimulationOptions& options, Warnings& warnings)
    : site_(std::move(site)),
      physics_(site_->simulated(checked_options(options).seed, warnings), options) {}

Placement CitySimulation::clear_placement(const AircraftModel& model, const Start& start) const {
  Placement placement = physics_.placement(model, start);
  if (!placement.overlap) return placement;
  throw InputError(
      "at the @position {},{},{} the aircraft would be in {}; give an elevation in the open, or on "
      "the ground or a flat roof",
      start.position.x(), start.position.y(), start.position.z(),
      site_->describe(*placement.overlap));
}

std::size_t CitySimulation::add(const std::string& model, const AircraftOptions& options) {
  if (options.log_rate != 0) require_within("@log_rate", options.log_rate, log_rate_range);
  require_within("the number of aircraft", physics_.state().aircraft.size() + 1, 1, most_aircraft);
  const auto loaded = load_model(model);
  const std::size_t index =
      physics_.add(loaded, clear_placement(*loaded, options.start), options.log_rate);
  if (!options.sensors) return index;
  for (const SensorSettings& sensor : usual_sensors()) physics_.add_sensor(index, sensor);
  return index;
}

void CitySimulation::restart(std::size_t aircraft, const Start& start) {
  physics_.restart(aircraft, clear_placement(*physics_.aircraft(aircraft).model, start));
}

std::size_t CitySimulation::last_sensor(std::size_t aircraft, SensorKind kind) const {
  const std::vector<Sensor>& sensors = physics_.aircraft(aircraft).sensors;
  for (std::size_t place = sensors.size(); place-- > 0;) {
    if (sensors[place].settings.kind() == kind) return place;
  }
  throw InputError("the aircraft has no {} sensor; add one", name_of(kind, sensor_kind_names));
}

const Reading* CitySimulation::latest(std::size_t aircraft, std::size_t place) const {
  const Sensor& sensor = physics_.sensor(aircraft, place);
  const std::size_t arrived = sensor.arrived_by(physics_.time());
  return arrived == 0 ? nullptr : &sensor.readings[arrived - 1];
}

std::span<const Reading> CitySimulation::fresh(std::size_t aircraft, std::size_t place) const {
  const Sensor& sensor = physics_.sensor(aircraft, place);
  return std::span(sensor.readings)
      .first(sensor.arrived_by(physics_.time()))
      .subspan(sensor.arrived_by(physics_.state().stepped_from));
}

LatLon CitySimulation::geographic(const Vec2& point) {
  if (!point.allFinite()) return {NAN, NAN};
  if (!frame_) frame_ = std::make_unique<WorldFrame>(site_->world()->city.origin);
  return frame_->to_geographic(point);
}

WorldRenderer CitySimulation::renderer(bool textures, std::span<const SeenAircraft> seen,
                                       const Progress& progress) const {
  std::vector<PosedAircraft> posed;
  for (const auto& [number, position, attitude] : seen) {
    const AircraftModel& model = *physics_.aircraft(number - 1).model;
    posed.push_back({model.spec.airframe(), model.bounds,
                     BodyState{position, Vec3::Zero(), attitude}.transform(), number});
  }
  const auto& targets = physics_.world().targets;
  return {site_->world(),
          targets ? std::shared_ptr<const TargetMotion>(targets, &targets->motion()) : nullptr,
          physics_.state().options.seed, site_->scene(textures, progress), std::move(posed)};
}

Pose CitySimulation::pose_on(std::size_t aircraft, const Mount& mount) const {
  return pose_of(mount.world_from_sensor(physics_.aircraft(aircraft).mechanics.body));
}

SensorFrame CitySimulation::picture(std::size_t aircraft, const Mount& mount, const CameraRig& rig,
                                    const FrameOptions& options, const Progress& progress) const {
  return renderer(true, physics_.seen_from(aircraft, mount), progress)
      .render(rig, pose_on(aircraft, mount), physics_.time(), options, progress);
}

std::vector<float> CitySimulation::depth(std::size_t aircraft, const Mount& mount, const Lens& lens,
                                         const Progress& progress) const {
  return renderer(false, physics_.seen_from(aircraft, mount), progress)
      .depth(lens, pose_on(aircraft, mount), physics_.time(), progress);
}

LidarScan CitySimulation::scan(std::size_t aircraft, const Mount& mount, const LidarOptions& lidar,
                               const Progress& progress) const {
  return renderer(false, physics_.seen_from(aircraft, mount), progress)
      .scan(lidar, pose_on(aircraft, mount), physics_.time(), progress);
}

const CameraRig& CitySimulation::rig_of(const Sensor& camera) {
  require_argument(camera.settings.kind() == SensorKind::camera, "the sensor is not a camera");
  const Settings& given = std::get<ViewModel>(camera.settings.model).optics;
  auto found = cameras_.find(given);
  if (found == cameras_.end()) {
    const auto optics = options_from<CameraOptics>(given);
    found = cameras_.emplace(given, std::pair(CameraRig(optics.lens), optics.frame)).first;
  }
  return found->second.first;
}

SensorFrame CitySimulation::picture_of(const Sensor& camera, const Reading& reading, bool truth,
                                       const Progress& progress) {
  const CameraRig& rig = rig_of(camera);
  FrameOptions options = cameras_.at(std::get<ViewModel>(camera.settings.model).optics).second;
  options.frame = reading.index;
  options.noise_stream = camera.stream;
  if (truth) options.picture.response.noise = 0;
  return renderer(true, reading.seen, progress)
      .render(rig, pose_in(reading), reading.time, options, progress);
}

LidarScan CitySimulation::scan_of(const Sensor& lidar, const Reading& reading, bool truth,
                                  const Progress& progress) const {
  require_argument(lidar.settings.kind() == SensorKind::lidar, "the sensor is not a lidar");
  auto optics = options_from<LidarOptics>(std::get<ViewModel>(lidar.settings.model).optics);
  if (truth) optics.scan.dropout = 0;
  LidarScan scan =
      renderer(false, reading.seen, progress)
          .scan(lidar_options_of(optics.scan), pose_in(reading), reading.time, progress);
  if (truth || optics.noise == 0) return scan;
  SensorNoise noise(lidar.stream, reading.index);
  for (LidarPoint& point : scan.points) {
    point.position +=
        point.position.normalized() * static_cast<float>(optics.noise * noise.normal());
  }
  return scan;
}

FlightLog CitySimulation::log_of(std::size_t aircraft) const {
  const SimulatedAircraft& uav = physics_.aircraft(aircraft);
  if (uav.log_rate == 0) throw InputError("the aircraft keeps no log; add it with a @log_rate");
  return {uav.model->spec.airframe(), uav.log};
}

std::string CitySimulation::save_state() const {
  return state_bytes(physics_.state(), site_->fingerprint());
}

void CitySimulation::restore_state(std::string_view bytes, Warnings& warnings) {
  SimulationState state = parse_state(bytes, site_->fingerprint());
  const std::uint64_t seed = state.options.seed;
  const bool same_motion = seed == physics_.state().options.seed;
  physics_ = Simulator(same_motion ? physics_.world() : site_->simulated(seed, warnings),
                       std::move(state));
}

}  // namespace spokecity
