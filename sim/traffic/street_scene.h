#pragma once

#include "sim/traffic/ways.h"
#include "world/geometry/strip_index.h"
#include "world/solids.h"
#include "world/street_network.h"

namespace spokecity {

/// The part of a city that traffic uses: its streets, and what stands in their way.
class StreetScene {
 public:
  /// Keeps the world. Takes the streets that reach into `area`. Those of `targets` that stand still
  /// are obstacles.
  StreetScene(const World& world, const Box2& area, const std::vector<Target>& targets);

  const World& world() const { return world_; }
  const StreetNetwork& network() const { return network_; }

  /// Holds its streets, and all that it knows of what stands near them.
  const Box2& reach() const { return reach_; }

  /// 1 where traffic keeps right, and -1 where it keeps left.
  double kerb_side() const { return world_.city.driving_side == DrivingSide::right ? 1 : -1; }

  /// Numbers within the network.
  const std::vector<std::size_t>& streets() const { return streets_; }
  CityDetail detail() const { return world_.city.detail; }
  const Road& road_of(std::size_t street) const {
    return world_.city.roads[network_.streets[street].road];
  }

  /// Whether a point is on a carriageway, or at most `margin` metres off one.
  bool on_carriageway(const Vec2& point, double margin) const {
    return carriageways_.covers(point, margin);
  }

  const Decks& decks() const { return decks_; }

  /// Gives a new link's cells their footings, from the elevation at which it starts.
  void set_footings(WayMap& map, std::uint32_t link, double elevation) const;

  /// The same for a link that starts `trim` metres along a street from one of its ends.
  void set_footings(WayMap& map, std::uint32_t link, const Road& road, const Street& street,
                    int end, double trim) const;

  /// The same for a turn. Returns it.
  std::uint32_t with_footings(WayMap& map, std::uint32_t turn) const;

  /// Whether the mover can go the whole link, touch nothing solid and fall off no deck.
  bool is_clear(const WayMap& map, const WayLink& link, Mover mover) const;

  /// Whether nothing solid is in the box, up to the height of a person.
  bool is_vacant(const GroundBox& box) const;

 private:
  void add_solids(std::vector<Solid> solids);

  const World& world_;
  Decks decks_;
  StreetNetwork network_;
  std::vector<std::size_t> streets_;
  Box2 reach_;
  std::vector<Solid> solids_;
  BoxIndex solid_index_{32};
  StripIndex carriageways_;
};

}  // namespace spokecity
