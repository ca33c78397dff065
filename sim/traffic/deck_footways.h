#pragma once

#include <functional>

#include "world/decks.h"

// Where people walk on decks, and how that joins the pavements on the ground.
namespace spokecity {

/// A line on the ground, less the segments that lie on the low end of a ramp.
std::vector<Polyline> parts_off_ramps(const Polyline& line, const Decks& decks);

/// Adds the walking line of each pavement of each of a road's decks, as a path that rises with it.
/// `pavement_near` gives the place on the ground's pavements that a ramp's foot leads to, if any.
void add_deck_pavements(const Road& road, const Decks& decks,
                        const std::function<std::optional<Vec2>(const Vec2&)>& pavement_near,
                        std::vector<Road>& lines);

}  // namespace spokecity
