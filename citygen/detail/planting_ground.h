#pragma once

#include <optional>

#include "citygen/geometry/keep_outs.h"
#include "citygen/geometry/polygon_lookup.h"
#include "world/city.h"
#include "world/geometry/strip_index.h"

namespace spokecity {

/// Where a finished city has room for a tree, other trees aside. Queries are thread-safe.
class PlantingGround {
 public:
  explicit PlantingGround(const City& city);

  struct Kerbside {
    Id road = 0;
    Vec2 along{1, 0};  ///< Of unit length.
  };

  /// The street on whose pavement the point lies, if any.
  std::optional<Kerbside> kerb_beside(const Vec2& point) const;

  /// Whether its whole crown is clear of buildings, walls, decks, streets, water and car parks.
  bool has_room_for(const Tree& tree) const;

  /// For a street tree, whose crown may overhang: its trunk is clear of lanes and walking lines.
  bool has_room_at_kerb(const Tree& tree) const;

  bool is_under_deck(const Tree& tree) const { return decks_.covers(tree.position, tree.radius); }

  /// Whether no later flat building covers this one at the point.
  bool is_uppermost(const FlatBuilding& flat, const Vec2& point) const;

 private:
  struct Pavement {
    Id road;
    Vec2 from;
    Vec2 to;
    double reach;
  };

  void add_road(const Road& road);
  bool is_unbuilt(const Tree& tree) const;

  KeepOuts built_;
  KeepOuts unplanted_;  ///< The edges of water and of car parks.
  PolygonLookup unplanted_insides_;
  PolygonLookup flats_;  ///< The last first.
  std::vector<Id> flat_ids_;
  StripIndex decks_;
  StripIndex streets_;
  StripIndex ways_;  ///< Carriageways, and the lines that people walk along.
  std::vector<Pavement> pavements_;
  BoxIndex pavement_boxes_{32};
  std::vector<std::size_t> pavement_of_box_;
};

}  // namespace spokecity
