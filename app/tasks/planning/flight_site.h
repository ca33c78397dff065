#pragma once

#include <optional>

#include "app/tasks/options.h"
#include "formats/terrain/surface_model.h"
#include "planner/obstacles/obstacles.h"

namespace spokecity {

/// The flags of a command that works over a FlightSite.
struct SiteFlags {
  std::filesystem::path file;  ///< A `.cit` or `.xml` file is a city, and any other a raster.
  Settings given;              ///< Of the command's own options.
  Settings ground;

  /// The file as a positional argument, the command's own options, and the ground's.
  void declare(Flags& flags, const OptionSpecs& options);

  /// Throws InputError for a ground option that is bad, or is not for this kind of file.
  void check_ground() const;
};

/// What is flown over: a city, or a surface model in its place. It prints its warnings at once,
/// since they may explain a refusal that follows.
class FlightSite {
 public:
  explicit FlightSite(const SiteFlags& flags);

  bool is_surface_model() const { return surface_.has_value(); }
  const LatLon& origin() const { return surface_ ? surface_->origin() : world_.city.origin; }
  Box2 extent() const { return surface_ ? surface_->extent() : extent_of(world_.city); }

  /// With the zones that `flight_rule_options` name. Of a surface model only `area` and its
  /// surroundings are read.
  Obstacles obstacles(const Box2& area, const OptionValues& rules) const;

 private:
  World world_;
  std::optional<SurfaceModel> surface_;
};

}  // namespace spokecity
