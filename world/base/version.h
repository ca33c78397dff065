#pragma once

#include <string_view>

namespace spokecity {

/// The release, as in "1.0.0".
std::string_view version();

}  // namespace spokecity
