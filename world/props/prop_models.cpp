#include "world/props/prop_models.h"

#include <fmt/core.h>

#include <algorithm>

#include "world/base/input_error.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/props/prop_drawings.h"
#include "world/props/prop_shapes.h"

namespace spokecity {
namespace {

/// In metres. They bound the number of solids that a few bytes of a file can ask for.
constexpr double longest_prop_line = 50'000;
constexpr double longest_wire_span = 3'000;

std::vector<PropModel> list_prop_models() {
  using Class = SemanticClass;
  using enum PropForm;
  using enum PropStance;
  const auto vehicle = [](TargetKind kind, double height, Color color) {
    return PropModel{name_of(kind, target_kind_names),
                     class_of(kind),
                     standing,
                     resting,
                     height,
                     height / 2,
                     height * 2,
                     color,
                     variant_count(kind),
                     nullptr,
                     kind};
  };
  // clang-format off
  return {
      vehicle(TargetKind::car, 1.5, rgb(0xb4b8bd)),
      vehicle(TargetKind::van, 2.2, rgb(0xe8e8e6)),
      vehicle(TargetKind::truck, 3.4, rgb(0xe8e8e6)),
      vehicle(TargetKind::motorcycle, 1.2, rgb(0x9c1f1f)),
      vehicle(TargetKind::bicycle, 1, rgb(0x27466e)),
      // The usual, least and greatest heights follow the stance.
      {"lamp",      Class::lamp,      standing, upright, 9,    2,   40,  rgb(0x8f9497), 4, draw_lamp_prop},
      {"signal",    Class::signal,    standing, upright, 3.4,  2,   10,  rgb(0x55595c), 3, draw_signal_prop},
      {"sign",      Class::sign,      standing, upright, 2.85, 1,   10,  rgb(0x8f9497), 6, draw_sign_prop},
      {"shelter",   Class::furniture, standing, resting, 2.5,  2,   5,   rgb(0x3d4448), 1, draw_shelter_prop},
      {"bench",     Class::furniture, standing, resting, 0.87, 0.4, 2,   rgb(0x8a6a45), 1, draw_bench_prop},
      {"bin",       Class::furniture, standing, upright, 1,    0.4, 3,   rgb(0x2f4a38), 3, draw_bin_prop},
      {"bollard",   Class::furniture, standing, post,    0.9,  0.3, 2,   rgb(0x2b2e30), 1, draw_bollard_prop},
      {"hydrant",   Class::furniture, standing, upright, 0.8,  0.4, 2,   rgb(0xb02a20), 1, draw_hydrant_prop},
      {"cabinet",   Class::furniture, standing, upright, 1.3,  0.5, 3,   rgb(0x9aa098), 1, draw_cabinet_prop},
      {"parasol",   Class::furniture, standing, upright, 2.7,  1.5, 6,   rgb(0xe6dfcc), 2, draw_parasol_prop},
      {"container", Class::furniture, standing, resting, 2.59, 1,   6,   rgb(0x9c4a32), 2, draw_container_prop},
      {"skip",      Class::furniture, standing, resting, 1.2,  0.5, 3,   rgb(0xd0a020), 1, draw_skip_prop},
      {"awning",    Class::furniture, standing, upright, 0.6,  0.3, 2,   rgb(0x8a2c2a), 4, draw_awning_prop},
      {"balconies", Class::furniture, standing, upright, 1.15, 0.5, 60,  rgb(0xd6d2c8), 36, draw_balconies_prop},
      {"dormer",    Class::furniture, standing, upright, 1.4,  0.7, 4,   rgb(0xa9adb0), 3, draw_dormer_prop},
      {"roof-unit", Class::furniture, standing, upright, 2,    0.1, 5,   rgb(0xb8bab8), 6, draw_roof_unit_prop},
      {"shed",      Class::furniture, standing, upright, 2.3,  1.5, 6,   rgb(0x7a6450), 3, draw_shed_prop},
      {"fence",     Class::fence,     run,      post,    1.7,  0.3, 12,  rgb(0x7d6a57), 5, draw_fence_prop},
      {"hedge",     Class::hedge,     run,      post,    1.5,  0.3, 12,  rgb(0x586e40), 2, draw_hedge_prop},
      {"pole",      Class::pole,      standing, post,    9,    2,   60,  rgb(0x5c5045), 3, draw_pole_prop},
      {"wire",      Class::wire,      span,     post,    8.8,  0.5, 500, rgb(0x26272a), 2, nullptr},
      {"pylon",     Class::tower,     standing, upright, 32,   5,   400, rgb(0x8f9497), 1, draw_pylon_prop},
      {"mast",      Class::tower,     standing, upright, 40,   2,   700, rgb(0xa5a9ab), 3, draw_mast_prop},
      {"crane",     Class::crane,     standing, upright, 45,   5,   250, rgb(0xe0ac1c), 1, draw_crane_prop},
      {"chimney",   Class::tower,     standing, upright, 40,   2,   500, rgb(0x96573f), 2, draw_chimney_prop}};
  // clang-format on
}

std::string unknown_model_fault(const Prop& prop) {
  std::vector<std::string_view> names;
  for (const PropModel& model : prop_models()) names.push_back(model.name);
  if (prop.model.empty()) return fmt::format("needs a \"model\"; give {}", list_of_choices(names));
  std::string shown = fmt::format("{:.40}", prop.model);
  std::ranges::replace_if(shown, [](unsigned char byte) { return byte < ' '; }, ' ');
  return fmt::format(R"(has the model "{}", which is not known; did you mean "{}"?)", shown,
                     nearest_name(shown, names));
}

std::optional<std::string> prop_line_fault(const Prop& prop, const PropModel& model) {
  const double length = length_of(prop.points);
  if (prop.points.size() < 2 || length < 0.1) {
    return fmt::format(R"(is a {}, which follows a line; give "points" at least 0.1 m apart)",
                       model.name);
  }
  if (length > longest_prop_line) {
    return fmt::format("is {:.0f} m long, and the most is {:.0f} m; split it", length,
                       longest_prop_line);
  }
  for (std::size_t i = 1; model.form == PropForm::span && i < prop.points.size(); ++i) {
    const double span = (prop.points[i] - prop.points[i - 1]).norm();
    if (span <= longest_wire_span) continue;
    return fmt::format("has a span of {:.0f} m, and the most is {:.0f} m; add a point", span,
                       longest_wire_span);
  }
  return {};
}

}  // namespace

std::span<const PropModel> prop_models() {
  static const std::vector<PropModel> models = list_prop_models();
  return models;
}

const PropModel* find_prop_model(std::string_view name) {
  const std::span<const PropModel> models = prop_models();
  const auto found = std::ranges::find(models, name, &PropModel::name);
  return found == models.end() ? nullptr : &*found;
}

const PropModel& model_of(const Prop& prop) {
  const PropModel* model = find_prop_model(prop.model);
  if (model == nullptr) throw InputError("prop {} {}", prop.id, unknown_model_fault(prop));
  return *model;
}

double height_of(const Prop& prop) {
  return prop.height > 0 ? prop.height : shape_of(model_of(prop), prop.variant).height;
}

std::optional<std::string> prop_fault(const Prop& prop) {
  const PropModel* model = find_prop_model(prop.model);
  if (model == nullptr) return unknown_model_fault(prop);
  if (model->form != PropForm::standing) {
    if (auto fault = prop_line_fault(prop, *model)) return fault;
  } else if (prop.points.size() != 1) {
    return fmt::format(R"(is a {}, which stands at one point; give "east" and "north")",
                       model->name);
  }
  if (prop.height != 0 &&
      !(prop.height >= model->least_height && prop.height <= model->most_height)) {
    return fmt::format("is a {} with a height of {} m; give {} to {} m, or none for its usual one",
                       model->name, prop.height, model->least_height, model->most_height);
  }
  if (prop.timing && model->semantic != SemanticClass::signal) {
    return fmt::format(
        R"(is a {}, and only a signal has a timing; remove "cycle", "green-at" and "green-for")",
        model->name);
  }
  return {};
}

}  // namespace spokecity
