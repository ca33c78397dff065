#pragma once

#include <fontconfig/fontconfig.h>

#include <memory>

namespace spokecity {

using FontConfig = std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)>;

/// After `use_own_fonts`, those fonts and all in the system's usual folders, which is slow to make.
/// Otherwise null, as Fontconfig knows the system's fonts already.
FontConfig own_and_system_fonts();

}  // namespace spokecity
