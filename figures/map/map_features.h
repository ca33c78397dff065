#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

#include "world/city.h"
#include "world/geometry/box_index.h"

namespace spokecity {

/// Objects of one kind, found by place and replaced by id.
template <typename Object>
class FeatureIndex {
 public:
  void add(Object object, const Box2& box) {
    slots_[object.id] = boxes_.add(box);
    objects_.emplace_back(std::move(object));
  }

  void remove(Id id) {
    const auto slot = slots_.find(id);
    if (slot == slots_.end()) return;
    objects_[slot->second].reset();
    slots_.erase(slot);
  }

  /// In order of id, so that edits do not change what covers what.
  std::vector<const Object*> within(const Box2& box) const {
    std::vector<const Object*> found;
    for (const std::size_t slot : boxes_.find(box)) {
      if (objects_[slot]) found.push_back(&*objects_[slot]);
    }
    if (!std::ranges::is_sorted(found, {}, &Object::id)) {
      std::ranges::stable_sort(found, {}, &Object::id);
    }
    return found;
  }

 private:
  BoxIndex boxes_{256};
  std::vector<std::optional<Object>> objects_;
  std::unordered_map<Id, std::size_t> slots_;
};

/// What a map needs of a building: the footprint and height of each of its volumes.
struct BuildingPlan {
  Id id = 0;
  std::vector<std::pair<Footprint, double>> volumes;
  Vec2 center{0, 0};
  double area = 0;
  double height = 0;
};

struct MapFeatures {
  FeatureIndex<Neighborhood> neighborhoods;
  FeatureIndex<Road> roads;
  FeatureIndex<BuildingPlan> buildings;
  FeatureIndex<FlatBuilding> flat_buildings;
  FeatureIndex<Tree> trees;
  FeatureIndex<Water> waters;
  FeatureIndex<Wall> walls;
  FeatureIndex<Place> places;
  FeatureIndex<Prop> obstacles;  ///< Apart, so that a wide map need not look at the other props.
  FeatureIndex<Prop> street_props;

  /// Everything in the city, or all that has the id of something in it.
  void add(const City& city);
  void remove(const City& city);
};

}  // namespace spokecity
