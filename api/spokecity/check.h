#pragma once

#include <spokecity/spokecity.h>

/// Exact checks of paths, whoever planned them. A program written against this header compiles with
/// every later release. Every function throws Error for a bad argument.
namespace spokecity {

struct Segment {
  Point from;
  Point to;
};

/// Whether each keeps the clearance, by the rule of `spokecity plan` but with no ceiling. It uses
/// all cores.
SPOKECITY_API std::vector<bool> are_clear(const Scenario& scenario,
                                          const std::vector<Segment>& segments, double clearance,
                                          bool pass_under = false);

struct PathCheck {
  bool safe = false;
  std::vector<std::string> faults;  ///< A sentence for each rule that is broken.
  std::optional<Hit> first_collision;
  Hit nearest;  ///< Where on the path the clearance is least, and to what.
  double length = 0;
  double least_clearance = 0;
  double greatest_height = 0;  ///< Above the bare ground.
  double greatest_altitude = 0;
  double tightest_turn = 0;  ///< A radius; infinite for a straight path.
  double steepest_climb = 0;
  double steepest_descent = 0;
  std::vector<std::string> warnings;
};

/// As `spokecity check`, whose rules are the flags.
SPOKECITY_API PathCheck check_path(const Scenario& scenario, const std::vector<Point>& path,
                                   const Flags& flags = {});

}  // namespace spokecity
