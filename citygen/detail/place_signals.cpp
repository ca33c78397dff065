#include "citygen/detail/add_detail.h"

namespace spokecity {

void place_signals(World& /*world*/, const DetailRequest& /*request*/) {}

}  // namespace spokecity
