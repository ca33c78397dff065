#pragma once

#include "citygen/detail/add_detail.h"
#include "pipeline/options/option_table.h"

namespace spokecity {

OptionTable options_of(DetailOptions& options);

/// A city's `<generator>` record. Options of detail that have their defaults are left out, so that
/// a seed's plain city is the same file in every release.
Settings generator_settings(const OptionTable& table);

}  // namespace spokecity
