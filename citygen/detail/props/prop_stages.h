#pragma once

#include "citygen/detail/props/prop_placer.h"

// The stages of `place_props`, in order: what is hardest to fit comes first.
namespace spokecity {

/// Lines of pylons, masts, chimneys and cranes. An imported city has only those that it really has.
void place_towers(PropSite& site);

/// Drives beside houses, with their cars and bins.
void place_drives(PropSite& site);

/// Poles and their wires, along some suburban and country roads.
void place_pole_lines(PropSite& site);

/// Lamps, signs, shelters and furniture along streets and paths, and then parked vehicles.
void place_street_props(PropSite& site);

/// Cars in car parks, and what stands in yards and at the edges of squares and fields.
void place_open_space_props(PropSite& site);

/// Fences and hedges round gardens.
void place_garden_boundaries(PropSite& site);

/// Hedges on the land cover's hedgerows, near a generated town.
void place_hedgerows(PropSite& site);

/// Runs a fence or a hedge along those stretches of a line where it has room. `run` gives all but
/// its points.
void place_run(PropPlacer& placer, const Prop& run, const Polyline& line);

}  // namespace spokecity
