#pragma once

#include "sim/traffic/street_scene.h"

// Where people leave the pavements, in a city of full detail.
namespace spokecity {

/// Finds the plazas and parks near a scene's streets. Keeps the reference.
class Squares {
 public:
  explicit Squares(const StreetScene& scene);

  /// A few lines over each plaza, from pavement to pavement, bent round whatever stands on it.
  std::vector<Polyline> crossing_lines(const std::vector<Polyline>& pavements) const;

  /// Whether a disc is on a plaza or in a park, off roads and water, and clear of solids.
  bool has_standing_room(const Vec2& center, double radius) const;

 private:
  /// The topmost flat building; null where there is none, or a road or water.
  const FlatBuilding* flat_at(const Vec2& point) const;

  /// Its texture, or nothing.
  std::string_view ground_at(const Vec2& point) const;
  bool is_walkable(const Polyline& line) const;
  void add_lines_over(Id plaza, Polyline entrances, std::vector<Polyline>& lines) const;

  const StreetScene& scene_;
  std::vector<const FlatBuilding*> flats_;
  Polygons outlines_;
  BoxIndex flat_index_;
  BoxIndex water_index_;
};

}  // namespace spokecity
