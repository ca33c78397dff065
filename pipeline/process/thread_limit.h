#pragma once

#include <tbb/global_control.h>

#include <memory>

#include "pipeline/options/option.h"

namespace spokecity {

inline constexpr const char* threads_variable = "SPOKECITY_THREADS";

Option threads_option(std::optional<int>& threads);

/// For a program's main function: the process keeps to that variable's count of threads while the
/// result lives. Null if it is not set. Throws InputError for a bad count.
std::unique_ptr<tbb::global_control> thread_limit();

}  // namespace spokecity
