#pragma once

#include <string>

#include "world/city.h"

namespace spokecity {

/// The CSV `id,class,model,east,north,up,height`, with a row for each point of each prop. `up` is
/// the elevation of its foot.
std::string prop_table(const World& world);

}  // namespace spokecity
