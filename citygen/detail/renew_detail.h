#pragma once

#include "citygen/detail/add_detail.h"

namespace spokecity {

/// Gives full detail to neighborhoods whose streets, buildings and trees were just built again.
/// The props in and beside them are placed afresh, each with its whole junction of signals or its
/// whole row of poles and wires. Other props stay as they are. In a plain city the stale ones are
/// only removed.
void renew_detail(World& world, const std::vector<Id>& neighborhoods, const DetailRequest& request);

}  // namespace spokecity
