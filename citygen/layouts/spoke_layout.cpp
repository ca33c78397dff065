#include <algorithm>
#include <utility>

#include "citygen/geometry/convex_rings.h"
#include "citygen/geometry/ground_frame.h"
#include "citygen/layouts/layout.h"
#include "citygen/streets/road_classes.h"
#include "world/base/random.h"
#include "world/geometry/millimetres.h"

namespace spokecity {
namespace {

/// Spoke angles sampled as in Call's report, in radians, counter-clockwise, but never within 30
/// degrees of the first.
std::vector<double> spoke_rotations(std::uint64_t seed) {
  Random random(seed, "spokes");
  std::vector<double> angles{random.uniform(-180, -90)};
  for (bool last = false; !last;) {
    const double previous = angles.back();
    const double greatest = std::min({previous + 120, 180.0, angles.front() + 330});
    if (previous + 30 > greatest) break;
    angles.push_back(random.uniform(previous + 30, greatest));
    last = previous + 120 > 180;
  }
  for (double& angle : angles) angle = radians(std::round(angle * 1000) / 1000);
  return angles;
}

/// The part of a box between two spokes, from the centre along the first.
Ring wedge_of(const Box2& box, double first, double second) {
  const Vec2 center = box.center();
  Ring ring = clip_left_of(corners_of(box), center, rotation_vector(first));
  ring = rounded_polygon({clip_left_of(ring, center, -rotation_vector(second))}).outer;
  const auto from_center = [&](const Vec2& point) { return (point - center).norm(); };
  std::ranges::rotate(ring, std::ranges::min_element(ring, {}, from_center));
  return ring;
}

Polyline ring_road_line(const Box2& rim, double share) {
  const Vec2 radii = share * rim.sizes() / 2;
  // Chords stray about 0.4 m from the ellipse.
  const int count = std::max(static_cast<int>(3.5 * std::sqrt(radii.maxCoeff())), 24);
  Ring ring;
  ring.reserve(count + 1);
  for (int i = 0; i < count; ++i) {
    ring.emplace_back(rim.center() + radii.cwiseProduct(rotation_vector(2 * pi * i / count)));
  }
  return closed_line(std::move(ring));
}

/// Streets along and across a neighborhood's first spoke. In the varied style every other cross
/// street is left out among the houses, which makes their blocks long.
void add_street_grid(std::vector<Road>& roads, const Ring& wedge, double rotation, Id neighborhood,
                     const CityOptions& options) {
  const GroundFrame frame{options.center, rotation_vector(rotation)};
  const Box2 reach = bounds_of(frame.to_local(wedge));
  const double pitch = options.street_pitch();
  const double first_row = pitch + half_span_of(road_of_class(RoadClass::main, {})) -
                           half_span_of(road_of_class(RoadClass::minor, {}));
  const auto add = [&](Polyline line) {
    if (line.empty()) return;
    roads.push_back(road_of_class(RoadClass::minor, std::move(line)));
    roads.back().neighborhood = neighborhood;
  };
  for (int row = 0; first_row + row * pitch < reach.max().y(); ++row) {
    add(chord_through(wedge, frame.to_world(Vec2(0, first_row + row * pitch)), frame.along));
  }
  const Skyline skyline = options.skyline();
  const Vec2 across = left_of(frame.along);
  for (int column = static_cast<int>(reach.min().x() / pitch) - 1; column * pitch < reach.max().x();
       ++column) {
    // Half a block along, so that no cross street runs into the junction of the spokes.
    const Vec2 foot = frame.to_world(Vec2((column + 0.5) * pitch, 0));
    const Polyline line = chord_through(wedge, foot, across);
    if (line.empty() || options.style == CityStyle::classic || column % 2 == 0) {
      add(line);
      continue;
    }
    const double start = (line[0] - foot).dot(across);
    const double end = (line[1] - foot).dot(across);
    Polyline run;
    for (int row = 0; first_row + (row - 1) * pitch < end; ++row) {
      const double from = std::max(row == 0 ? 0 : first_row + (row - 1) * pitch, start);
      const double to = std::min(first_row + row * pitch, end);
      if (to - from < 1) continue;
      if (zone_under(skyline, foot + (from + to) / 2 * across, options.seed).use ==
          LandUse::suburb) {
        add(std::exchange(run, {}));
      } else {
        run = {run.empty() ? Vec2(foot + from * across) : run[0], foot + to * across};
      }
    }
    add(run);
  }
}

}  // namespace

StreetSketch lay_spokes(World& world, const CityOptions& options) {
  const Box2 rim = rim_of(options.bounds());
  const std::vector<double> rotations = spoke_rotations(options.seed);
  const bool classic = options.style == CityStyle::classic;
  StreetSketch sketch;
  for (const double rotation : rotations) {
    const Polyline line = chord_through(corners_of(rim), options.center, rotation_vector(rotation));
    sketch.roads.push_back(road_of_class(RoadClass::main, {options.center, line.at(1)}));
  }
  sketch.roads.push_back(road_of_class(RoadClass::main, closed_line(corners_of(rim))));
  for (int ring = 1; ring <= options.rings && !classic; ++ring) {
    const double share = (ring + 0.15) / (options.rings + 1.0);
    sketch.roads.push_back(road_of_class(RoadClass::main, ring_road_line(rim, share)));
  }
  sketch.tidy = {.trunk_roads = sketch.roads.size(), .thin_out = !classic};

  for (std::size_t i = 0; i < rotations.size(); ++i) {
    const double next = rotations[(i + 1) % rotations.size()];
    const auto id = static_cast<Id>(i + 1);
    world.city.neighborhoods.push_back(
        {id, "", "", {wedge_of(options.bounds(), rotations[i], next)}});
    add_street_grid(sketch.roads, wedge_of(rim, rotations[i], next), rotations[i], id, options);
  }

  sketch.zoning = [rotations, skyline = options.skyline(), classic,
                   seed = options.seed](const Vec2& point) {
    Zone zone = zone_under(skyline, point, seed);
    const auto after =
        std::ranges::upper_bound(rotations, rotation_of(point - skyline.bounds().center()));
    if (classic) zone.grid_rotation = after == rotations.begin() ? rotations.back() : *(after - 1);
    return zone;
  };
  return sketch;
}

}  // namespace spokecity
