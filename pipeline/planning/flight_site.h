#pragma once

#include <memory>
#include <mutex>

#include "formats/terrain/surface_model.h"
#include "pipeline/cities/ground_options.h"
#include "pipeline/planning/rule_options.h"
#include "planner/airspace/airspace.h"

namespace spokecity {

/// What is flown over: a city, or a surface model in its place. Threads may share a city's site,
/// which keeps what it has prepared for the next to ask.
class FlightSite {
 public:
  /// The world must outlive the site.
  explicit FlightSite(const World& world);

  /// A `.cit` or `.xml` file is a city, and any other a raster.
  FlightSite(const std::filesystem::path& file, const GroundOptions& ground, Warnings& warnings);

  /// The files that the city names become absolute, so that the working folder may change.
  static FlightSite holding(World world);

  bool is_surface_model() const { return surface_ != nullptr; }
  const World* world() const { return world_.get(); }  ///< Null for a surface model.
  const std::shared_ptr<const World>& held_world() const { return world_; }
  const LatLon& origin() const { return surface_ ? surface_->origin() : world_->city.origin; }
  const Box2& extent() const { return extent_; }

  /// A city's, with no zones.
  std::shared_ptr<const Obstacles> obstacles() const;

  /// With the rules' zones. Of a surface model only `area` and its surroundings are read.
  std::shared_ptr<const Obstacles> obstacles(const Box2& area, const RuleOptions& rules,
                                             Warnings& warnings) const;

  /// It keeps the obstacles alive. It is the last one again if that was for the same arguments.
  std::shared_ptr<const Airspace> airspace(const std::shared_ptr<const Obstacles>& obstacles,
                                           const FlightRules& rules, const Box2& area) const;

 private:
  /// The mutex is held only to copy a pointer, so threads never wait for one another's work.
  struct Prepared {
    std::mutex mutex;
    std::shared_ptr<const Obstacles> obstacles;
    std::shared_ptr<const Airspace> airspace;
  };

  explicit FlightSite(std::shared_ptr<const World> world);

  std::shared_ptr<const World> world_;
  std::shared_ptr<const SurfaceModel> surface_;
  Box2 extent_;
  std::shared_ptr<Prepared> prepared_ = std::make_shared<Prepared>();
};

/// Throws InputError for an option that is bad, or is not for this kind of file. Opens no file.
void check_site_ground(const std::filesystem::path& file, const GroundOptions& ground);

}  // namespace spokecity
