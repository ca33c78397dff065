#include "sim/traffic/signals.h"

#include <algorithm>
#include <map>

namespace spokecity {
namespace {

/// Each green and each red lets traffic go for at least this long, however short it is.
constexpr double least_signal_window = 1;

/// A signal stands at most this many metres beyond the pavement of the street that it governs.
constexpr double furthest_signal = 2;

double seconds_since_green(const SignalTiming& signal, double time) {
  return time - signal.start - signal.cycle * std::floor((time - signal.start) / signal.cycle);
}

struct SignalledApproach {
  const Prop* signal = nullptr;
  double to_junction = 0;
};

/// By street, and the end that the traffic is heading for.
using SignalledApproaches = std::map<std::pair<std::size_t, int>, SignalledApproach>;

/// Each signal governs the nearest street that it faces along. Of several for one approach, the
/// one nearest the junction counts.
SignalledApproaches find_signalled_approaches(const StreetScene& scene) {
  const StreetNetwork& network = scene.network();
  BoxIndex index;
  for (const std::size_t street : scene.streets()) {
    index.add(grown(bounds_of(network.streets[street].points),
                    half_span_of(scene.road_of(street)) + furthest_signal));
  }
  SignalledApproaches approaches;
  const Terrain& terrain = scene.world().terrain;
  for (const Prop& prop : scene.world().city.props) {
    if (!prop.timing || prop.points.empty()) continue;
    const Vec2& place = prop.points.front();
    double least_gap = std::numeric_limits<double>::infinity();
    std::pair<std::size_t, int> best;
    double to_junction = 0;
    for (const std::size_t found : index.find(Box2(place))) {
      const std::size_t number = scene.streets()[found];
      const Street& street = network.streets[number];
      const Road& road = scene.road_of(number);
      double behind = 0;
      for (std::size_t i = 1; i < street.points.size() && road.type != RoadType::path; ++i) {
        const Vec2 step = street.points[i] - street.points[i - 1];
        const double fraction = nearest_fraction(place, street.points[i - 1], street.points[i]);
        const double along = behind + fraction * step.norm();
        behind += step.norm();
        const double gap = (street.points[i - 1] + fraction * step - place).norm() - road.width / 2;
        const double facing = rotation_vector(prop.rotation).dot(step.normalized());
        if (gap >= std::min(least_gap, road.pavement + furthest_signal) ||
            std::abs(facing) < std::sqrt(0.5) || along < 0.01 || along > street.length - 0.01) {
          continue;
        }
        const double level = elevation_along(road, terrain, street.start + along);
        if (std::abs(terrain.height_at(place) + prop.lift - level) > 4) continue;
        least_gap = gap;
        best = {number, facing > 0 ? 0 : 1};
        to_junction = facing > 0 ? along : street.length - along;
      }
    }
    if (std::isinf(least_gap)) continue;
    SignalledApproach& known = approaches[best];
    if (known.signal == nullptr || to_junction < known.to_junction) known = {&prop, to_junction};
  }
  return approaches;
}

/// The stop line runs across the lane at the signal.
void set_signal_gates(const WayMap& map, WayLink& lane, const Prop& signal) {
  const auto cells = map.cells_of(lane);
  const Vec2& place = signal.points.front();
  const auto nearest = std::ranges::min_element(
      cells, {}, [&](const WayCell& cell) { return (cell.center - place).squaredNorm(); });
  const double length = nearest->length;
  const double line = (static_cast<double>(nearest - cells.begin()) + 0.5) * length +
                      nearest->axis.dot(place - nearest->center);
  lane.signal = signal.timing;
  for (const Mover mover : vehicle_movers) {
    const double before = std::floor((line - mover_sizes[mover].half_length - 0.1) / length);
    lane.gate[mover] = lane.cells.first +
                       static_cast<std::uint32_t>(std::clamp(before, 0.0, lane.cells.size() - 1.0));
  }
}

}  // namespace

void attach_signals(WayMap& map, const StreetScene& scene) {
  if (scene.world().city.props.empty()) return;
  const SignalledApproaches approaches = find_signalled_approaches(scene);
  BoxIndex crossings(16);
  std::vector<SignalTiming> timings;
  for (const auto& [arm, approach] : approaches) {
    const StreetEnd& end = scene.network().streets[arm.first].ends[arm.second];
    if (!end.crossing || approach.to_junction > end.setback + 20) continue;
    const Polyline outward = scene.network().outward({arm.first, arm.second});
    crossings.add(grown(Box2(station_at(outward, end.setback + crossing_length / 2).point), 1));
    timings.push_back(approach.signal->timing.value_or(SignalTiming{}));
  }
  for (WayLink& link : map.links) {
    if (link.ahead) {
      const auto found = approaches.find({link.ahead->street, link.ahead->end});
      if (found != approaches.end()) set_signal_gates(map, link, *found->second.signal);
      continue;
    }
    for (const WayCell& cell : map.cells_of(link)) {
      if (!cell.on_road) continue;
      for (const std::size_t found : crossings.find(Box2(cell.center)))
        link.signal = timings[found];
    }
    if (!link.signal) continue;
    // People wait for a light on the pavement, even where no vehicle comes near the kerb.
    for (WayCell& cell : std::span(map.cells).subspan(link.cells.first, link.cells.size())) {
      cell.exposed =
          cell.on_road || scene.on_carriageway(cell.center + cell.axis * (cell.length / 2), 0.1);
    }
  }
}

bool lets_vehicle_go(const SignalTiming& signal, double time, double seconds) {
  const double last = std::min(signal.green, signal.green + SignalTiming::amber - seconds);
  return seconds_since_green(signal, time) < std::max(last, least_signal_window);
}

bool lets_walker_go(const SignalTiming& signal, double time, double seconds) {
  const double red = signal.cycle - signal.green - SignalTiming::amber;
  if (red < least_signal_window) return true;
  const double since_red = seconds_since_green(signal, time) - signal.green - SignalTiming::amber;
  return since_red >= 0 && since_red < std::max(red - seconds, least_signal_window);
}

}  // namespace spokecity
