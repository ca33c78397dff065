#pragma once

#include <spokecity/spokecity.h>

#include "pipeline/planning/flight_site.h"
#include "sim/target_motion.h"

namespace spokecity {

struct Scenario::Contents {
  FlightSite site;
  std::shared_ptr<const TargetMotion> motion;
  std::uint64_t seed = 0;
  std::vector<std::string> warnings;
};

/// For the functions of the other installed headers.
struct ScenarioAccess {
  using Contents = Scenario::Contents;

  static const Contents& contents_of(const Scenario& scenario) { return *scenario.contents_; }
  static Scenario make(FlightSite site, std::vector<Target> targets, std::uint64_t seed,
                       Warnings warnings);
};

/// Throws Error for one that is not finite, or is far away.
Vec3 checked_point(const Point& point);

inline Point public_point(const Vec3& point) {
  return {point.x(), point.y(), point.z()};
}

Hit public_hit(const Encounter& encounter);
std::vector<std::string> public_texts(const std::vector<Message>& messages);

}  // namespace spokecity
