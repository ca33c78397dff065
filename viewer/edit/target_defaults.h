#pragma once

#include "world/target.h"

// What the editor starts a target and a move mode from.
namespace spokecity {

/// A vehicle or a pedestrian on or beside a street goes along it; any other stands still.
Target default_target(TargetKind kind, const Vec2& place, const City& city);

/// The speed that suits a kind of target, in metres a second.
double usual_speed(TargetKind kind);

/// A mode, by its index, that starts where the target is.
MoveMode default_move(const Target& target, std::size_t mode);

}  // namespace spokecity
