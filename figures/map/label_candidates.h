#pragma once

#include "figures/map/label_placement.h"

// The places where a name could stand. All is in the page's pixels.
namespace spokecity {

/// Round a marker, best to its upper right.
std::vector<LabelCandidate> candidates_around(const MapText& text, const Vec2& point,
                                              double radius);

/// Upright along the nearly straight stretches of lines, `aside` of them; best near their middles.
std::vector<LabelCandidate> candidates_along(const MapText& text,
                                             const std::vector<Polyline>& lines, double aside = 0);

/// Level and wholly inside an area, given as its outer rings and holes; best near its middle.
std::vector<LabelCandidate> candidates_inside(const MapText& text,
                                              const std::vector<Polyline>& rings,
                                              const Box2& frame);

}  // namespace spokecity
