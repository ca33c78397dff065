#include "viewer/edit/city_look.h"

namespace spokecity {

SlowEdit restyle_city(Document& document, std::string label, const DetailOptions& look) {
  return [&document, label = std::move(label), look,
          options = document.stage()->scene.options()]() -> std::function<void()> {
    World world = document.world();
    world.city.detail = look.detail;
    world.city.driving_side = look.driving_side;
    world.city.season = look.season;
    const auto stage = std::make_shared<CityStage>(std::move(world), document.city_file(), options);
    return [&document, label, stage] { document.replace_world(label, stage, true); };
  };
}

}  // namespace spokecity
