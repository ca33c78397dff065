#pragma once

#include "pipeline/planning/flight_site.h"

namespace spokecity {

// Exact answers for many places or segments at once, on all cores. Each function throws InputError
// for a coordinate that is not a number, or is over 1,000 km.

struct Segments {
  std::span<const Vec3> starts;
  std::span<const Vec3> ends;  ///< As many.
};

/// Of the bare ground, or of a surface model's top, which is not a number where it has no data.
std::vector<double> ground_heights(const FlightSite& site, std::span<const Vec2> places,
                                   const Progress& progress = {});

/// Of the highest thing in a city: a roof, a tree, a wall or the ground.
std::vector<double> surface_heights(const FlightSite& site, std::span<const Vec2> places,
                                    const Progress& progress = {});

/// 1 for each segment that keeps the clearance, or every rule of the airspace; otherwise 0.
std::vector<std::uint8_t> are_clear(const Obstacles& obstacles, const Segments& segments,
                                    double clearance, bool pass_under,
                                    const Progress& progress = {});
std::vector<std::uint8_t> are_clear(const Airspace& airspace, const Segments& segments,
                                    const Progress& progress = {});

std::vector<std::optional<Encounter>> first_hits(const Obstacles& obstacles,
                                                 const Segments& segments,
                                                 const Progress& progress = {});

struct AirspaceOptions {
  RuleOptions rules;
  SearchOptions search;  ///< Only its area counts.
};

OptionTable options_of(AirspaceOptions& options);

/// What a plan within the site's extent is checked against.
std::shared_ptr<const Airspace> airspace_of(const FlightSite& site, const AirspaceOptions& options,
                                            Warnings& warnings);

}  // namespace spokecity
