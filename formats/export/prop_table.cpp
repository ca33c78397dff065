#include "formats/export/prop_table.h"

#include <fmt/format.h>

#include "formats/text/decimal_text.h"
#include "world/props/prop_models.h"

namespace spokecity {

std::string prop_table(const World& world, const ExportFrame& frame) {
  std::string text = "id,class,model,east,north,up,height\n";
  for (const Prop& prop : world.city.props) {
    const std::string start = fmt::format(
        "{},{},{},", prop.id, name_of(model_of(prop).semantic, semantic_class_names), prop.model);
    const double height = height_of(prop);
    for (const Vec2& point : prop.points) {
      const Vec3 foot = frame.point(at_height(point, world.terrain.height_at(point) + prop.lift));
      text += start;
      append_decimals(text, {foot.x(), foot.y(), foot.z(), height}, 3, ',');
      text += '\n';
    }
  }
  return text;
}

}  // namespace spokecity
