#pragma once

#include "citygen/region/land_survey.h"
#include "citygen/region/settlement_options.h"

namespace spokecity {

/// For each cell, how well a town would do there: higher on gentle ground near a river or the sea,
/// and away from the edge. It is 0 where none can stand.
std::vector<float> site_scores(const LandSurvey& survey, const SettlementOptions& options);

/// The centres of `options.towns` cells with a score, the best first: no two nearer than the least
/// spacing, and each within the greatest of another. Where it finds no room for so many it returns
/// fewer, and asking for that many succeeds.
std::vector<Vec2> choose_town_sites(const Grid& cells, const std::vector<float>& scores,
                                    const SettlementOptions& options);

/// Sites by their scores: all on the land that has the most room, so that roads can join them, or
/// on any land if that lets more fit.
std::vector<Vec2> site_towns(const LandSurvey& survey, const SettlementOptions& options);

}  // namespace spokecity
