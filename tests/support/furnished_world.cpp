#include "tests/support/furnished_world.h"

#include "tests/support/small_worlds.h"

namespace spokecity {

World furnished_world() {
  City city{.size = {200, 200}, .origin = {46.87, -113.99}, .detail = CityDetail::full};
  city.roads = {{.id = furnished_street, .points = {{-90, 0}, {90, 0}}, .one_way = true},
                {.id = furnished_bridge,
                 .points = {{0, -90}, {0, -20}, {0, 20}, {0, 90}},
                 .rise = {0, 8, 8, 0}}};
  city.trees = {{furnished_oak, 0, {60, 60}, 14, 5, TreeKind::broadleaf, TreeSpecies::oak}};
  city.props = {
      {furnished_red_car, 0, "car", {{40, -30}}, radians(90), 1.5, 0, rgb(0xc81414)},
      {furnished_blue_car, 0, "car", {{50, -30}}, radians(90), 1.5, 0, rgb(0x1414c8)},
      {furnished_wire, 0, "wire", {{-80, 40.3}, {-40, 40.3}}, 0, 9},
      {furnished_fence, 0, "fence", {{-80, -40}, {-60, -40}}, 0, 2},
      {furnished_mast, 0, "mast", {{70, -70}}, 0, 40},
      {.id = furnished_signal, .model = "signal", .points = {{20, 10}}, .timing = SignalTiming{}}};
  return {std::move(city), sloping_terrain({0.05, 0}, 120, 100)};
}

}  // namespace spokecity
