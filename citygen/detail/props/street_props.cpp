#include <algorithm>

#include "citygen/detail/props/prop_stages.h"
#include "world/kerbside.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// Streets are furnished in stretches of at most this many metres.
constexpr double longest_kerb_stretch = 240;

struct KerbStretch {
  std::size_t street = 0;
  double from = 0;
  double to = 0;
};

/// One side of a stretch of a street.
class KerbSide {
 public:
  /// `side` is 1 for the left of the street's line, and -1 for its right.
  KerbSide(PropPlacer& placer, const KerbStretch& stretch, int side)
      : placer_(placer),
        street_(placer.site.network.streets[stretch.street]),
        road_(placer.site.world.city.roads[street_.road]),
        side_(side),
        forward_((side > 0) == (placer.site.world.city.driving_side == DrivingSide::left)),
        from_(std::max(stretch.from, clear_of(0))),
        to_(std::min(stretch.to, street_.length - clear_of(1))),
        frontage_(placer.site.frontage_at(spot((from_ + to_) / 2, half_span_of(road_)).point)),
        random_(placer.site.random_for(
            side > 0 ? "left kerb" : "right kerb",
            stretch.street << 12 | static_cast<std::size_t>(stretch.from / 100))) {}

  void furnish() {
    if (to_ - from_ < 4) return;
    if (road_.type == RoadType::path) return furnish_path();
    if (frontage_ != KerbFront::none || road_.pavement > 0) add_lamps();
    add_signs();
    if (frontage_ == KerbFront::none || road_.pavement < 2) return;
    if (road_.type == RoadType::major && random_.chance(0.17)) add_bus_stop();
    add_furniture();
    if (has_kerb_parking(road_)) park_vehicles();
  }

 private:
  struct Spot {
    Vec2 point;
    Vec2 inward;   ///< Towards the centre line.
    Vec2 traffic;  ///< The way that the nearest lane goes.
  };

  double clear_of(int end) const {
    return road_.type == RoadType::path ? 6 : turning_reach(road_, street_.ends[end]) + 0.3;
  }

  Spot spot(double distance, double offset) const {
    const Station station = station_at(street_.points, distance);
    const Vec2 outward = side_ * left_of(station.direction);
    return {station.point + offset * outward, -outward,
            forward_ || road_.one_way ? station.direction : Vec2(-station.direction)};
  }

  /// For something `half` metres deep: by the kerb, or on the verge of a road with little pavement.
  double furniture_offset(double half) const {
    if (road_.pavement >= 2.5) return road_.width / 2 + std::max(0.5, half + 0.13);
    return std::max(walking_offset(road_) + walking_clearance, traffic_reach(road_)) + half + 0.1;
  }

  /// Facing the road, at the first of a few places near `distance` that has room.
  bool place_near(std::string_view model, std::uint32_t variant, double distance, double half) {
    return std::ranges::any_of(std::array{0.0, 2.5, -2.5, 5.5, -5.5}, [&](double shift) {
      const Spot at = spot(distance + shift, furniture_offset(half) + (shift < 0 ? 0.35 : 0));
      return distance + shift >= from_ && distance + shift <= to_ &&
             placer_.place(standing_prop(model, at.point, at.inward, variant));
    });
  }

  void add_lamps() {
    // A road has one kind of lamp, on one side unless it is wide.
    Random style = placer_.site.random_for("lamps", road_.id);
    const bool major = road_.type == RoadType::major;
    const bool mine = style.chance(0.5) == (side_ > 0);
    if (!mine && road_.width < 12) return;
    const std::uint32_t variant = major ? 0 : style.pick(std::array{0U, 0U, 1U, 3U, 3U});
    const double spacing = frontage_ == KerbFront::town || major ? 34 : 44;
    const int count = std::max(1, static_cast<int>(std::lround((to_ - from_) / spacing)));
    for (int i = 0; i < count; ++i) {
      const double distance = from_ + (to_ - from_) * (i + (mine ? 0.35 : 0.75)) / count;
      if (!place_near("lamp", variant, distance, 0.2)) place_near("lamp", 3, distance, 0.2);
    }
  }

  void add_signs() {
    const auto add = [&](double distance, std::uint32_t variant) {
      const Spot at = spot(distance, furniture_offset(0.4));
      placer_.place(standing_prop("sign", at.point, -at.traffic, variant));
    };
    const int ahead = forward_ ? 1 : 0;
    const StreetNetwork& network = placer_.site.network;
    const std::vector<StreetArm>& arms = network.nodes[street_.ends[ahead].node].arms;
    const bool meets_major = std::ranges::any_of(arms, [&](const StreetArm& arm) {
      return placer_.site.world.city.roads[network.streets[arm.street].road].type ==
             RoadType::major;
    });
    const double left = forward_ ? street_.length - to_ : from_;
    if (arms.size() > 2 && road_.type == RoadType::minor && left < clear_of(ahead) + 1 &&
        random_.chance(meets_major ? 0.7 : 0.14)) {
      add(forward_ ? to_ : from_, random_.pick(std::array{1U, 1U, 2U, 4U}));
    }
    if (random_.chance(frontage_ == KerbFront::town ? 0.22 : 0.08)) {
      add(forward_ ? from_ + 1 : to_ - 1, random_.pick(std::array{0U, 0U, 3U}));
    }
  }

  void add_bus_stop() {
    const double distance = random_.uniform(from_, to_);
    if (!place_near("shelter", 0, distance, 0.53)) return;
    place_near("sign", 5, distance + (forward_ ? 6 : -6), 0.1);
    const Spot at = spot(distance, road_.width / 2);
    placer_.reserve(quad_along(at.point - 11 * at.traffic, at.point + 11 * at.traffic, 1.5));
  }

  void add_furniture() {
    const bool town = frontage_ == KerbFront::town;
    const auto add = [&](double share, std::string_view model, double half) {
      if (random_.chance(share)) place_near(model, 0, random_.uniform(from_, to_), half);
    };
    add(town ? 0.25 : 0.02, "bin", 0.25);
    add(0.07, "hydrant", 0.15);
    add(0.05, "cabinet", 0.25);
    if (!town) return;
    add(road_.type == RoadType::major ? 0.3 : 0.04, "bench", 0.3);
    if (!has_kerb_parking(road_) && random_.chance(0.07)) {
      for (int i = 0; i < 4; ++i) place_near("bollard", 0, from_ + 1.5 * i, 0.1);
    }
    if (!random_.chance(0.2)) return;
    // A row of two-wheelers, at the angle that the pavement's width allows.
    const TargetKind kind = random_.chance(0.6) ? TargetKind::bicycle : TargetKind::motorcycle;
    const double offset = walking_offset(road_) - walking_clearance - 1.1;
    const bool across = has_kerb_parking(road_) || offset > road_.width / 2 + 0.9;
    double distance = random_.uniform(from_, to_);
    for (int left = random_.integer(2, 6); left > 0 && distance < to_; --left) {
      const Spot at = spot(distance, across ? offset : furniture_offset(0.5));
      const double angle = random_.uniform(-0.1, 0.1) + (across ? 0.95 : 0);
      placer_.place(parked_vehicle(kind, at.point, turned_by(at.traffic, angle), random_),
                    {0.03, true});
      distance += across ? random_.uniform(1.05, 1.5) : 2.4;
    }
  }

  void park_vehicles() {
    // In the order of KerbFront.
    constexpr std::array<double, 5> usual_shares{0, 0.17, 0.66, 0.8, 0.3};
    const double share =
        usual_shares[static_cast<std::size_t>(frontage_)] * random_.uniform(0.55, 1.2);
    for (double distance = from_ + random_.uniform(0, 1.5); distance + 4 < to_;) {
      if (!random_.chance(share)) {
        distance += random_.uniform(3, 7.5);
        continue;
      }
      const bool van = random_.chance(frontage_ == KerbFront::works ? 0.45 : 0.14);
      const Prop vehicle =
          parked_vehicle(van ? TargetKind::van : TargetKind::car, {0, 0}, {1, 0}, random_);
      Box2 body;
      for (const Polygon& hull : footprint_of(vehicle)) body.extend(bounds_of(hull));
      const Vec2 half = body.sizes() / 2;
      // Against the kerb where the street is wide enough, and else with two wheels over it.
      const double least = traffic_reach(road_) + half.y();
      const double most = walking_offset(road_) - walking_clearance - half.y();
      const double play = std::clamp((most - least) / 2 - 0.01, 0.0, 0.16);
      const double offset = std::max(least + play + 0.005, road_.width / 2 - half.y() - 0.1);
      const double askew = random_.uniform(-0.6, 0.6) * play / half.x();
      const double turn = !road_.one_way && random_.chance(0.07) ? pi : 0;
      const auto park = [&](double out, double angle) {
        const Spot at = spot(distance + half.x(), out);
        Prop posed =
            standing_prop(vehicle.model, at.point, turned_by(at.traffic, angle), vehicle.variant);
        posed.color = vehicle.color;
        return placer_.place(std::move(posed), {0.25, true});
      };
      // On a bend or a slope, traffic may need all the room that there is.
      const bool parked = park(offset + random_.uniform(-0.4, 0.4) * play, turn + askew) ||
                          park(std::min(most - 0.015, offset + 0.5), turn);
      distance += parked ? 2 * half.x() + random_.uniform(0.55, 1.7) : 1.2;
    }
  }

  void furnish_path() {
    const FlatBuilding* flat = placer_.site.flat_at(spot((from_ + to_) / 2, road_.width).point);
    if (flat == nullptr || texture_of(*flat) != "park") return;
    for (double distance = from_ + random_.uniform(0, 40); distance < to_;) {
      const Spot at = spot(distance, road_.width / 2 + 0.7);
      if (random_.chance(0.35)) {
        placer_.place(standing_prop("lamp", at.point, at.inward, 1));
      } else if (placer_.place(standing_prop("bench", at.point, at.inward)) &&
                 random_.chance(0.4)) {
        placer_.place(standing_prop("bin", at.point + 1.6 * at.traffic, at.inward));
      }
      distance += random_.uniform(25, 70);
    }
  }

  PropPlacer& placer_;
  const Street& street_;
  const Road& road_;
  int side_;
  bool forward_;  ///< Whether this side's traffic follows the street's line.
  double from_;
  double to_;
  KerbFront frontage_;
  Random random_;
};

/// On alternate sides, where a deck is about straight, and so high that it is level from side to
/// side.
void place_deck_lamps(PropPlacer& placer, const Road& road) {
  const Terrain& terrain = placer.site.world.terrain;
  double next = 10;
  double side = 1;
  double passed = 0;
  const auto is_straight_at = [&](double distance) {
    const Vec2 before = station_at(road.points, distance - 20).direction;
    return before.dot(station_at(road.points, distance + 20).direction) > std::cos(0.5);
  };
  for (std::size_t i = 1; i < road.rise.size(); ++i) {
    const Vec3 a = terrain.point_at(road.points[i - 1]) + Vec3(0, 0, road.rise[i - 1]);
    const Vec3 b = terrain.point_at(road.points[i]) + Vec3(0, 0, road.rise[i]);
    const double length = plan_of(b - a).norm();
    const bool deck = std::max(road.rise[i - 1], road.rise[i]) > 0;
    for (; next < length; next += 28, side = -side) {
      const Vec3 center = a + (b - a) * (next / length);
      const Vec2 outward = side * left_of(plan_of(b - a) / length);
      Prop lamp =
          standing_prop("lamp", plan_of(center) + (road.width / 2 + 0.8) * outward, -outward);
      lamp.lift = to_millimetre(center.z() - terrain.height_at(lamp.points[0]));
      if (deck && lamp.lift > 3 && is_straight_at(passed + next))
        placer.place(std::move(lamp), {.deck = &road});
    }
    next -= length;
    passed += length;
  }
}

}  // namespace

void place_street_props(PropSite& site) {
  std::vector<KerbStretch> stretches;
  std::vector<Vec2> places;
  for (std::size_t index = 0; index < site.network.streets.size(); ++index) {
    const Street& street = site.network.streets[index];
    const auto count = static_cast<int>(std::ceil(street.length / longest_kerb_stretch));
    for (int i = 0; i < count; ++i) {
      stretches.push_back({index, street.length * i / count, street.length * (i + 1) / count});
      places.push_back(station_at(street.points, street.length * (i + 0.5) / count).point);
    }
  }
  furnish_places(site, places, [&](PropPlacer& placer, std::size_t i) {
    for (const int side : {1, -1}) KerbSide(placer, stretches[i], side).furnish();
  });

  PropPlacer placer(site);
  for (const Road& road : site.world.city.roads) {
    if (road.type != RoadType::path && road.pavement >= 3) place_deck_lamps(placer, road);
  }
  std::move(placer).hand_over(site);
}

}  // namespace spokecity
