#include "viewer/edit/operations.h"

#include <algorithm>

#include "viewer/edit/fittings.h"
#include "viewer/edit/target_defaults.h"
#include "world/base/input_error.h"
#include "world/meshing/texture_choice.h"

namespace spokecity {
namespace {

/// Calls `edit` with a copy of the selected object or target, and puts the copy in its place.
template <typename Edit>
void edit_selection(Document& document, std::string_view verb, Edit edit,
                    const std::optional<Shift>& shift = {}) {
  if (const auto index = document.selected_target()) {
    std::vector<Target> targets = document.targets();
    edit(targets[*index]);
    document.change_targets(fmt::format("{} target", verb), targets);
  } else if (const auto before = selected_object(document)) {
    CityObject after = *before;
    edit(after);
    document.change_city(fmt::format("{} {}", verb, kind_of(*before)),
                         change_with_fittings(document.world(), *before, after, shift));
  }
}

Properties table_for(CityObject& object, const Document& document) {
  return properties_of(object, document.catalogue());
}

Properties table_for(Target& target, const Document& /*document*/) {
  return properties_of(target);
}

}  // namespace

std::optional<CityObject> selected_object(const Document& document) {
  return find_object(document.city(), document.selection());
}

std::string selection_title(const Document& document) {
  std::string title;
  if (const auto index = document.selected_target()) {
    const TargetKind kind = document.targets()[*index].kind;
    title = fmt::format("{} {}", name_of(kind, target_kind_names), *index + 1);
  } else if (const auto object = selected_object(document)) {
    title = fmt::format("{} {}", kind_of(*object), document.selection());
  }
  if (!title.empty()) title[0] = static_cast<char>(title[0] - 'a' + 'A');
  return title;
}

Properties selection_properties(const Document& document) {
  Properties rows;
  if (const auto index = document.selected_target()) {
    Target target = document.targets()[*index];
    rows = table_for(target, document);
  } else if (auto object = selected_object(document)) {
    rows = table_for(*object, document);
  }
  for (Property& row : rows) row.set = nullptr;
  return rows;
}

void set_selection_property(Document& document, std::string_view label,
                            const PropertyValue& value) {
  edit_selection(document, fmt::format("set {} of", lower_case(label)), [&](auto& thing) {
    const Properties rows = table_for(thing, document);
    const auto row = std::ranges::find(rows, label, &Property::label);
    if (row == rows.end()) throw InputError("{} has no {}", selection_title(document), label);
    if (row->value != value) row->set(value);
  });
}

void shift_selection(Document& document, const Shift& shift) {
  edit_selection(
      document, shift.angle == 0 ? "move" : "rotate",
      [&](auto& thing) { thing = shifted(thing, shift); }, shift);
}

void delete_selection(Document& document) {
  if (const auto index = document.selected_target()) {
    std::vector<Target> targets = document.targets();
    targets.erase(targets.begin() + static_cast<std::ptrdiff_t>(*index));
    document.change_targets("delete target", targets);
  } else if (const auto object = selected_object(document)) {
    document.change_city(fmt::format("delete {}", kind_of(*object)),
                         change_with_fittings(document.world(), *object, {}));
  }
  document.select(0);
}

void duplicate_selection(Document& document) {
  if (const auto index = document.selected_target()) {
    const Target& target = document.targets()[*index];
    add_target(document, shifted(target, {Vec2(std::max(15.0, 3 * target.radius), 0)}));
  } else if (const auto object = selected_object(document)) {
    const Rectangle frame = frame_of(*object);
    const auto* prop = std::get_if<Prop>(&*object);
    const bool line = std::holds_alternative<Road>(*object) ||
                      std::holds_alternative<Wall>(*object) ||
                      (prop != nullptr && prop->points.size() > 1);
    const Vec2 along = rotation_vector(frame.rotation);
    const Vec2 step = line ? Vec2((prop != nullptr ? 5 : 60) * left_of(along))
                           : Vec2((frame.width + (prop != nullptr ? 1 : 4)) * along);
    add_object(document, shifted(*object, {step}));
  }
}

void add_object(Document& document, CityObject object) {
  const Id id = id_of(object) = document.unused_id();
  if (auto* building = std::get_if<Building>(&object)) {
    choose_textures(*building, document.catalogue(), 1);
  }
  document.change_city(fmt::format("add {}", kind_of(object)), {{}, city_of(object)});
  document.select(id);
}

void add_target(Document& document, const Target& target) {
  std::vector<Target> targets = document.targets();
  targets.push_back(target);
  document.change_targets("add target", targets);
  document.select(target_instance(targets.size() - 1));
}

void set_selection_waypoints(Document& document, const Polyline& points) {
  const auto index = document.selected_target();
  if (!index) return;
  std::vector<Target> targets = document.targets();
  Target& target = targets[*index];
  if (auto* old = std::get_if<WaypointsMove>(&target.move)) {
    old->points = points;
  } else {
    target.move = WaypointsMove{usual_speed(target.kind), points, true};
  }
  document.change_targets("draw waypoints", targets);
}

}  // namespace spokecity
