#include <algorithm>

#include "citygen/detail/props/prop_stages.h"
#include "world/far_water.h"
#include "world/meshing/field_pattern.h"
#include "world/meshing/ground_look.h"

namespace spokecity {
namespace {

/// The stretches of a hedgerow for whose every 16 m `shows(point)` holds, each of 10 such at most.
template <typename Shows>
std::vector<Polyline> shown_hedgerow_stretches(const Hedgerow& hedgerow, Shows shows) {
  const auto& [from, to] = hedgerow;
  const auto steps = static_cast<int>((to - from).norm() / 16);
  std::vector<Polyline> stretches;
  for (int step = 0; step < steps; ++step) {
    const Vec2 a = from + (to - from) * step / steps;
    const Vec2 b = from + (to - from) * (step + 1) / steps;
    if (!shows(a) || !shows(b)) continue;
    if (stretches.empty() || stretches.back().back() != a || stretches.back().size() > 10) {
      stretches.push_back({a});
    }
    stretches.back().push_back(b);
  }
  return stretches;
}

}  // namespace

void place_hedgerows(PropSite& site) {
  constexpr double reach = 420;
  const World& world = site.world;
  if (site.request.source != CitySource::generated || !world.city.imagery.empty()) return;
  const LandLook look(world);
  const Box2 town = world.city.bounds();
  const auto shows = [&](const Vec2& point) {
    const double out = town.exteriorDistance(point);
    return out > 10 && out < reach && site.flat_at(point) == nullptr &&
           look.shares_at(point).maxCoeff() <= 0 &&
           !touches_far_water(world.terrain, grown(Box2(point), 10));
  };
  PropPlacer placer(site);
  std::uint64_t number = 0;
  for (const Hedgerow& hedgerow : field_pattern_in(grown(town, reach)).hedgerows) {
    Random random = site.random_for("hedgerow", number++);
    Prop hedge{.model = "hedge", .variant = 1};
    hedge.height = random.integer(18, 29) / 10.0;
    hedge.color = random.pick(std::array{rgb(0x485e34), rgb(0x3d5430), rgb(0x546638)});
    for (const Polyline& line : shown_hedgerow_stretches(hedgerow, shows)) {
      place_run(placer, hedge, line);
    }
  }
  std::move(placer).hand_over(site);
}

}  // namespace spokecity
