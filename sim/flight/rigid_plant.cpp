#include "sim/flight/rigid_plant.h"

#include <algorithm>

namespace spokecity {
namespace {

class RigidPlant : public Plant {
 public:
  RigidPlant(const FlightOptions& options, std::shared_ptr<const AircraftModel> model,
             SimulatedWorld world, std::function<std::string(const Touched&)> describe,
             InertialLog* log)
      : options_(options),
        model_(std::move(model)),
        simulation_(
            std::move(world),
            SimulationOptions{options.seed, {options.wind, options.wind_shear, options.gusts}}),
        describe_(std::move(describe)),
        log_(log) {}

  Vec3 wind() const override {
    return simulation_.state().aircraft.empty() ? at_height(options_.wind, 0) : uav().air.wind;
  }

  void start(const FlightSample& first) override {
    const Pose& pose = first.pose;
    Start start{pose.position, pose.heading, first.velocity};
    if (options_.airframe == Airframe::fixed_wing) {
      // Guidance took the wind to be the same at every height. Its course and slope are kept.
      const Terrain& terrain = simulation_.world().surroundings->terrain();
      const Vec3 wind =
          steady_wind_at(simulation_.state().options.wind,
                         pose.position.z() - terrain.height_at(plan_of(pose.position)));
      const Vec3 way = first.velocity.normalized();
      const double across = (wind - way * way.dot(wind)).squaredNorm();
      const double along = std::sqrt(std::max(options_.airspeed * options_.airspeed - across, 0.0));
      start.velocity = way * std::max(way.dot(wind) + along, 0.1);
    }
    simulation_.add(model_, simulation_.placement(*model_, start));
    if (log_ != nullptr) start_log();
  }

  void fly(Multirotor& view, const Vec3& acceleration, double heading) override {
    const double most = options_.max_acceleration;
    step({.level = CommandLevel::guidance,
          .vector = acceleration * (most / std::max(acceleration.norm(), most)),
          .heading = heading});
    view.pose = body().pose();
    view.velocity = body().velocity;
  }

  void fly(FixedWing& view, double bank, double climb) override {
    step({.level = CommandLevel::guidance,
          .vector = {
              std::clamp(bank, -options_.max_bank, options_.max_bank),
              std::clamp(climb + std::asin(std::clamp(wind().z() / options_.airspeed, -1.0, 1.0)),
                         -options_.max_climb, options_.max_climb),
              options_.airspeed}});
    const Vec3 through_air = body().velocity - wind();
    view.pose = {body().position, heading_of(plan_of(through_air)),
                 std::atan2(through_air.z(), plan_of(through_air).norm()), body().pose().roll};
  }

  void correct(FlightSample& sample) const override {
    sample.pose = body().pose();
    sample.velocity = uav().crash ? last_velocity_ : body().velocity;
  }

  std::optional<Impact> impact(const Vec3& /*from*/, const Vec3& /*to*/) const override {
    if (!uav().crash) return std::nullopt;
    const Touched& object = uav().crash->object;
    const double fraction = 1 - (simulation_.time() - uav().crash->time) / flight_step;
    return Impact{std::clamp(fraction, 0.0, 1.0), describe_(object),
                  std::string(name_of(object.kind, touched_kind_names)), object.id, true};
  }

  double standing_room() const override { return uav().mechanics.landed ? model_->radius : 0; }

 private:
  const SimulatedAircraft& uav() const { return simulation_.aircraft(0); }
  const BodyState& body() const { return uav().mechanics.body; }

  void step(const FlightCommand& command) {
    last_velocity_ = body().velocity;
    simulation_.command(0, command);
    simulation_.step(flight_step);
    if (log_ != nullptr) extend_log();
  }

  void start_log() {
    const SensorSettings imu = usual_sensor(SensorKind::imu);
    const SensorSettings gnss = usual_sensor(SensorKind::gnss);
    const auto& model = std::get<ImuModel>(imu.model);
    *log_ = {imu.rate,          model.gyro_noise, model.gyro_walk,
             model.accel_noise, model.accel_walk, gnss.rate};
    imu_ = simulation_.add_sensor(0, imu);
    gnss_ = simulation_.add_sensor(0, gnss);
  }

  /// A sensor's first reading is the last from before the step.
  void extend_log() {
    for (const Reading& reading : std::span(simulation_.sensor(0, imu_).readings).subspan(1)) {
      log_->imu.push_back({reading.time - 0.5 / log_->imu_rate, Vec3(&reading.value[0]),
                           Vec3(&reading.value[3]), Vec3(&reading.truth[6]),
                           Vec3(&reading.truth[9])});
    }
    for (const Reading& reading : std::span(simulation_.sensor(0, gnss_).readings).subspan(1)) {
      const Reading::Values& fix = reading.value;
      if (std::isnan(fix[0])) continue;
      log_->gnss.push_back(
          {reading.time, Vec3(&fix[0]), Vec3(&fix[3]), static_cast<int>(fix[6]), fix[9], fix[10]});
    }
  }

  const FlightOptions& options_;
  std::shared_ptr<const AircraftModel> model_;
  Simulator simulation_;
  std::function<std::string(const Touched&)> describe_;
  InertialLog* log_;
  std::size_t imu_ = 0;
  std::size_t gnss_ = 0;
  Vec3 last_velocity_{0, 0, 0};
};

}  // namespace

std::unique_ptr<Plant> rigid_plant(const FlightOptions& options,
                                   std::shared_ptr<const AircraftModel> model, SimulatedWorld world,
                                   std::function<std::string(const Touched&)> describe,
                                   InertialLog* log) {
  return std::make_unique<RigidPlant>(options, std::move(model), std::move(world),
                                      std::move(describe), log);
}

}  // namespace spokecity
