#pragma once

#include "viewer/edit/gestures.h"

namespace spokecity {

/// Adds a target whose place at time 0 is under the pointer: on the ground, a roof or a deck, or in
/// the air before them for a sphere. It travels the streets if it can start from there, and
/// otherwise stands still.
void place_target(Document& document, TargetKind kind, const Pointer& pointer);

}  // namespace spokecity
