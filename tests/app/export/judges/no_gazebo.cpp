#include <stdexcept>

#include "tests/app/export/judges/gazebo.h"

// Built instead of the other sources here, on a system without Gazebo's libraries.
namespace spokecity {

bool has_gazebo() {
  return false;
}

GazeboWorld read_gazebo_world(const std::string&) {
  throw std::logic_error(gazebo_is_missing);
}

std::vector<GazeboWaypoint> animate_in_gazebo(const std::vector<GazeboWaypoint>&,
                                              const std::vector<double>&) {
  throw std::logic_error(gazebo_is_missing);
}

std::vector<double> drop_in_dart(const std::vector<GazeboShape>&, const std::vector<Xyz>&, double,
                                 double) {
  throw std::logic_error(gazebo_is_missing);
}

}  // namespace spokecity
