#include "citygen/detail/add_detail.h"

namespace spokecity {

void vary_trees(World& /*world*/, const DetailRequest& /*request*/) {}

}  // namespace spokecity
