#include "planner/search/flight_space.h"

#include <ompl/base/spaces/RealVectorStateProjections.h>

namespace spokecity {
namespace {

namespace ob = ompl::base;

/// OMPL's own validator looks at sample points, and lets motions cut corners between them.
class ExactMotionValidator : public ob::MotionValidator {
 public:
  explicit ExactMotionValidator(ob::SpaceInformation* information)
      : MotionValidator(information), space_(flight_space_of(*information)) {}

  bool checkMotion(const ob::State* from, const ob::State* to) const override {
    const bool clear = space_.motions().is_clear(space_.waypoint_of(from), space_.waypoint_of(to));
    ++(clear ? valid_ : invalid_);
    return clear;
  }

  bool checkMotion(const ob::State* from, const ob::State* to,
                   std::pair<ob::State*, double>& last_valid) const override {
    if (checkMotion(from, to)) return true;
    const Waypoint start = space_.waypoint_of(from);
    const Waypoint end = space_.waypoint_of(to);
    Waypoint reached = start;
    last_valid.second = 0;
    for (int halving = 1; halving <= 8; ++halving) {
      const double fraction = last_valid.second + std::ldexp(1.0, -halving);
      const Waypoint trial = space_.motions().between(start, end, fraction);
      if (!space_.motions().is_clear(start, trial)) continue;
      reached = trial;
      last_valid.second = fraction;
    }
    if (last_valid.first != nullptr) space_.set_state(last_valid.first, reached);
    return false;
  }

 private:
  const FlightSpace& space_;
};

}  // namespace

FlightSpace::FlightSpace(const Airspace& airspace) : motions_(airspace) {
  const Box3& box = airspace.bounds();
  // A point on the area's edge is allowed, and must not be out of bounds by rounding.
  addDimension("east", box.min().x() - 1e-6, box.max().x() + 1e-6);
  addDimension("north", box.min().y() - 1e-6, box.max().y() + 1e-6);
  addDimension("up", box.min().z(), box.max().z());
}

Waypoint FlightSpace::waypoint_of(const ob::State* state) const {
  const double* values = state->as<StateType>()->values;
  return {Vec3(values), dimension_ > 3 ? values[3] : free_rotation};
}

void FlightSpace::set_state(ob::State* state, const Waypoint& waypoint) const {
  double* values = state->as<StateType>()->values;
  std::copy_n(waypoint.position.data(), 3, values);
  if (dimension_ > 3) values[3] = waypoint.rotation;
}

void FlightSpace::registerProjections() {
  registerDefaultProjection(std::make_shared<ob::RealVectorOrthogonalProjectionEvaluator>(
      this, std::vector<unsigned>{0, 1, 2}));
}

DubinsAirplaneSpace::DubinsAirplaneSpace(const Airspace& airspace) : FlightSpace(airspace) {
  addDimension("rotation", -pi, pi);
  type_ = ob::STATE_SPACE_UNKNOWN;  // Or informed samplers would take it for Euclidean.
}

double DubinsAirplaneSpace::distance(const ob::State* from, const ob::State* to) const {
  return equalStates(from, to) ? 0 : motions().length(waypoint_of(from), waypoint_of(to));
}

void DubinsAirplaneSpace::interpolate(const ob::State* from, const ob::State* to, double fraction,
                                      ob::State* state) const {
  set_state(state, motions().between(waypoint_of(from), waypoint_of(to), fraction));
}

ob::SpaceInformationPtr space_information_for(const Airspace& airspace) {
  const std::shared_ptr<FlightSpace> space = airspace.rules().vehicle == Airframe::fixed_wing
                                                 ? std::make_shared<DubinsAirplaneSpace>(airspace)
                                                 : std::make_shared<FlightSpace>(airspace);
  auto information = std::make_shared<ob::SpaceInformation>(space);
  information->setStateValidityChecker([&airspace, flight = space.get()](const ob::State* state) {
    const Vec3 position = flight->waypoint_of(state).position;
    return airspace.is_clear(position, position);
  });
  information->setMotionValidator(std::make_shared<ExactMotionValidator>(information.get()));
  information->setup();
  return information;
}

}  // namespace spokecity
