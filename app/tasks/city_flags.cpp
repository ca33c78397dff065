#include "app/tasks/city_flags.h"

#include "app/cli/terminal.h"
#include "app/tasks/ground.h"

namespace spokecity {

Flag CityFlags::declare(Flags& flags, const std::string& name) {
  const Flag flag = flags.add(name, "FILE.cit", file, "The city");
  declare_options(flags, ground_options(""), ground);
  return flag;
}

void CityFlags::check() const {
  check_ground_options({ground_options(""), ground});
}

World CityFlags::load() const {
  Warnings warnings;
  World world = load_world(file, ground, warnings);
  print_warnings(warnings);
  return world;
}

}  // namespace spokecity
