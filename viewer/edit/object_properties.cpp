#include <algorithm>

#include "viewer/edit/properties.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

/// The choice that stands for an empty texture name.
constexpr std::string_view automatic_texture = "(automatic)";

/// Adds the rows of each kind of object to a table.
struct ObjectRows {
  CityObject& object;
  const TextureCatalogue& catalogue;
  Properties rows;

  void place(bool turns) {
    const Rectangle frame = frame_of(object);
    for (const int axis : {0, 1}) {
      const auto move = [&object = object, frame, axis](double value) {
        object = shifted(object, {Vec2::Unit(axis) * (value - frame.center[axis])});
      };
      rows.push_back(number_property(axis == 0 ? "East" : "North", frame.center[axis], "m",
                                     -2 * farthest_coordinate, 2 * farthest_coordinate, move));
    }
    if (!turns) return;
    const auto turn = [&object = object, frame](double value) {
      object = shifted(object, {.angle = radians(value) - frame.rotation});
    };
    rows.push_back(
        number_property("Rotation", degrees(wrap_angle(frame.rotation)), "°", -360, 360, turn));
  }

  void place_and_size() {
    place(true);
    const Rectangle frame = frame_of(object);
    const Vec2 size(frame.width, frame.depth);
    for (const int axis : {0, 1}) {
      const auto stretch = [&object = object, size, axis](double value) {
        object = resized(object, axis == 0 ? Vec2(value, size.y()) : Vec2(size.x(), value));
      };
      rows.push_back(number_property(axis == 0 ? "Width" : "Depth", size[axis], "m", 0.1,
                                     widest_city, stretch));
    }
  }

  void name(std::string& value) {
    rows.push_back(text_property("Name", value, [&value](const std::string& to) { value = to; }));
  }

  /// `then` follows a change.
  void texture(const char* label, std::string& value, TextureRole role,
               const std::function<void()>& then = {}) {
    const std::string shown = value.empty() ? std::string(automatic_texture) : value;
    Property row = text_property(label, shown, [&value, then](const std::string& to) {
      value = to == automatic_texture ? "" : to;
      if (then) then();
    });
    row.choices.emplace_back(automatic_texture);
    for (const TextureEntry& entry : catalogue.entries) {
      if (entry.role == role || entry.name == value) row.choices.push_back(entry.name);
    }
    rows.push_back(std::move(row));
  }

  /// Makes the parts whose own texture has this role take the body's.
  std::function<void()> share_with_parts(Building& building, std::string Volume::* slot,
                                         TextureRole role) const {
    return [&building, &catalogue = catalogue, slot, role] {
      for (Volume& part : building.parts) {
        const TextureEntry* own = catalogue.find(part.*slot);
        if (own != nullptr && own->role == role) (part.*slot).clear();
      }
    };
  }

  void operator()(Building& building) {
    Volume& body = building.body;
    place_and_size();
    rows.push_back(number_property("Height", body.height, "m", 0.5, tallest_object,
                                   [&building](double to) { set_height(building, to); }));
    const auto share_facade = share_with_parts(building, &Volume::texture, TextureRole::facade);
    texture("Texture", body.texture, TextureRole::facade, share_facade);
    rows.push_back(color_property(body.color, [&building, &catalogue = catalogue](Color to) {
      building.body.color = to;
      for (Volume& part : building.parts) {
        const TextureEntry* own = catalogue.find(part.texture);
        if (own != nullptr && own->role == TextureRole::facade) part.color = to;
      }
    }));
    if (building.parts.empty() && std::holds_alternative<Rectangle>(body.footprint)) {
      const auto reshape = [&body](std::size_t shape) {
        body.roof = static_cast<RoofShape>(shape);
        const double pitched = std::min(0.35 * std::get<Rectangle>(body.footprint).depth,
                                        (body.height - body.min_height) / 2);
        body.roof_height = body.roof == RoofShape::flat ? 0 : to_millimetre(pitched);
      };
      rows.push_back(
          choice_property("Roof", static_cast<std::size_t>(body.roof), roof_shape_names, reshape));
    }
    texture("Roof texture", body.roof_texture, TextureRole::roof,
            share_with_parts(building, &Volume::roof_texture, TextureRole::roof));
    name(building.name);
  }

  void operator()(FlatBuilding& flat) {
    place_and_size();
    texture("Texture", flat.texture, TextureRole::ground);
  }

  void operator()(Road& road) {
    place(true);
    add_road_rows(road, rows);
    name(road.name);
  }

  void operator()(Tree& tree) {
    place(false);
    rows.push_back(number_property("Height", tree.height, "m", 0.5, tallest_object));
    rows.push_back(number_property("Radius", tree.radius, "m", 0.1, widest_line));
    rows.push_back(choice_property("Kind", static_cast<std::size_t>(tree.kind), tree_kind_names,
                                   [&tree](std::size_t kind) {
                                     tree.kind = static_cast<TreeKind>(kind);
                                     tree.species = TreeSpecies::unnamed;
                                   }));
    const auto replant = [&tree](std::size_t species) {
      tree.species = static_cast<TreeSpecies>(species);
      if (tree.species == TreeSpecies::unnamed) return;
      tree.kind = tree.species >= TreeSpecies::spruce ? TreeKind::conifer : TreeKind::broadleaf;
    };
    rows.push_back(choice_property("Species", static_cast<std::size_t>(tree.species),
                                   tree_species_names, replant));
  }

  void operator()(Wall& wall) {
    place(true);
    rows.push_back(number_property("Width", wall.width, "m", 0.1, widest_line));
    rows.push_back(number_property("Height", wall.height, "m", 0.1, tallest_object));
    texture("Texture", wall.texture, TextureRole::other);
  }

  void operator()(Water& water) {
    place_and_size();
    name(water.name);
  }

  void operator()(Prop& prop) {
    place(true);
    add_prop_rows(prop, rows);
  }
};

}  // namespace

Properties properties_of(CityObject& object, const TextureCatalogue& catalogue) {
  ObjectRows table{object, catalogue};
  std::visit(table, object);
  return std::move(table.rows);
}

}  // namespace spokecity
