#include "world/props/prop_shapes.h"

#include <algorithm>
#include <limits>
#include <mutex>

#include "world/meshing/models/vehicle_models.h"

namespace spokecity {
namespace {

/// A sized model's variant is its shape's, plus this times the number of its size.
constexpr std::uint32_t prop_size_step = 100;

constexpr int panel_sizes = 4;

double panel_length(std::uint32_t size) {
  return 2 << size;
}

/// Sags start at 5 cm, and double with every second size.
double wire_model_sag(std::uint32_t size) {
  return 0.05 * std::exp2(size / 2.0);
}

double wire_radius(std::uint32_t variant) {
  return variant == 0 ? 0.012 : 0.025;
}

/// Each level's builder, finest first.
std::vector<PropBuilder> drawn_prop_levels(const PropModel& model, std::uint32_t variant,
                                           double length) {
  std::vector<PropBuilder> levels;
  do {
    model.draw(levels.emplace_back(static_cast<int>(levels.size()), length), variant);
  } while (levels.size() <= levels[0].traits.errors.size());
  return levels;
}

Model build_drawn_prop(std::string_view name, std::uint32_t variant) {
  const std::vector<PropBuilder> levels = drawn_prop_levels(
      *find_prop_model(name), variant % prop_size_step, panel_length(variant / prop_size_step));
  Model model{.lamps = levels[0].traits.lamps};
  for (const PropBuilder& builder : levels) {
    ModelLevel& level = model.levels.emplace_back();
    if (!builder.fine()) level.error = builder.traits.errors[builder.level() - 1];
    for (const auto& part : builder.finish()) append_prop_mesh(level.mesh, part.second);
  }
  return model;
}

Model build_vehicle_prop(std::string_view name, std::uint32_t variant) {
  return parked_vehicle_model(*find_prop_model(name)->vehicle, variant);
}

Model build_wire_prop(std::string_view /*name*/, std::uint32_t variant) {
  const double sag = wire_model_sag(variant / prop_size_step);
  const double radius = wire_radius(variant % prop_size_step);
  std::vector<ModelBuilder::Section> sections;
  for (const Vec2& joint : wire_joints(sag)) {
    const double x = joint.x() * sag * wire_span_per_sag;
    const double z = -joint.y() * sag;
    sections.push_back({{x, radius, z}, {x, 0, z + radius}, {x, -radius, z}, {x, 0, z - radius}});
  }
  PropBuilder builder(0);
  builder.faces(Finish::dyed).add_loft(sections, Color{});
  return {{{builder.finish()[0]}}};
}

/// The points' box, with those corners cut off that are far from all of them.
PropHull hull_round(const std::vector<Vec3>& points) {
  Box3 box;
  for (const Vec3& point : points) box.extend(point);
  PropHull hull{corners_of(Box2(plan_of(box.min()), plan_of(box.max()))), box.min().z(),
                box.max().z()};
  const double narrowest = plan_of(box.sizes()).minCoeff();
  for (int corner = 0; corner < 4; ++corner) {
    const Vec2 out = rotation_vector(pi / 4 + corner * pi / 2);
    double reach = -std::numeric_limits<double>::infinity();
    for (const Vec3& point : points) reach = std::max(reach, out.dot(plan_of(point)));
    const double spare =
        out.dot(plan_of(box.center())) + out.cwiseAbs().dot(plan_of(box.sizes())) / 2 - reach;
    // A deeper cut would meet the next one, and leave a sliver of an edge.
    const double cut = std::min(spare, 0.3 * narrowest);
    if (cut > 0.25)
      hull.outline = clip_left_of(hull.outline, out * (reach + spare - cut), left_of(out));
  }
  return hull;
}

PropShape measure_drawn_prop(const PropModel& model, std::uint32_t variant) {
  PropShape shape{.variant = variant, .color = model.color};
  std::map<int, std::vector<Vec3>> parts;
  for (int size = 0; size < (model.form == PropForm::run ? panel_sizes : 1); ++size) {
    for (const PropBuilder& builder : drawn_prop_levels(model, variant, panel_length(size))) {
      shape.color = builder.traits.color.value_or(model.color);
      shape.wire_anchors = builder.traits.wire_anchors;
      for (const auto& [number, mesh] : builder.finish()) {
        for (const Vertex& vertex : mesh.vertices) {
          parts[number].emplace_back(vertex.position.cast<double>());
          shape.half_width = std::max<double>(shape.half_width, std::abs(vertex.position.y()));
        }
      }
    }
  }
  for (const auto& part : parts) shape.hulls.push_back(hull_round(part.second));
  return shape;
}

PropShape measure_prop(const PropModel& model, std::uint32_t variant) {
  PropShape shape{.variant = variant, .color = model.color};
  if (model.form == PropForm::span) {
    shape.height = model.height;
    shape.half_width = wire_radius(variant);
  } else if (model.vehicle) {
    for (const Box3& box : vehicle_hulls(*model.vehicle, ++shape.variant)) {
      shape.hulls.push_back(
          {corners_of(Box2(plan_of(box.min()), plan_of(box.max()))), box.min().z(), box.max().z()});
    }
  } else {
    shape = measure_drawn_prop(model, variant);
  }
  for (const PropHull& hull : shape.hulls) {
    shape.height = std::max(shape.height, hull.top);
    shape.depth = std::max(shape.depth, -hull.bottom);
  }
  return shape;
}

}  // namespace

const PropShape& shape_of(const PropModel& model, std::uint32_t variant) {
  struct Kept {
    std::once_flag measured;
    PropShape shape;
  };
  static std::vector<std::vector<Kept>> kept = [] {
    std::vector<std::vector<Kept>> all;
    for (const PropModel& each : prop_models()) all.emplace_back(each.variants);
    return all;
  }();
  const std::uint32_t index =
      (model.vehicle && variant > 0 ? variant - 1 : variant) % model.variants;
  Kept& entry = kept[&model - prop_models().data()][index];
  std::call_once(entry.measured, [&] { entry.shape = measure_prop(model, index); });
  return entry.shape;
}

ModelId standing_model_id(const PropModel& model, const PropShape& shape) {
  return {model.name, shape.variant, model.vehicle ? build_vehicle_prop : build_drawn_prop};
}

SizedModel panel_model(const PropModel& model, const PropShape& shape, double length) {
  const auto size = static_cast<std::uint32_t>(
      std::clamp(std::round(std::log2(length / panel_length(0))), 0.0, panel_sizes - 1.0));
  return {{model.name, shape.variant + prop_size_step * size, build_drawn_prop},
          panel_length(size)};
}

SizedModel wire_model(const PropModel& model, const PropShape& shape, double sag) {
  const auto size =
      static_cast<std::uint32_t>(std::max(std::round(2 * std::log2(sag / wire_model_sag(0))), 0.0));
  return {{model.name, shape.variant + prop_size_step * size, build_wire_prop},
          wire_model_sag(size)};
}

std::vector<Vec2> wire_joints(double model_sag) {
  const int chords = model_sag < 0.7 ? 6 : 16;
  std::vector<Vec2> joints;
  joints.reserve(chords + 1);
  for (int joint = 0; joint <= chords; ++joint) {
    const double share = static_cast<double>(joint) / chords;
    joints.emplace_back(share, 4 * share * (1 - share));
  }
  return joints;
}

}  // namespace spokecity
