#include <algorithm>

#include "citygen/detail/props/prop_stages.h"
#include "citygen/geometry/ground_frame.h"
#include "world/props/prop_shapes.h"

// A city does not keep its lots, so a house's garden is found again from its road and from the
// buildings round it.
namespace spokecity {
namespace {

/// A house in axes whose x runs along its road's centre line, and whose y leads to the house.
struct HousePlot {
  const Building* building = nullptr;
  const Road* road = nullptr;
  GroundFrame frame;
  Box2 house;

  GroundQuad quad(const Box2& box) const {
    const Ring ring = frame.to_world(corners_of(box));
    return {ring[0], ring[1], ring[2], ring[3]};
  }
};

/// Calls `furnish(placer, plot)` for each house, terraced or not, that stands by a road.
template <typename Furnish>
void furnish_house_plots(PropSite& site, Furnish furnish) {
  std::vector<const Building*> houses;
  std::vector<Vec2> places;
  for (const Building& building : site.world.city.buildings) {
    const KerbFront frontage = frontage_of(building);
    if (frontage != KerbFront::houses && frontage != KerbFront::terraces) continue;
    houses.push_back(&building);
    places.emplace_back(bounds_of(outline_of(building.body.footprint)).center());
  }
  furnish_places(site, places, [&](PropPlacer& placer, std::size_t i) {
    auto near = site.nearest_road(places[i], 24);
    if (!near) near = site.nearest_road(places[i], 45);
    if (!near) return;
    GroundFrame frame{near->station.point, near->station.direction};
    if (cross(frame.along, places[i] - frame.origin) < 0) frame.along = -frame.along;
    const Box2 house = bounds_of(frame.to_local(outline_of(houses[i]->body.footprint).outer));
    furnish(placer, HousePlot{houses[i], near->road, frame, house});
  });
}

void furnish_drive(PropPlacer& placer, const HousePlot& plot, const Box2& drive, Random& random) {
  const Id neighborhood = plot.building->neighborhood;
  const auto place = [&](Prop prop) {
    prop.neighborhood = neighborhood;
    return placer.place(std::move(prop));
  };
  const Vec2 inward = left_of(plot.frame.along);
  double back = drive.max().y();
  if (drive.sizes().y() > 7 && random.chance(0.15)) {
    Prop bin = standing_prop("bin", plot.frame.to_world(Vec2(drive.min().x() + 0.6, back - 0.6)),
                             -inward, 1);
    bin.color = random.pick(std::array{rgb(0x2f4a38), rgb(0x33363a), rgb(0x264a86)});
    if (place(std::move(bin))) back -= 1.2;
  }
  for (double share = 0.72; back - 5 > drive.min().y() && random.chance(share); share = 0.3) {
    back -= random.uniform(0, std::min(1.6, back - 5 - drive.min().y()));
    const Vec2 middle(drive.center().x() + random.uniform(-0.2, 0.2), back - 2.55);
    const double askew = random.uniform(-0.05, 0.05);
    const Vec2 facing = turned_by(inward, askew + (random.chance(0.3) ? pi : 0));
    const TargetKind kind = random.chance(0.08) ? TargetKind::van : TargetKind::car;
    place(parked_vehicle(kind, plot.frame.to_world(middle), facing, random));
    back -= 5.4;
  }
  // It starts under the pavement, so that no grass shows between them on a bend.
  const Box2 paved(Vec2(drive.min().x(), drive.min().y() - 1), drive.max());
  constexpr Names<5> surfaces{"yard", "yard", "asphalt", "plaza", "path"};
  placer.pave({0, neighborhood, plot.frame.rectangle(paved), std::string(random.pick(surfaces))});
  placer.reserve(plot.quad({Vec2(drive.min().x(), 0), drive.max()}));
}

/// Beside the house if there is room, or else in front of it.
void lay_drive(PropPlacer& placer, const HousePlot& plot) {
  Random random = placer.site.random_for("drive", plot.building->id);
  if (frontage_of(*plot.building) != KerbFront::houses || !random.chance(0.85)) return;
  const double width = random.uniform(2.8, 3.3);
  const double start = half_span_of(*plot.road) + (plot.road->pavement < 2 ? 0.7 : 0.1);
  const double front = plot.house.min().y();
  const double deep = front + random.uniform(2.5, 6);
  const double west = plot.house.min().x();
  const double east = plot.house.max().x();
  // Each is the drive's west edge and its far end.
  std::array<Vec2, 4> choices{{{west - width - 0.2, deep},
                               {east + 0.2, deep},
                               {west, front - 0.2},
                               {east - width, front - 0.2}}};
  if (random.chance(0.5)) {
    std::swap(choices[0], choices[1]);
    std::swap(choices[2], choices[3]);
  }
  for (const Vec2& choice : choices) {
    const Box2 drive(Vec2(choice.x(), start), Vec2(choice.x() + width, choice.y()));
    const Box2 mouth(Vec2(choice.x(), plot.road->width / 2), Vec2(choice.x() + width, start));
    if (drive.sizes().y() < 5.05 || !placer.is_free(plot.quad(drive), 1.7, 0.1) ||
        !placer.has_no_solid(plot.quad(mouth), 2)) {
      continue;
    }
    const FlatBuilding* flat = placer.site.flat_at(plot.frame.to_world(Vec2(drive.center())));
    if (flat == nullptr || texture_of(*flat) != "car-park")
      furnish_drive(placer, plot, drive, random);
    return;
  }
}

/// How far the garden reaches from a point on the house's outline: halfway to the next building.
double garden_reach(const PropPlacer& placer, const HousePlot& plot, const Vec2& from,
                    const Vec2& way, double most) {
  constexpr double step = 2;
  for (int steps = 1; steps * step < 2 * most; ++steps) {
    const Vec2 point = plot.frame.to_world(Vec2(from + steps * step * way));
    const Building* other = placer.site.nearest_building(point, 1.4);
    if (other == nullptr || other == plot.building) continue;
    return (steps * step + distance_to(outline_of(other->body.footprint), point)) / 2;
  }
  return most;
}

Prop draw_boundary_run(bool front, Random& random) {
  Prop run{.model = "fence"};
  if (random.chance(front ? 0.55 : 0.35)) {
    run.model = "hedge";
    run.variant = !front && random.chance(0.5) ? 1 : 0;
    run.height = random.integer(front ? 9 : 15, front ? 17 : 23) / 10.0;
    run.color = random.pick(std::array{rgb(0x586e40), rgb(0x48603c), rgb(0x687a46), rgb(0x506644)});
  } else if (front) {
    run.variant = random.pick(std::array{1U, 1U, 4U, 4U, 2U});
    if (run.variant == 2) run.height = 1.2;
  } else {
    run.color = random.pick(std::array{rgb(0x7d6a57), rgb(0x5f5044), rgb(0x85807a), rgb(0x94826a)});
  }
  return run;
}

/// Its front, one side and its back: the other side is the neighbour's.
void enclose_garden(PropPlacer& placer, const HousePlot& plot) {
  Random random = placer.site.random_for("garden", plot.building->id);
  const Box2& house = plot.house;
  const bool terraced = frontage_of(*plot.building) == KerbFront::terraces;
  const auto side_reach = [&](double x, double way) {
    return terraced ? 0.2 : garden_reach(placer, plot, {x, house.center().y()}, {way, 0}, 6);
  };
  const double west = house.min().x() - side_reach(house.min().x(), -1) + 0.5;
  const double east = house.max().x() + side_reach(house.max().x(), 1);
  const double front = half_span_of(*plot.road) + (plot.road->pavement < 2 ? 1.6 : 0.55);
  const auto add = [&](bool is_front, const Polyline& line) {
    Prop run = draw_boundary_run(is_front, random);
    run.neighborhood = plot.building->neighborhood;
    place_run(placer, run, plot.frame.to_world(line));
  };
  if (house.min().y() > front + 1.5 && random.chance(0.4))
    add(true, {{west, front}, {east, front}});
  const double back =
      house.max().y() - 0.3 +
      garden_reach(placer, plot, {house.center().x(), house.max().y()}, {0, 1}, terraced ? 15 : 19);
  if (back < house.max().y() + 2) return;
  if (back > house.max().y() + 8 && random.chance(0.22)) {
    const Vec2 corner(random.chance(0.5) ? west + 2 : east - 2.2, back - 2.2);
    Prop shed = standing_prop("shed", plot.frame.to_world(corner), -left_of(plot.frame.along),
                              random.integer(0, 2));
    shed.neighborhood = plot.building->neighborhood;
    placer.place(std::move(shed));
  }
  // A fence that encloses nothing looks odd, so the gardens of a block are all enclosed or all
  // open.
  const FlatBuilding* block = placer.site.flat_at(plot.frame.to_world(Vec2(house.center())));
  Random custom = placer.site.random_for("enclosed", block != nullptr ? block->id : plot.road->id);
  if (!terraced && !custom.chance(0.7)) return;
  const double start = terraced ? house.max().y() + 0.3 : house.center().y();
  add(false, {{east, start}, {east, back}, {west - 0.3, back}});
}

}  // namespace

void place_run(PropPlacer& placer, const Prop& run, const Polyline& line) {
  const double half_width = shape_of(model_of(run), run.variant).half_width;
  const double height = height_of(run);
  std::vector<Polyline> stretches;
  // A segment without room is halved, down to a metre or so.
  const auto follow = [&](const auto& again, const Vec2& a, const Vec2& b) -> void {
    const double length = (b - a).norm();
    if (length < 0.7) return;
    const Vec2 beyond = (b - a) * (half_width / length);
    if (length > 40 ||
        !placer.is_free(quad_along(a - beyond, b + beyond, half_width), height, 0.06)) {
      const Vec2 middle = (a + b) / 2;
      again(again, a, middle);
      return again(again, middle, b);
    }
    if (stretches.empty() || stretches.back().back() != a) stretches.push_back({a});
    Polyline& points = stretches.back();
    if (points.size() > 1 && distance_to_segment(a, points[points.size() - 2], b) < 1e-6) {
      points.pop_back();
    }
    points.push_back(b);
  };
  for (std::size_t i = 1; i < line.size(); ++i) follow(follow, line[i - 1], line[i]);
  for (Polyline& points : stretches) {
    if (length_of(points) < 4.5) continue;
    for (Vec2& point : points) point = to_millimetre(point);
    Prop piece = run;
    piece.points = std::move(points);
    placer.place(std::move(piece), {0.03});
  }
}

void place_drives(PropSite& site) {
  furnish_house_plots(site, lay_drive);
}

void place_garden_boundaries(PropSite& site) {
  furnish_house_plots(site, enclose_garden);
}

}  // namespace spokecity
