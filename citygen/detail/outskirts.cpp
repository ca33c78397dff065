#include "citygen/detail/add_detail.h"

namespace spokecity {

void add_outskirts(World& /*world*/, const DetailRequest& /*request*/) {}

}  // namespace spokecity
