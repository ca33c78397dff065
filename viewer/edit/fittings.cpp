#include "viewer/edit/fittings.h"

#include <algorithm>

#include "world/solids.h"

namespace spokecity {
namespace {

constexpr Names<4> fitting_models{"awning", "balconies", "dormer", "roof-unit"};
constexpr double fitting_reach = 0.05;  ///< From a wall to the back of what hangs on it.

std::vector<Prop> fittings_of(const Building& building, const City& city) {
  std::vector<Prop> fittings;
  for (const Volume& volume : volumes_of(building)) {
    const Polygon outline = outline_of(volume.footprint);
    const Polyline walls = closed_line(outline.outer);
    const Vec2 margin = Vec2::Constant(fitting_reach);
    const Box2 tight = bounds_of(outline);
    const Box2 near(tight.min() - margin, tight.max() + margin);
    for (const Prop& prop : city.props) {
      const Vec2& at = prop.points.front();
      if (near.contains(at) && find_name(prop.model, fitting_models) &&
          (contains(outline, at) || distance_to(walls, at) < fitting_reach) &&
          std::ranges::find(fittings, prop.id, &Prop::id) == fittings.end()) {
        fittings.push_back(prop);
      }
    }
  }
  std::ranges::sort(fittings, {}, &Prop::id);
  return fittings;
}

bool have_one_shape(const Building& a, const Building& b) {
  return std::ranges::equal(volumes_of(a), volumes_of(b), [](const Volume& v, const Volume& w) {
    return std::tie(v.footprint, v.height, v.min_height, v.roof, v.roof_height) ==
           std::tie(w.footprint, w.height, w.min_height, w.roof, w.roof_height);
  });
}

}  // namespace

CityChange change_with_fittings(const World& world, const CityObject& before,
                                const std::optional<CityObject>& after,
                                const std::optional<Shift>& shift) {
  CityChange change{city_of(before), after ? city_of(*after) : City{}};
  const auto* building = std::get_if<Building>(&before);
  const auto* edited = after ? std::get_if<Building>(&*after) : nullptr;
  if (building == nullptr || (edited != nullptr && have_one_shape(*building, *edited))) {
    return change;
  }
  change.before.props = fittings_of(*building, world.city);
  if (edited == nullptr || !shift) return change;

  const Terrain& terrain = world.terrain;
  const Vec2 middle = frame_of(before).center;
  const double rise = base_of(*edited, terrain) - base_of(*building, terrain);
  for (Prop prop : change.before.props) {
    Vec2& at = prop.points.front();
    const double foot = terrain.height_at(at) + prop.lift + rise;
    at = to_millimetre(
        Vec2(middle + shift->step + Eigen::Rotation2Dd(shift->angle) * (at - middle)));
    prop.rotation = std::remainder(prop.rotation + shift->angle, 2 * pi);
    prop.lift = to_millimetre(foot - terrain.height_at(at));
    // On a steeper slope, the ground may bury one.
    if (prop.lift >= 0) change.after.props.push_back(std::move(prop));
  }
  return change;
}

}  // namespace spokecity
