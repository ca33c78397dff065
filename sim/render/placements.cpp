#include "sim/render/placements.h"

#include <algorithm>
#include <utility>

namespace spokecity {
namespace {

static_assert(kernel::paint_finish == static_cast<int>(Finish::paint) &&
              kernel::leaf_finish == static_cast<int>(Finish::leaf) &&
              kernel::glass_finish == static_cast<int>(Finish::glass) &&
              kernel::metal_finish == static_cast<int>(Finish::metal) &&
              kernel::lamp_finish == static_cast<int>(Finish::lamp));
static_assert(kernel::wire_class == static_cast<int>(SemanticClass::wire));
static_assert(semantic_class_names.size() <= 32, "Onlooker::unseen has a bit for each");

/// White at 1 m from a street lamp would be this bright, at a night's exposure.
constexpr double street_lamp_intensity = 110;

Eigen::AlignedBox3f box_in_scene(const Eigen::AffineCompact3d& scene_from_model, const Box3& box) {
  const Vec3 center = scene_from_model * box.center();
  const Vec3 half = scene_from_model.linear().cwiseAbs() * (box.sizes() / 2);
  return Box3(center - half, center + half).cast<float>();
}

void copy_matrix_rows(const Eigen::Matrix3d& matrix, float (&rows)[3][3]) {
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) rows[row][column] = matrix(row, column);
  }
}

/// How much of the sky a class hides from the ground under it, and how much of its box it fills.
struct ContactLook {
  double strength = 0;
  double fill = 1;
};

ContactLook contact_look_of(SemanticClass semantic) {
  using enum SemanticClass;
  if (semantic == car || semantic == van || semantic == truck || semantic == bus)
    return {0.95, 0.93};
  if (semantic == pedestrian || semantic == bicycle || semantic == motorcycle) return {0.5, 0.5};
  if (semantic == sphere || semantic == furniture) return {0.55, 0.6};
  return {};
}

WideLeaf leaf_of_object(const PlacedObject& object, const Eigen::AlignedBox3f& box,
                        SemanticClass semantic) {
  return {box, static_cast<std::int32_t>(object.first),
          static_cast<std::int16_t>(-static_cast<int>(object.count)),
          static_cast<std::uint8_t>(semantic)};
}

template <typename Item>
std::vector<kernel::BvhNode> index_placed_items(std::vector<Eigen::AlignedBox3f>& boxes,
                                                std::vector<Item>& items) {
  Bvh tree = build_bvh(std::exchange(boxes, {}), 1);
  items = in_leaf_order(tree, items);
  return std::move(tree.nodes);
}

}  // namespace

PlacedObject Placements::add(const ModelStore& store, std::span<const ModelPlacement> parts,
                             const Box3& box, const Label& label, Color tint,
                             std::uint32_t signal) {
  const PlacedObject object{static_cast<std::uint32_t>(models_.size()),
                            static_cast<std::uint32_t>(parts.size())};
  Eigen::AlignedBox3f bounds;
  for (const auto& [model, scene_from_model] : parts) {
    kernel::PlacedModel& placed = models_.emplace_back();
    const Eigen::Matrix3d axes = scene_from_model.linear();
    copy_matrix_rows(axes.transpose(), placed.axes);
    copy_matrix_rows(axes.inverse(), placed.inverse);
    std::copy_n(scene_from_model.translation().data(), 3, placed.position);
    placed.scale = std::cbrt(axes.determinant());
    placed.model = model;
    placed.label = static_cast<std::uint32_t>(label.semantic) << 24 | label.instance;
    placed.tint = tint.red | tint.green << 8 | tint.blue << 16;
    placed.signal = signal;
    placed.part = models_.size() - 1 - object.first;
    bounds.extend(box_in_scene(scene_from_model, store.models[model].box));
    for (const Lamp& lamp : store.models[model].lamps) add_lamp(scene_from_model, lamp);
  }
  objects_.push_back(leaf_of_object(object, bounds, label.semantic));
  add_contact(parts.front().scene_from_model, box, label);
  return object;
}

void Placements::add_contact(const Eigen::AffineCompact3d& scene_from_model, const Box3& box,
                             const Label& label) {
  const auto [strength, fill] = contact_look_of(label.semantic);
  if (strength == 0 || box.sizes().minCoeff() < 0.01) return;
  const Vec2 half = plan_of(box.sizes()) * (fill / 2);
  const double corner = 0.6 * half.minCoeff();
  const double reach = std::min(1.1 * box.sizes().z(), 0.5 + 1.4 * half.minCoeff());
  const Vec3 foot = at_height(plan_of(box.center()), box.min().z());

  kernel::ContactShadow& shadow = contacts_.emplace_back();
  const Vec3 place = scene_from_model * foot;
  std::copy_n(place.data(), 3, shadow.foot);
  copy_matrix_rows(scene_from_model.linear().inverse(), shadow.inverse);
  for (int axis = 0; axis < 2; ++axis) shadow.core[axis] = half[axis] - corner;
  shadow.corner = corner;
  shadow.height = box.sizes().z();
  shadow.reach = reach;
  shadow.strength = strength;
  shadow.instance = label.instance;
  const Vec2 spread = half.array() + reach;
  contact_boxes_.push_back(
      box_in_scene(scene_from_model,
                   {foot - at_height(spread, 0.7), foot + at_height(spread, box.sizes().z())}));
}

void Placements::add_lamp(const Eigen::AffineCompact3d& scene_from_model, const Lamp& lamp) {
  const Vec3 position = scene_from_model * lamp.position;
  const Vec3 direction = (scene_from_model.linear() * lamp.direction).normalized();
  kernel::PlacedLamp& placed = lamps_.emplace_back();
  std::copy_n(position.data(), 3, placed.position);
  std::copy_n(direction.data(), 3, placed.direction);
  placed.rim = std::cos(lamp.half_angle);
  placed.reach = lamp.reach;
  const std::array channels{lamp.color.red, lamp.color.green, lamp.color.blue};
  Box3 lit(position);
  for (int axis = 0; axis < 3; ++axis) {
    placed.intensity[axis] =
        street_lamp_intensity * lamp.strength * linear_from_srgb(channels[axis] / 255.0);
    const auto farthest = [&](double cosine) {
      const double angle = std::acos(std::clamp(cosine, -1.0, 1.0));
      return lamp.reach * std::max(0.0, std::cos(std::max(0.0, angle - lamp.half_angle)));
    };
    lit.max()[axis] += farthest(direction[axis]);
    lit.min()[axis] -= farthest(-direction[axis]);
  }
  lamp_boxes_.push_back(lit.cast<float>());
}

void Placements::build_trees(std::vector<WideLeaf> triangles) {
  std::ranges::copy(std::exchange(objects_, {}), std::back_inserter(triangles));
  tree_ = build_wide_tree(triangles);
  contact_tree_ = index_placed_items(contact_boxes_, contacts_);
  lamp_tree_ = index_placed_items(lamp_boxes_, lamps_);
}

kernel::PlacedTables Placements::tables() const {
  const auto root_of = [](const auto& tree) { return tree.empty() ? nullptr : tree.data(); };
  return {root_of(tree_),         models_.data(),   static_cast<std::int32_t>(models_.size()),
          root_of(contact_tree_), contacts_.data(), root_of(lamp_tree_),
          lamps_.data()};
}

WideTree tree_of_one(const PlacedObject& object) {
  const Eigen::AlignedBox3f everywhere(Eigen::Vector3f::Constant(-1e8F),
                                       Eigen::Vector3f::Constant(1e8F));
  return build_wide_tree(std::array{leaf_of_object(object, everywhere, {})});
}

Eigen::AffineCompact3d scene_from_placed(const kernel::PlacedModel& placed) {
  Eigen::AffineCompact3d transform;
  transform.linear() = Eigen::Map<const Eigen::Matrix3f>(placed.axes[0]).cast<double>();
  transform.translation() = Eigen::Map<const Eigen::Vector3f>(placed.position).cast<double>();
  return transform;
}

}  // namespace spokecity
