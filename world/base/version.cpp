#include "world/base/version.h"

namespace spokecity {

std::string_view version() {
  return SPOKECITY_VERSION;
}

}  // namespace spokecity
