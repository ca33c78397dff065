#pragma once

#include <spokecity/spokecity.h>

/// Making cities and traffic. A program written against this header compiles with every later
/// release. Every function throws Error for a bad flag or file.
namespace spokecity {

/// As `spokecity generate`, with no targets.
SPOKECITY_API Scenario generate_scenario(const Flags& flags = {});

/// As `spokecity import`, with no targets.
SPOKECITY_API Scenario import_scenario(const std::string& source_file, const Flags& flags = {});

/// The same city, whose targets are those of `spokecity traffic`. `motion_seed` is for their
/// motion.
SPOKECITY_API Scenario with_traffic(const Scenario& scenario, const Flags& flags = {},
                                    std::uint64_t motion_seed = 1);

/// Writes a `.cit` with its ground beside it and, unless its name is empty, a `.tgt`.
SPOKECITY_API void save_scenario(const Scenario& scenario, const std::string& city_file,
                                 const std::string& target_file = "");

}  // namespace spokecity
