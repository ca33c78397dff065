#pragma once

#include "app/cli/command.h"
#include "world/city.h"

namespace spokecity {

/// The city that a command reads, and the flags that drape it over other ground.
struct CityFlags {
  std::filesystem::path file;
  Settings ground;

  /// `name` is "city" for a positional argument, or "--city". Returns that flag, not yet required.
  Flag declare(Flags& flags, const std::string& name = "city");

  /// Throws InputError for a bad flag of the ground. Opens no file.
  void check() const;

  /// Prints any warnings.
  World load() const;
};

}  // namespace spokecity
