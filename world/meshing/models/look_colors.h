#pragma once

#include <span>

#include "world/base/random.h"
#include "world/target.h"

namespace spokecity {

/// An index, each as often as its share of the sum.
std::size_t draw_by_share(std::span<const double> shares, Random& random);

/// From a small palette for the kind, so that many targets have one model.
Color draw_look_color(TargetKind kind, std::uint32_t variant, Random& random);

}  // namespace spokecity
