#pragma once

#include <memory>

#include "formats/terrain/surface_model.h"
#include "pipeline/cities/ground_options.h"
#include "pipeline/planning/rule_options.h"
#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// What is flown over: a city, or a surface model in its place.
class FlightSite {
 public:
  /// The world must outlive the site.
  explicit FlightSite(const World& world) : world_(&world) {}

  /// A `.cit` or `.xml` file is a city, and any other a raster.
  FlightSite(const std::filesystem::path& file, const GroundOptions& ground, Warnings& warnings);

  bool is_surface_model() const { return surface_.has_value(); }
  const World* world() const { return world_; }  ///< Null for a surface model.
  const LatLon& origin() const { return surface_ ? surface_->origin() : world_->city.origin; }
  Box2 extent() const { return surface_ ? surface_->extent() : extent_of(world_->city); }

  /// With the rules' zones. Of a surface model only `area` and its surroundings are read.
  Obstacles obstacles(const Box2& area, const RuleOptions& rules, Warnings& warnings) const;

 private:
  std::unique_ptr<const World> loaded_;
  const World* world_ = nullptr;
  std::optional<SurfaceModel> surface_;
};

/// Throws InputError for an option that is bad, or is not for this kind of file. Opens no file.
void check_site_ground(const std::filesystem::path& file, const GroundOptions& ground);

}  // namespace spokecity
