#pragma once

#include <cstdint>

#include "world/base/progress.h"
#include "world/city.h"
#include "world/meshing/texture_catalogue.h"

namespace spokecity {

struct DetailOptions {
  CityDetail detail = CityDetail::plain;
  DrivingSide driving_side = DrivingSide::right;
  Season season = Season::summer;
};

enum class CitySource { generated, region, imported };

struct DetailRequest {
  DetailOptions options;
  std::uint64_t seed = 1;
  CitySource source = CitySource::generated;
  double max_height = 1000;                     ///< Nothing that is added is taller.
  const TextureCatalogue* catalogue = nullptr;  ///< The city's. Without it facades stay flat.
};

/// Finishes a plain city, whose objects have their ids. Full detail keeps its buildings and streets
/// and adds to them, from random streams of its own.
void add_detail(World& world, const DetailRequest& request);

// The stages of full detail, in order. Each may leave the ids of what it adds at 0.

/// Roads that lead away, along which the town thins out.
void add_outskirts(World& world, const DetailRequest& request);

/// Decks over water in place of raised ground, and overpasses.
void raise_bridges(World& world, const DetailRequest& request);

/// Gives trees their species, and plants more, unevenly.
void vary_trees(World& world, const DetailRequest& request);

/// Signals at the main junctions, with their timings.
void place_signals(World& world, const DetailRequest& request);

/// All other props.
void place_props(World& world, const DetailRequest& request);

/// Awnings over shops and balconies on flats, as props, where all else has left room.
void dress_facades(World& world, const DetailRequest& request);

/// Dormers, chimney stacks, skylights and plant, as props. An imported city's roofs stay bare.
void furnish_roofs(World& world, const DetailRequest& request);

}  // namespace spokecity
