#pragma once

#include "citygen/geometry/ground_frame.h"
#include "world/base/random.h"
#include "world/city.h"

// Buildings are designed on level ground in a lot's frame, and then settled on the terrain.
namespace spokecity {

/// The least height of any eaves above the highest ground under a building, in metres.
inline constexpr double lowest_storey = 3;

/// The report's random cut: from 0 to 70% less.
inline double cut_at_random(double height, Random& random) {
  return height * (1 - random.uniform(0, 0.7));
}

Volume flat_volume(Footprint footprint, double height, double min_height = 0);

/// The ridge runs along the rectangle's width, and `pitch` is the roof's rise per metre.
Volume pitched_volume(const Rectangle& footprint, double eaves, RoofShape roof, double pitch);

/// A rectangle where the convex ring is nearly one, and otherwise a polygon.
Footprint footprint_in(const GroundFrame& frame, const Ring& local);

/// One volume is the body; several are its parts, within `envelope`.
Building building_of(std::string use, Footprint envelope, std::vector<Volume> volumes);
Building building_of(std::string use, Volume volume);

/// Adds boxes of machinery on a flat roof at `height`, within `roof`.
void add_roof_plant(std::vector<Volume>& volumes, const GroundFrame& frame, const Box2& roof,
                    double height, Random& random);

/// How far the highest ground under a building is above its base; nothing if it is too steep.
std::optional<double> rise_under(const Building& building, const Terrain& terrain);

/// Lifts a design by the rise of the ground, and lowers its upper floors if it would pass
/// `ceiling`. Returns nothing if the ground is too steep or no full storey fits.
std::optional<Building> settled(Building building, const Terrain& terrain, double ceiling);

}  // namespace spokecity
