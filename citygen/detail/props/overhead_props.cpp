#include <algorithm>

#include "citygen/detail/props/prop_stages.h"
#include "world/kerbside.h"
#include "world/props/prop_models.h"

// What reaches above the street: lines of poles and of pylons, masts, chimneys and cranes.
namespace spokecity {
namespace {

/// No wire hangs nearer the ground, in metres.
constexpr double lowest_wire = 5.5;

/// Strings wires from support to support for as long as they have room.
class OverheadLine {
 public:
  OverheadLine(PropPlacer& placer, double longest_span, double margin)
      : placer_(placer), longest_span_(longest_span), margin_(margin) {}

  /// Goes on to the first of the supports that it can reach. Failing that it ends, and starts again
  /// from the first that has room.
  void extend(std::vector<Prop> supports) {
    std::erase_if(supports, [&](const Prop& each) { return !placer_.fits(each, {margin_}); });
    if (supports.empty()) return;
    auto next = std::ranges::find_if(supports, [&](const Prop& each) { return reaches(each); });
    if (next == supports.end()) {
      finish();
      next = supports.begin();
    }
    row_.push_back(std::move(*next));
    // A wire belongs to one tile, so a long line is made of several.
    if ((row_.back().points[0] - row_[strung_].points[0]).norm() > 200) string_wires();
  }

  /// A single wire from the last support to another beside the line.
  void branch_to(Prop support) {
    if (row_.size() < 2 || !placer_.fits(support, {margin_})) return;
    Prop wire{.model = "wire", .points = {row_.back().points[0], support.points[0]}, .height = 8};
    if (!hangs_free(wire)) return;
    waiting_.push_back(std::move(support));
    waiting_.push_back(std::move(wire));
  }

  const Prop* last() const { return row_.empty() ? nullptr : &row_.back(); }

  /// How many have been added.
  int supports() const { return supports_; }

  void finish() {
    string_wires();
    if (row_.size() >= 3) {
      supports_ += static_cast<int>(row_.size());
      for (Prop& support : row_) placer_.add(std::move(support));
      for (Prop& prop : waiting_) placer_.add(std::move(prop));
    }
    row_.clear();
    waiting_.clear();
    strung_ = 0;
  }

 private:
  bool hangs_free(const Prop& wire) const {
    const Terrain& terrain = placer_.site.world.terrain;
    const auto is_high = [&](const GroundClaim& claim) {
      return claim.bottom > terrain.height_at(claim.shape[0]) + lowest_wire;
    };
    return std::ranges::all_of(claims_of(wire, terrain), is_high) && placer_.fits(wire, {margin_});
  }

  bool reaches(const Prop& support) const {
    if (row_.empty()) return true;
    const double span = (support.points[0] - row_.back().points[0]).norm();
    return span > longest_span_ / 5 && span <= longest_span_ &&
           std::ranges::all_of(wires_along(std::array{row_.back(), support}),
                               [&](const Prop& wire) { return hangs_free(wire); });
  }

  void string_wires() {
    if (row_.empty()) return;
    std::ranges::move(wires_along(std::span(row_).subspan(strung_)), std::back_inserter(waiting_));
    strung_ = row_.size() - 1;
  }

  PropPlacer& placer_;
  double longest_span_;
  double margin_;
  int supports_ = 0;
  std::vector<Prop> row_;
  std::size_t strung_ = 0;     ///< The last of the row that wires have reached.
  std::vector<Prop> waiting_;  ///< Wires and branches, which are added with the row.
};

void string_poles_along(PropPlacer& placer, const Road& road) {
  Random random = placer.site.random_for("poles", road.id);
  if (road.type == RoadType::path || !random.chance(road.pavement > 0 ? 0.4 : 0.55)) return;
  const double offset = road.pavement >= 2.5 ? road.width / 2 + 0.6 : half_span_of(road) + 2;
  const double side = random.chance(0.5) ? offset : -offset;
  const std::uint32_t variant = random.chance(0.25) ? 2 : 0;
  const auto pole_at = [&](double distance, double left) {
    const Station station = station_at(road.points, distance);
    return standing_prop("pole", station.point + left * left_of(station.direction),
                         station.direction, variant);
  };
  OverheadLine line(placer, 62, 0.25);
  const double length = length_of(road.points);
  for (double distance = random.uniform(10, 25); distance < length;) {
    std::vector<Prop> poles{pole_at(distance, side)};
    const KerbFront frontage = placer.site.frontage_at(poles[0].points[0]);
    const bool country = frontage == KerbFront::none;
    if (frontage == KerbFront::town || (country && road.pavement > 0)) {
      line.finish();
    } else {
      for (const double shift : {-4, 4, -9, 9, -15, 15})
        poles.push_back(pole_at(distance + shift, side));
      if (variant == 0 && !country && random.chance(0.15)) poles[0].variant = 1;
      const Vec2 wanted = poles[0].points[0];
      line.extend(std::move(poles));
      const double askew = random.uniform(-7, 7);
      if (!country && random.chance(0.3) && line.last() != nullptr &&
          (line.last()->points[0] - wanted).norm() < 10) {
        line.branch_to(pole_at(distance + askew, -side));
      }
    }
    distance += country ? random.uniform(44, 52) : random.uniform(32, 40);
  }
  line.finish();
}

/// Along one of many routes past a side of a city, or across a region. Returns the share of the
/// route's pylons that found room.
double string_pylons(PropPlacer& placer, int number, int route) {
  const PropSite& site = placer.site;
  Random random = site.random_for("pylons", 100 * number + route);
  const double height = std::min(42.0, std::floor(site.request.max_height));
  if (height < 20) return 0;
  const Box2 bounds = site.world.city.bounds();
  const int quarter = site.random_for("pylon side", 0).integer(0, 3) + number + 2 * route;
  const Vec2 outward = rotation_vector(pi / 2 * quarter);
  const double half = std::abs(outward.dot(bounds.sizes())) / 2;
  const double reach = std::abs(left_of(outward).dot(bounds.sizes())) / 2;
  const auto draw_end = [&](double side) -> Vec2 {
    const double out = site.request.source == CitySource::region ? half * random.uniform(0, 0.8)
                                                                 : half + random.uniform(45, 260);
    return bounds.center() + out * outward + side * (reach - 10) * left_of(outward);
  };
  const Vec2 from = draw_end(-1);
  const Vec2 way = draw_end(1) - from;
  const int spans = std::max(2, static_cast<int>(std::lround(way.norm() / (5.2 * height))));
  OverheadLine line(placer, 9 * height, 1.5);
  for (int i = 0; i <= spans; ++i) {
    std::vector<Prop> pylons;
    for (const double shift : {0.0, -0.12, 0.12, -0.25, 0.25, -0.45}) {
      const double share = std::clamp((i + shift) / spans, 0.0, 1.0);
      pylons.push_back(standing_prop("pylon", from + share * way, way));
      pylons.back().height = height;
    }
    line.extend(std::move(pylons));
  }
  line.finish();
  return line.supports() / (spans + 1.0);
}

/// Along the route, of a few, that woods, hills and water break least.
void string_best_pylons(PropPlacer& placer, int number) {
  double best_share = 0;
  int best_route = 0;
  for (int route = 0; route < 6 && best_share < 0.9; ++route) {
    PropPlacer trial = placer;
    const double share = string_pylons(trial, number, route);
    if (share <= best_share) continue;
    best_share = share;
    best_route = route;
  }
  string_pylons(placer, number, best_route);
}

/// Somewhere beside a building, and off the street.
void place_tower_by(PropPlacer& placer, const Building& building, Prop tower, Random& random) {
  tower.height = std::floor(std::min(tower.height, placer.site.request.max_height));
  if (tower.height < 18) return;
  const Box2 box = grown(bounds_of(outline_of(building.body.footprint)), 14);
  for (int attempt = 0; attempt < 25; ++attempt) {
    const double east = random.uniform(box.min().x(), box.max().x());
    const Vec2 place(east, random.uniform(box.min().y(), box.max().y()));
    tower.points = {to_millimetre(place)};
    tower.rotation = radians(random.integer(-179, 180));
    const auto near = placer.site.nearest_road(place, 20);
    if (near && (near->station.point - place).norm() < half_span_of(*near->road) + 3) continue;
    if (placer.place(tower, {0.8})) return;
  }
}

}  // namespace

void place_towers(PropSite& site) {
  if (site.request.source == CitySource::imported) return;
  PropPlacer placer(site);
  const double across = site.world.city.size.maxCoeff();
  for (int line = 0; line < (across > 6000 ? 2 : 1); ++line) string_best_pylons(placer, line);
  for (const Building& building : site.world.city.buildings) {
    Random random = site.random_for("tower", building.id);
    const KerbFront frontage = frontage_of(building);
    const bool works = building.use == "warehouse";
    const double draw = random.uniform();
    Prop tower{.variant = random.chance(0.5) ? 1U : 0U};
    if (works && draw < 0.07) {
      tower.model = "chimney";
      tower.height = random.uniform(26, 55);
    } else if (draw > (works ? 0.96 : 0.9992)) {
      tower.model = "mast";
      tower.height = tower.variant == 0 ? random.uniform(34, 55) : random.uniform(22, 30);
    } else if (frontage == KerbFront::town && building.body.height < 55 && draw < 0.008) {
      tower = {.model = "crane", .height = building.body.height + random.uniform(20, 30)};
      tower.color = random.pick(std::array{rgb(0xe0ac1c), rgb(0xe0ac1c), rgb(0xb8362a)});
    } else {
      continue;
    }
    place_tower_by(placer, building, std::move(tower), random);
  }
  std::move(placer).hand_over(site);
}

void place_pole_lines(PropSite& site) {
  PropPlacer placer(site);
  for (const Road& road : site.world.city.roads) string_poles_along(placer, road);
  std::move(placer).hand_over(site);
}

}  // namespace spokecity
