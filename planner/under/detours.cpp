#include "planner/under/detours.h"

#include "planner/obstacles/prism.h"
#include "planner/under/overhangs.h"

namespace spokecity {
namespace {

/// A detour round a fold of the ground leaves this many metres, so that few more are needed.
constexpr double fold_margin = 0.25;

/// The same place, and the same part in the search, at another height.
Detour pinned_at(Detour detour, double up) {
  detour.point.z() = up;
  detour.pinned = true;
  return detour;
}

}  // namespace

Detours::Detours(const Airspace& airspace, Vec3 goal)
    : airspace_(airspace),
      solids_(airspace.obstacles().solids()),
      clearance_(airspace.rules().clearance),
      volume_(clearance_volume(clearance_ - 1e-9, true)),
      goal_(std::move(goal)) {}

Detours::Known& Detours::known(std::size_t solid) {
  const auto [entry, is_new] = known_.try_emplace(solid);
  if (is_new) {
    entry->second = {rim_vertices_of(solids_[solid].footprint, clearance_),
                     is_off_the_ground(solids_[solid], airspace_)};
  }
  return entry->second;
}

bool Detours::parts_levels(const Vec3& from, const Vec3& to, const SolidInTheWay& blocker) {
  const double under = solids_[blocker.number].bottom - volume_.above;
  return (from.z() <= under) != (to.z() <= under) &&
         (blocker.inside.from == 0 || blocker.inside.to == 1) &&
         known(blocker.number).off_the_ground;
}

double Detours::height_under(const Solid& solid) const {
  return solid.bottom - clearance_ - rim_margin;
}

double Detours::height_over(const Solid& solid, const Vec2& a, const Vec2& b) const {
  if (solid.top.gradient.isZero(0)) return solid.top.height + clearance_ + rim_margin;
  const double gap =
      least_gap(prism_of(solid), at_height(a, 0), at_height(b, 0), clearance_ + 2 * rim_margin);
  return (std::isfinite(gap) ? -gap : solid.highest()) + clearance_ + rim_margin;
}

/// As if the ground went on at the slope that it has here.
HeightRange Detours::heights_over_ground(const Vec2& place) const {
  HeightRange band = airspace_.band_at(place);
  band.low += clearance_ * airspace_.obstacles().terrain().gradient_at(place).norm() + rim_margin;
  return band;
}

std::optional<SolidInTheWay> Detours::trace(const Vec3& from, const Detour& to,
                                            std::vector<Detour>& detours) const {
  const auto at = [&](double fraction) { return point_between(from, to.point, fraction); };
  double step = (10 + 4 * clearance_) / (to.point - from).norm();
  for (Stretch part{0, 0}; part.to < 1; step *= 1.5) {
    part = {part.to, std::min(part.to + step, 1.0)};
    std::optional<SolidInTheWay> first;
    for (const std::size_t number :
         airspace_.obstacles().solids_within(at(part.from), at(part.to), volume_)) {
      const Solid& solid = solids_[number];
      for (const Stretch& inside :
           stretches_inside_rim(solid.footprint, clearance_, plan_of(from), plan_of(to.point))) {
        if (first && inside.from >= first->inside.from) break;
        if (intrudes(prism_of(solid), at(inside.from), at(inside.to), volume_)) {
          first = {number, inside};
        }
      }
    }
    if (first) return first;
    if (add_past_ground(from, to, part, detours)) break;
  }
  return std::nullopt;
}

/// False if that part of the segment is clear of the ground and under the ceiling.
bool Detours::add_past_ground(const Vec3& from, const Detour& to, const Stretch& part,
                              std::vector<Detour>& detours) const {
  const Vec3 a = point_between(from, to.point, part.from);
  const Vec3 b = point_between(from, to.point, part.to);
  const auto add = [&](const Vec3& point, double up, Detour::Kind kind) {
    const bool at_end = plan_of(point - to.point).norm() < rim_margin;
    detours.push_back(at_end ? pinned_at(to, up) : Detour{at_height(plan_of(point), up), kind});
  };
  if (const auto excess = airspace_.greatest_excess(a, b)) {
    const Vec3 point = point_between(a, b, excess->fraction);
    const HeightRange band = heights_over_ground(plan_of(point));
    add(point, band.high - std::clamp((band.high - band.low) / 2, 0.0, fold_margin),
        Detour::Kind::ceiling);
    return true;
  }
  const Terrain& terrain = airspace_.obstacles().terrain();
  LeastGap least{volume_.below, -1};
  airspace_.obstacles().for_each_prism_near(
      a, b, volume_, [&](const PrismView& prism, const Obstacle& obstacle) {
        if (obstacle.kind != ObstacleKind::ground) return;
        const LeastGap gap = locate_least_gap(prism, a, b, volume_.across);
        if (gap.height < least.height) least = gap;
      });
  if (least.fraction < 0) return false;
  const Vec3 point = point_between(a, b, least.fraction);
  const double lowest = point.z() - least.height + clearance_;
  const double room = airspace_.band_at(plan_of(point)).high - lowest;
  if (room >= 0) {
    add(point, lowest + std::min(room / 2, fold_margin), Detour::Kind::ground);
    return true;
  }
  // The ground is too high or too steep to fly over here, so look to either side of it.
  for (const double side : {-1, 1}) {
    const Vec2 aside = side * left_of(plan_of(b - a)).normalized();
    for (double metres = terrain.posts().spacing / 4; !aside.isZero(); metres *= 1.5) {
      const Vec2 place = plan_of(point) + metres * aside;
      if (!airspace_.area().contains(place)) break;
      const HeightRange band = heights_over_ground(place);
      if (band.high - band.low < fold_margin) continue;
      detours.push_back({at_height(place, band.high - rim_margin), Detour::Kind::ground});
      break;
    }
  }
  return true;
}

void Detours::add_in_plane(const Vec3& from, const Detour& to, const SolidInTheWay& blocker,
                           std::vector<Detour>& detours) const {
  using enum Detour::Kind;
  const Solid& solid = solids_[blocker.number];
  const Vec3 entry = point_between(from, to.point, blocker.inside.from);
  const Vec3 exit = point_between(from, to.point, blocker.inside.to);
  const auto add = [&](double up, bool enters_wrongly, Detour::Kind entering,
                       Detour::Kind leaving) {
    const Vec2 place = plan_of(enters_wrongly ? entry : exit);
    const HeightRange band = airspace_.band_at(place);
    if (entering == into ? up < band.low : up > band.high + rim_margin) return;
    up = std::min(up, band.high);
    if (!enters_wrongly && blocker.inside.to == 1) return detours.push_back(pinned_at(to, up));
    detours.push_back({at_height(place, up), enters_wrongly ? entering : leaving, blocker.number});
  };
  const double over = height_over(solid, plan_of(entry), plan_of(exit));
  add(over, entry.z() < over - 1.5 * rim_margin, onto, off);
  const double under = height_under(solid);
  add(under, entry.z() > under + rim_margin / 2, into, out_of);
}

void Detours::add_beside(const Vec3& from, std::size_t solid, std::vector<Detour>& detours) {
  const std::vector<RimVertex>& vertices = known(solid).vertices;
  const double bottom = height_under(solids_[solid]);
  const double top = solids_[solid].highest() + clearance_;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    if (!vertices[i].is_tangent_from(plan_of(from), clearance_)) continue;
    const Vec2& place = vertices[i].place;
    const double there = (place - plan_of(from)).norm();
    const double on = (plan_of(goal_) - place).norm();
    const double even = std::lerp(from.z(), goal_.z(), there / (there + on + 1e-9));
    const HeightRange band = heights_over_ground(place);
    const double up = std::min(std::max(std::clamp(even, bottom, top), band.low), band.high);
    detours.push_back({at_height(place, up), Detour::Kind::beside, solid, i, up != even});
  }
}

std::vector<Detours::Shaft> Detours::shafts_of(const Solid& solid) const {
  std::vector<Shaft> shafts;
  for_each_edge(solid.footprint, [&](const Vec2& p, const Vec2& q) {
    const Vec2 out = -left_of(q - p).normalized() * (clearance_ + rim_margin);
    const Vec2 a = p + out;
    const Vec2 b = q + out;
    const double under = height_under(solid);
    std::vector<Stretch> taken{{1, 1}};
    for (const std::size_t other :
         airspace_.obstacles().solids_within(at_height(a, under), at_height(b, under), volume_)) {
      std::ranges::copy(stretches_inside_rim(solids_[other].footprint, clearance_, a, b),
                        std::back_inserter(taken));
    }
    // The solid itself narrows the way at a concave corner.
    std::ranges::copy(stretches_inside_rim(solid.footprint, clearance_ - 1.5 * rim_margin, a, b),
                      std::back_inserter(taken));
    std::ranges::sort(taken, {}, &Stretch::from);
    double reached = 0;
    for (const Stretch& stretch : taken) {
      if (stretch.from > reached)
        shafts.emplace_back(a + reached * (b - a), a + stretch.from * (b - a));
      reached = std::max(reached, stretch.to);
    }
  });
  return shafts;
}

void Detours::add_round_rim(const Vec3& from, std::size_t solid, std::vector<Detour>& detours) {
  std::optional<std::vector<Shaft>>& shafts = known(solid).shafts;
  if (!shafts) shafts = shafts_of(solids_[solid]);
  constexpr int most_in_a_shaft = 16;
  const double spacing = std::max(2 * clearance_, 4.0);
  const auto other_side =
      from.z() < solids_[solid].bottom ? Detour::Kind::over_rim : Detour::Kind::under_rim;
  for (std::size_t i = 0; i < shafts->size(); ++i) {
    const Vec2 first = (*shafts)[i].first;
    const Vec2 along = (*shafts)[i].second - first;
    const auto add = [&](double share) {
      detours.push_back(across_rim({at_height(first + share * along, 0), other_side, solid, i}));
    };
    const int count = std::clamp<double>(std::ceil(along.norm() / spacing), 1, most_in_a_shaft);
    for (int k = 0; k < count; ++k) add((k + 0.5) / count);
    if (count == 1) continue;
    // Where a ray to the goal would be reflected.
    const Vec2 here = plan_of(from) - first;
    const Vec2 there = plan_of(goal_) - first;
    const double near = std::abs(cross(along, here));
    const Vec2 best = here + near / (near + std::abs(cross(along, there)) + 1e-9) * (there - here);
    add(std::clamp(best.dot(along) / along.squaredNorm(), 1e-3, 1 - 1e-3));
  }
}

Detour Detours::across_rim(const Detour& detour) const {
  const Solid& solid = solids_[detour.solid];
  const Vec2 place = plan_of(detour.point);
  const bool climbs = detour.kind == Detour::Kind::under_rim;
  const double up = climbs ? height_over(solid, place, place) : height_under(solid);
  return {at_height(place, std::min(up, airspace_.band_at(place).high)),
          climbs ? Detour::Kind::over_rim : Detour::Kind::under_rim, detour.solid, detour.vertex};
}

}  // namespace spokecity
