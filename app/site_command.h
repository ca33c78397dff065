#pragma once

#include "app/cli/city_command.h"
#include "pipeline/planning/flight_site.h"

namespace spokecity {

/// A command that takes a surface model in place of a city.
class SiteCommand : public CityCommand {
 public:
  OptionTable options() override {
    OptionTable table = CityCommand::options();
    table.front().kind.form = "FILE";
    table.front().help = "A .cit city, or a surface model that GDAL reads";
    return table;
  }

  void check() override {
    check_own();
    check_site_ground(city_file, ground);
  }
};

}  // namespace spokecity
