#pragma once

#include "world/solids.h"

namespace spokecity {

/// `edge` is the limit of the world's coordinates. Saved states hold the values: append.
enum class TouchedKind { building, tree, wall, ground, target, aircraft, edge, deck, prop };
inline constexpr Names<9> touched_kind_names{"building", "tree", "wall", "ground", "target",
                                             "aircraft", "edge", "deck", "prop"};

/// What an aircraft or a ray has met.
struct Touched {
  TouchedKind kind = TouchedKind::ground;
  Id id = 0;  ///< An object's; or a target's or an aircraft's number, from 1.

  static Touched of(const Solid& solid) {
    constexpr std::array kinds{TouchedKind::building, TouchedKind::tree, TouchedKind::wall,
                               TouchedKind::deck, TouchedKind::prop};
    return {kinds[static_cast<std::size_t>(solid.kind)], solid.id};
  }
};

struct CrashRecord {
  double time = 0;
  Vec3 position{0, 0, 0};  ///< Of the centre of mass.
  Vec3 point{0, 0, 0};     ///< Where the body touched.
  double speed = 0;        ///< Of that point, relative to the object.
  Touched object;
};

}  // namespace spokecity
