#pragma once

#include "world/decks.h"

// What holds decks up and fences them in. It depends on the roads round about: piers keep out of
// those below, and parapets out of those that join.
namespace spokecity {

enum class DeckPart {
  slab,  ///< Carries the road, over open air.
  fill,  ///< Carries the road between retaining walls, down to the ground: a ramp or an abutment.
  girder,
  parapet,
  pier
};

struct DeckSolid {
  Solid solid;  ///< Convex.
  DeckPart part = DeckPart::slab;
  /// A solid's bottom is level. On a slope, what is drawn is this thick and lies just within it.
  std::optional<double> thickness;
};

/// The part of a convex ring between two distances to the left of a piece's centre line.
Ring clip_between_offsets(const Ring& convex, const DeckPiece& piece, double right, double left);

class DeckStructure {
 public:
  /// Keeps the reference.
  explicit DeckStructure(const Decks& decks);

  /// Those of a piece, by its number among the decks'.
  std::vector<DeckSolid> solids_of(std::size_t number) const;

  /// Those of every piece.
  std::vector<Solid> all_solids() const;

  /// Whether the point is on the deck of another road than `own`, at about its level. With
  /// `carriageway`, pavements do not count.
  bool is_on_other_deck(const Vec3& point, const Road& own, bool carriageway) const;

 private:
  struct GroundSegment {
    Vec2 from;
    Vec2 to;
    const Road* road;
  };

  bool has_road_below(const DeckSection& section, double half_width) const;
  bool is_filled(std::size_t number) const;
  bool is_pier_blocked(std::size_t number) const;
  bool flanks_a_road(std::size_t number) const;
  bool has_pier(std::size_t number) const;
  bool needs_parapet(const Vec3& point, const Road& road) const;
  void add_parapet(const DeckPiece& piece, double side, std::vector<DeckSolid>& solids) const;

  const Decks& decks_;
  std::vector<GroundSegment> ground_;  ///< Those near a deck.
  BoxIndex ground_index_;
};

}  // namespace spokecity
