#include "planner/benchmark/reference/visibility_search.h"

#include <queue>
#include <unordered_set>

namespace spokecity {
namespace {

/// The graph is never built. A shortest way leaves a corner between the directions of its two
/// edges, so each corner that is reached casts that narrow beam, which advances a slab at a time,
/// in A*'s own order, and is split and ended by what it meets.
class WaySearch {
 public:
  WaySearch(GrownFootprints& footprints, const Vec2& start, const Vec2& goal, double altitude)
      : footprints_(footprints), goal_(goal), altitude_(altitude), reached_{{start}} {
    cast(0, 2 * pi);
  }

  bool ended() const { return found_ || open_.empty(); }

  double at_least() const {
    if (found_) return reached_.back().length;
    return open_.empty() ? std::numeric_limits<double>::infinity() : open_.top().at_least;
  }

  Polyline line() const {
    if (!found_) return {};
    Polyline line;
    for (int i = std::ssize(reached_) - 1; i >= 0; i = reached_[i].previous) {
      line.push_back(reached_[i].place);
    }
    std::ranges::reverse(line);
    return line;
  }

  void step() {
    const Step next = open_.top();
    open_.pop();
    if (const Beam* beam = std::get_if<Beam>(&next.what)) {
      advance(next.from, *beam);
    } else {
      reach(next.from, std::get<Corner>(next.what));
    }
  }

 private:
  /// Footprints of one building share edges and corners but for rounding. A needless offer does no
  /// harm and a missed one does, so beams are wider by a `hair` (radians), nothing within
  /// `least_depth` casts a shadow, and an edge seen `end_on` gives both its corners (metres).
  static constexpr double hair = 1e-4;
  static constexpr double least_depth = 0.01;
  static constexpr double end_on = 1e-6;

  struct Reached {
    Vec2 place;
    double length = 0;
    int previous = -1;
  };

  /// One that is passed with its footprint on the left or the right. The goal has none.
  struct Corner {
    const GrownFootprint* footprint = nullptr;
    std::uint32_t index = 0;
    bool on_left = false;

    std::uint64_t key() const {
      return std::uint64_t{footprint->number} << 32 | index << 1 | (on_left ? 1 : 0);
    }
  };

  /// The rays from `low` to `high` metres left for each metre along the axis, from a depth on.
  struct Beam {
    Vec2 axis;
    double low = 0;
    double high = 0;
    double depth = 0;

    Vec2 local(const Vec2& offset) const { return {axis.dot(offset), cross(axis, offset)}; }
    Vec2 ray(double slope) const { return axis + slope * left_of(axis); }
  };

  struct Step {
    double at_least = 0;
    int from = 0;
    std::variant<Corner, Beam> what;

    bool operator<(const Step& other) const { return at_least > other.at_least; }
  };

  Vec2 place_of(const Corner& corner) const {
    return corner.footprint != nullptr ? corner.footprint->corners[corner.index] : goal_;
  }

  /// From the newest place, over `turn` radians counter-clockwise from a rotation.
  void cast(double rotation, double turn) {
    const int parts = 1 + static_cast<int>(turn / (pi / 4));
    const double half = turn / parts / 2;
    const double slope = std::tan(half) + hair;
    for (int part = 0; part < parts; ++part) {
      push(std::ssize(reached_) - 1,
           {rotation_vector(rotation + (2 * part + 1) * half), -slope, slope});
    }
  }

  void push(int from, const Beam& beam) {
    const Vec2 goal = beam.local(goal_ - reached_[from].place);
    const auto left_after = [&](const Vec2& direction) {
      return (goal - beam.depth * direction.normalized()).norm();
    };
    const bool aimed = goal.y() > beam.low * goal.x() && goal.y() < beam.high * goal.x();
    const double left =
        aimed ? left_after(goal) : std::min(left_after({1, beam.low}), left_after({1, beam.high}));
    open_.push({reached_[from].length + beam.depth + left, from, beam});
  }

  void reach(int from, const Corner& corner) {
    const Reached origin = reached_[from];
    const Vec2 place = place_of(corner);
    if (corner.footprint != nullptr && closed_.contains(corner.key())) return;
    if (footprints_.block(origin.place, place, altitude_)) return;
    reached_.push_back({place, origin.length + (place - origin.place).norm(), from});
    found_ = corner.footprint == nullptr;
    if (found_) return;
    closed_.insert(corner.key());
    const std::vector<Vec2>& normals = corner.footprint->normals;
    const Vec2& before = normals[(corner.index + normals.size() - 1) % normals.size()];
    const Vec2& after = normals[corner.index];
    cast(rotation_of(before) + (corner.on_left ? pi : -pi) / 2,
         std::abs(std::atan2(cross(before, after), before.dot(after))));
  }

  void advance(int from, const Beam& beam) {
    const Vec2 origin = reached_[from].place;
    const double end = beam.depth + std::max(footprints_.cell_size(), beam.depth / 8);
    Box2 slab;
    for (const double depth : {beam.depth, end}) {
      for (const double slope : {beam.low, beam.high})
        slab.extend(origin + depth * beam.ray(slope));
    }
    if (!slab.intersects(footprints_.area())) return;
    shadows_.clear();
    offer(from, beam, end, {});
    footprints_.for_each_near(slab, altitude_, [&](const GrownFootprint& footprint) {
      look_at(from, beam, end, footprint);
    });
    std::ranges::sort(shadows_);
    shadows_.emplace_back(beam.high, beam.high);
    double lit = beam.low;
    for (const auto& [low, high] : shadows_) {
      if (low > lit + 1e-10) push(from, {beam.axis, lit, low, end});
      lit = std::max(lit, high);
    }
  }

  /// Offers the footprint's two tangent corners, and notes what its near side hides beyond `end`.
  void look_at(int from, const Beam& beam, double end, const GrownFootprint& footprint) {
    const Vec2 origin = reached_[from].place;
    const Vec2 center = beam.local(footprint.center - origin);
    const double margin = 1.1 * footprint.radius;  // No ray is over 23 degrees from the axis.
    if (center.x() + margin < beam.depth || center.x() - margin > end ||
        center.y() - beam.high * center.x() > margin ||
        beam.low * center.x() - center.y() > margin) {
      return;
    }
    const Ring& corners = footprint.corners;
    const auto distance_before = [&](std::size_t edge) {
      return footprint.normals[edge].dot(origin - corners[edge]);
    };
    double last = distance_before(corners.size() - 1);
    for (std::uint32_t i = 0; i < corners.size(); ++i) {
      const double distance = distance_before(i);
      if ((last > end_on) != (distance > end_on) || (last > -end_on) != (distance > -end_on)) {
        offer(from, beam, end, {&footprint, i, last > distance});
      }
      last = distance;
      if (distance <= end_on) continue;
      const Vec2 a = beam.local(corners[i] - origin);
      const Vec2 along = beam.local(corners[(i + 1) % corners.size()] - corners[i]);
      Stretch seen;
      seen.keep_within(a.x(), along.x(), least_depth, end);
      seen.keep_within(a.y() - beam.low * a.x(), along.y() - beam.low * along.x(), 0, 1e12);
      seen.keep_within(beam.high * a.x() - a.y(), beam.high * along.x() - along.y(), 0, 1e12);
      if (seen.empty()) continue;
      const auto slope_at = [&](double fraction) {
        const Vec2 point = a + fraction * along;
        return point.y() / point.x();
      };
      // The near side of a counter-clockwise ring runs from left to right.
      shadows_.emplace_back(slope_at(seen.to), slope_at(seen.from));
    }
  }

  /// Queues a corner that lies in the slab. Whether it can be seen is asked when its turn comes.
  void offer(int from, const Beam& beam, double end, const Corner& corner) {
    const Vec2 place = place_of(corner);
    const Vec2 at = beam.local(place - reached_[from].place);
    if (at.x() < beam.depth || at.x() >= end || at.y() < (beam.low - hair) * at.x() ||
        at.y() > (beam.high + hair) * at.x()) {
      return;
    }
    if (corner.footprint != nullptr &&
        (!footprints_.area().contains(place) || closed_.contains(corner.key()))) {
      return;
    }
    open_.push({reached_[from].length + at.norm() + (goal_ - place).norm(), from, corner});
  }

  GrownFootprints& footprints_;
  Vec2 goal_;
  double altitude_;
  std::vector<Reached> reached_;
  std::priority_queue<Step> open_;
  std::unordered_set<std::uint64_t> closed_;
  std::vector<std::pair<double, double>> shadows_;
  bool found_ = false;
};

}  // namespace

WayInPlan shortest_way_in_plan(GrownFootprints& footprints, const Vec2& start, const Vec2& goal,
                               const WayLimits& limits) {
  if (!footprints.block(start, goal, limits.altitude)) {
    return {(goal - start).norm(), {start, goal}};
  }
  // From both ends, since one that is shut in is soon found to be, and only from its own side.
  std::array searches{WaySearch(footprints, start, goal, limits.altitude),
                      WaySearch(footprints, goal, start, limits.altitude)};
  for (int step = 0; step < limits.steps; ++step) {
    WaySearch& search = searches[step % 2];
    search.step();
    if (!search.ended() && search.at_least() < limits.longest) continue;
    WayInPlan way{search.at_least(), search.line()};
    if (step % 2 == 1) std::ranges::reverse(way.line);
    return way;
  }
  return {std::max(searches[0].at_least(), searches[1].at_least())};
}

}  // namespace spokecity
