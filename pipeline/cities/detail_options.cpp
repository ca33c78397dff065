#include "pipeline/cities/detail_options.h"

#include "pipeline/options/value_forms.h"

namespace spokecity {

OptionTable options_of(DetailOptions& options) {
  return {
      {"detail", options.detail, choice_form<CityDetail>(city_detail_names),
       "Full adds parked cars, lamps, wires, bridges, trees with leaves and worn roads to the same "
       "buildings and streets"},
      {"drive", options.driving_side, choice_form<DrivingSide>(driving_side_names),
       "The side of the road that traffic keeps to"},
      Option("season", options.season, choice_form<Season>(season_names),
             "The look of trees and fields")
          .only_if([&options] { return options.detail == CityDetail::full; },
                   "has no effect without @detail full")};
}

Settings generator_settings(const OptionTable& table) {
  Settings settings = settings_of(table);
  DetailOptions usual;
  for (const auto& setting : settings_of(options_of(usual))) std::erase(settings, setting);
  return settings;
}

}  // namespace spokecity
