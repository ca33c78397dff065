#pragma once

#include <spokecity/spokecity.h>

namespace spokecity {

/// Callers can name only the installed header's exception.
template <typename Action>
auto with_public_error(Action action) {
  try {
    return action();
  } catch (const std::runtime_error& error) {
    throw Error(error.what());
  }
}

}  // namespace spokecity
