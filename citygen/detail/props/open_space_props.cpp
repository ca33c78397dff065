#include <algorithm>

#include "citygen/detail/props/prop_stages.h"
#include "citygen/geometry/ground_frame.h"
#include "world/geometry/longest_edge.h"

namespace spokecity {
namespace {

/// The car-park texture, in metres: it repeats across a row of bays, an aisle and another row.
constexpr double bay_width = 2.5;
constexpr double bay_length = 5;
constexpr double bay_rows_apart = 16;

/// No more of a flat building is furnished, in metres from its middle.
constexpr double open_space_reach = 240;

class OpenSpace {
 public:
  OpenSpace(PropPlacer& placer, const FlatBuilding& flat)
      : placer_(placer),
        flat_(flat),
        outline_(outline_of(flat.footprint)),
        middle_(bounds_of(outline_).center()),
        random_(placer.site.random_for("open space", flat.id)) {}

  void furnish() {
    const std::string_view texture = texture_of(flat_);
    if (texture == "car-park") fill_car_park(outline_);
    if (texture == "yard") furnish_yard();
    if (texture == "plaza" && area_of(outline_) > 600) furnish_square();
    if (texture.starts_with("field-")) bound_field();
  }

 private:
  bool shows_at(const Vec2& point) const {
    return (point - middle_).norm() < open_space_reach && placer_.site.flat_at(point) == &flat_;
  }

  Vec2 draw_point() {
    const Box2 box = bounds_of(outline_).intersection(grown(Box2(middle_), open_space_reach));
    const double east = random_.uniform(box.min().x(), box.max().x());
    return {east, random_.uniform(box.min().y(), box.max().y())};
  }

  /// How many times to try something that is wanted once in so many square metres.
  int tries_for(double area_each) {
    return static_cast<int>(std::min(area_of(outline_), 2e5) / area_each + random_.uniform());
  }

  /// In the painted bays, which start from the longest edge. It is fuller towards one end.
  void fill_car_park(const Polygon& lot) {
    const Station edge = longest_edge_of(lot.outer);
    const GroundFrame frame{edge.point, edge.direction};
    const Box2 box = bounds_of(frame.to_local(lot.outer))
                         .intersection(grown(Box2(frame.to_local({middle_})[0]), open_space_reach));
    if (box.isEmpty()) return;
    const double fullness = random_.uniform(0.55, 0.9);
    const double lean = random_.uniform(-0.4, 0.4);
    const auto first_bay = static_cast<int>(std::floor(box.min().x() / bay_width));
    const auto first_row = 2 * static_cast<int>(std::floor(box.min().y() / bay_rows_apart));
    for (int row = first_row; row * bay_rows_apart / 2 < box.max().y(); ++row) {
      // Even rows have their heads at the lower y, and odd rows at the higher.
      const double inward = row % 2 == 0 ? -1 : 1;
      const double head = (row + (row & 1)) * bay_rows_apart / 2;
      for (int bay = first_bay; bay * bay_width < box.max().x(); ++bay) {
        const Vec2 middle((bay + 0.5) * bay_width, head - inward * bay_length / 2);
        const Vec2 half(bay_width / 2 - 0.1, bay_length / 2 - 0.1);
        const auto is_inside = [&](const Vec2& corner) { return contains(lot, corner); };
        if (!std::ranges::all_of(frame.to_world(corners_of(Box2(middle - half, middle + half))),
                                 is_inside) ||
            !shows_at(frame.to_world(middle))) {
          continue;
        }
        if (row % 4 == 2 && bay % 10 == 4) {
          placer_.place(standing_prop("lamp", frame.to_world(Vec2(bay * bay_width, head)),
                                      left_of(frame.along), 2));
        }
        const double along = (middle.x() - box.center().x()) / box.sizes().x();
        if (random_.chance(fullness + lean * along)) park_in_bay(frame, middle, inward);
      }
    }
  }

  void park_in_bay(const GroundFrame& frame, Vec2 middle, double inward) {
    middle.x() += random_.uniform(-0.14, 0.14);
    middle.y() += inward * random_.uniform(-0.3, 0.1);
    const double askew = random_.uniform(-0.04, 0.04);
    const Vec2 facing =
        turned_by(inward * left_of(frame.along), askew + (random_.chance(0.3) ? pi : 0));
    const TargetKind kind = random_.chance(0.09) ? TargetKind::van : TargetKind::car;
    placer_.place(parked_vehicle(kind, frame.to_world(middle), facing, random_), {0.05});
  }

  /// Paints the largest of a few car parks that fits round a point, and fills it.
  void add_yard_car_park(const GroundFrame& frame) {
    for (const Vec2& size :
         {Vec2(35, 16), Vec2(22.5, 16), Vec2(25, 10.5), Vec2(17.5, 10.5), Vec2(12.5, 10.5)}) {
      const Rectangle lot = frame.rectangle(Box2(-size / 2, size / 2));
      const Ring ring = corners_of(lot);
      const GroundQuad quad{ring[0], ring[1], ring[2], ring[3]};
      if (!std::ranges::all_of(ring, [&](const Vec2& corner) { return shows_at(corner); }) ||
          !placer_.is_free(quad, 2, 0.5)) {
        continue;
      }
      placer_.pave({0, flat_.neighborhood, lot, "car-park"});
      fill_car_park({ring});
      return placer_.reserve(quad);
    }
  }

  void add_works_prop(const Vec2& place, const Vec2& along) {
    const double draw = random_.uniform();
    const Vec2 facing = turned_by(along, random_.uniform(-0.05, 0.05));
    const int count = random_.integer(1, 3);
    for (int i = 0; i < count; ++i) {
      const Vec2 beside = place + 3.2 * i * left_of(along);
      Prop prop =
          parked_vehicle(draw < 0.4 ? TargetKind::truck : TargetKind::van, beside, facing, random_);
      if (draw > 0.55) {
        prop = standing_prop(draw > 0.9 ? "skip" : "container", beside, facing, draw < 0.7 ? 1 : 0);
        prop.color = random_.pick(
            std::array{rgb(0x9c4a32), rgb(0x2d5688), rgb(0x3d6650), rgb(0xb9b9b2), rgb(0xc98f24)});
      }
      if (shows_at(beside)) placer_.place(std::move(prop), {0.3});
    }
  }

  void furnish_yard() {
    const int tries = tries_for(90);
    for (int i = 0; i < tries; ++i) {
      const Vec2 place = draw_point();
      const Building* building = placer_.site.nearest_building(place, 30);
      if (building == nullptr || !shows_at(place)) continue;
      const Vec2 along = longest_edge_of(outline_of(building->body.footprint).outer).direction;
      const bool works = frontage_of(*building) == KerbFront::works;
      if (2 * i < tries) {
        if (!works || i % 3 == 0) add_yard_car_park({place, along});
      } else if (works) {
        add_works_prop(place, along);
        add_works_prop(draw_point(), left_of(along));
      } else if (i % 9 == 0) {
        placer_.place(standing_prop(i % 2 == 0 ? "bin" : "skip", place, along, i % 2 == 0 ? 2 : 0));
      }
    }
  }

  /// Only near the edge, in small groups with wide gaps, so that people can cross it.
  void furnish_square() {
    const Polyline edge = closed_line(outline_.outer);
    const double length = length_of(edge);
    for (double distance = random_.uniform(0, 20); distance < length;) {
      const Station station = station_at(edge, distance);
      distance += random_.uniform(22, 55);
      const auto near = placer_.site.nearest_road(station.point, 16);
      // A generated square reaches under its streets, to their centre lines.
      const double street =
          near ? half_span_of(*near->road) - (near->station.point - station.point).norm() : 0;
      const Vec2 inward = left_of(station.direction);
      const Vec2 place = station.point + (std::max(street, 0.0) + 3.5) * inward;
      if (!shows_at(place) || placer_.site.nearest_building(place, 4) != nullptr) continue;
      add_square_group(place, inward);
    }
  }

  void add_square_group(const Vec2& place, const Vec2& inward) {
    const double draw = random_.uniform();
    const Color canvas =
        random_.pick(std::array{rgb(0xe6dfcc), rgb(0xe6dfcc), rgb(0x9c2f2a), rgb(0x2f5a48)});
    for (int i = 0; i < (draw < 0.45 ? 4 : 2); ++i) {
      Prop prop = standing_prop("bench", place + 3.6 * i * left_of(inward), inward);
      if (draw < 0.2) {
        prop.model = "parasol";
        prop.variant = draw < 0.1 ? 1 : 0;
        prop.color = canvas;
      } else if (draw < 0.45) {
        const Vec2 facing = turned_by(inward, random_.uniform(-0.1, 0.1));
        prop =
            parked_vehicle(TargetKind::bicycle, place + 0.9 * i * left_of(inward), facing, random_);
      } else if (draw < 0.75 && i == 1) {
        prop.model = "lamp";
        prop.variant = 1;
      }
      if (shows_at(prop.points[0])) placer_.place(std::move(prop), {0.05});
    }
  }

  void bound_field() {
    for_each_edge(outline_.outer, [&](const Vec2& a, const Vec2& b) {
      if (!random_.chance(0.2) || (b - a).norm() < 20) return;
      if (std::max((a - middle_).norm(), (b - middle_).norm()) > open_space_reach) return;
      const bool hedge = random_.chance(0.7);
      place_run(placer_, {.model = hedge ? "hedge" : "fence", .variant = hedge ? 1U : 3U}, {a, b});
    });
  }

  PropPlacer& placer_;
  const FlatBuilding& flat_;
  Polygon outline_;
  Vec2 middle_;
  Random random_;
};

}  // namespace

void place_open_space_props(PropSite& site) {
  const std::vector<FlatBuilding>& flats = site.world.city.flat_buildings;
  std::vector<Vec2> places;
  places.reserve(flats.size());
  for (const FlatBuilding& flat : flats) {
    places.emplace_back(bounds_of(outline_of(flat.footprint)).center());
  }
  furnish_places(site, places,
                 [&](PropPlacer& placer, std::size_t i) { OpenSpace(placer, flats[i]).furnish(); });
}

}  // namespace spokecity
