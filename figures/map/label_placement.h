#pragma once

#include <vector>

#include "figures/map/map_drawing.h"

namespace spokecity {

struct LabelCandidate {
  MapText text;
  double cost = 0;  ///< 0 for the best place, and about 1 for a poor one.
};

/// A name, and the places where it could stand.
struct LabelRequest {
  std::string_view kind;
  double worth = 1;  ///< The cost of leaving it out.
  std::vector<LabelCandidate> candidates;
};

/// Chooses at most one candidate of each request, by simulated annealing on the sum of the costs.
/// No two that it returns overlap, and each is inside the frame and clear of the reserved boxes.
/// The same requests give the same labels.
std::vector<MapLabel> place_labels(std::vector<LabelRequest> requests, const Box2& frame,
                                   const std::vector<Box2>& reserved);

}  // namespace spokecity
