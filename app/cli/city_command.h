#pragma once

#include "app/cli/command.h"
#include "pipeline/cities/ground.h"

namespace spokecity {

/// A command that reads a city, and may drape it over other ground.
class CityCommand : public Command {
 public:
  /// The city as the first argument, the command's own options, and the ground's.
  OptionTable options() override {
    return joined({{Option("city", city_file, city_file_form(FileUse::read), "The city")
                        .argument()
                        .required()},
                   own_options(),
                   options_of(ground)});
  }

  void check() override {
    check_own();
    require_valid(ground);
  }

 protected:
  virtual OptionTable own_options() = 0;
  virtual void check_own() {}

  World load_city() { return load_world(city_file, ground, warnings); }

  std::filesystem::path city_file;
  GroundOptions ground;
};

}  // namespace spokecity
