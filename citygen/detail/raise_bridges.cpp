#include "citygen/detail/add_detail.h"

namespace spokecity {

void raise_bridges(World& /*world*/, const DetailRequest& /*request*/) {}

}  // namespace spokecity
