#include "citygen/detail/add_detail.h"

namespace spokecity {

void place_props(World& /*world*/, const DetailRequest& /*request*/) {}

}  // namespace spokecity
