#include "citygen/blocks/lots.h"

#include <algorithm>

#include "citygen/geometry/convex_rings.h"

namespace spokecity {
namespace {

/// In metres and square metres.
struct LotSizes {
  double narrowest;
  double widest;
  double shallowest;
  double deepest;
  double least_area;
};

/// For each use that has lots, in the enumeration's order.
constexpr std::array<LotSizes, 8> lot_sizes{{{28, 46, 40, 46, 170},
                                             {14, 28, 15, 29, 80},
                                             {7.5, 12, 15, 17, 55},
                                             {15, 21, 25, 30, 200},
                                             {24, 32, 32, 40, 350},
                                             {40, 70, 42, 55, 500},
                                             {48, 72, 40, 48, 600},
                                             {44, 60, 22, 26, 400}}};

/// Metres from a lot's frontage to its anchor: the point that is tested for being free land.
constexpr double lot_anchor_depth = 2.5;

/// The outer edge of the pavement along one gently curving run of streets.
struct StreetFront {
  Polyline points;
  double half_span = 0;
};

std::vector<StreetFront> frontages_of(const Block& block) {
  std::vector<StreetFront> runs;
  const auto continues = [](const StreetFront& run, const Vec2& a, const Vec2& b,
                            double half_span) {
    const Vec2 before = run.points.back() - run.points[run.points.size() - 2];
    return run.half_span == half_span && run.points.back() == a &&
           before.normalized().dot((b - a).normalized()) > std::cos(radians(20));
  };
  for (const BlockSide& side : block.sides) {
    const double half_span = half_span_of(*side.road);
    for (std::size_t i = 1; i < side.points.size(); ++i) {
      const Vec2& start = side.points[i - 1];
      if (runs.empty() || !continues(runs.back(), start, side.points[i], half_span)) {
        runs.push_back({{start}, half_span});
      }
      runs.back().points.push_back(side.points[i]);
    }
  }
  for (StreetFront& run : runs) run.points = offset_line(run.points, run.half_span);
  // Sort opposite sides of the block together, so that one such pair gets all the corner lots.
  std::ranges::stable_sort(runs, std::greater(), [](const StreetFront& run) {
    const Vec2 way = (run.points.back() - run.points.front()).normalized();
    return std::round(length_of(run.points)) * run.half_span + std::abs(way.x());
  });
  return runs;
}

class LotCutter {
 public:
  LotCutter(std::optional<LandUse> use, const Site& site, Random& random)
      : use_(use), site_(site), random_(random) {}

  void cut_along(const StreetFront& frontage) {
    const Polyline& front = frontage.points;
    constexpr double step = 2;
    const int steps = static_cast<int>(length_of(front) / step);
    depth_share_ = random_.uniform();
    int first_free = 0;
    for (int i = 0; i <= steps + 1; ++i) {
      if (i <= steps && is_on_offer(frontage, i * step)) continue;
      if (i - first_free >= 3) cut_stretch(front, first_free * step, (i - 1) * step);
      first_free = i + 1;
    }
  }

  std::vector<Lot> lots;

 private:
  static Vec2 anchor_at(const Polyline& front, double distance) {
    const Station station = station_at(front, distance);
    return station.point + lot_anchor_depth * left_of(station.direction);
  }

  static bool strays_from_chord(const Polyline& front, double start, double end) {
    const Vec2 chord_middle = (station_at(front, start).point + station_at(front, end).point) / 2;
    return (station_at(front, (start + end) / 2).point - chord_middle).norm() >
           0.8 * lot_anchor_depth;
  }

  bool is_vacant(const Vec2& point) const {
    return taken_.is_clear(point, 0.1) && site_.is_free(point, 0.1);
  }

  /// At a sharp corner a frontage starts beyond the next street, in another block.
  bool is_on_offer(const StreetFront& frontage, double distance) const {
    const Station station = station_at(frontage.points, distance);
    const Vec2 inward = left_of(station.direction);
    const Vec2 anchor = station.point + lot_anchor_depth * inward;
    return is_vacant(anchor) &&
           !site_.kerbs.is_crossed(station.point - (frontage.half_span - 0.5) * inward, anchor);
  }

  void cut_stretch(const Polyline& front, double from, double to) {
    // The end lots start too wide, and are clipped by the obstacle that ends the frontage.
    constexpr double overreach = 5;
    double start = from;
    for (double end = from; end < to;) {
      const Vec2 place = anchor_at(front, end);
      const LandUse use = use_ ? *use_ : site_.zoning(place).use;
      if (!has_lots(use)) {
        start = end += 10;
        continue;
      }
      const LotSizes& sizes = lot_sizes[static_cast<std::size_t>(use)];
      const double wanted = random_.uniform(sizes.narrowest, sizes.widest);
      const double count = std::round((to - end) / wanted);
      const double reached = end;
      end = count <= 1 ? to : end + (wanted + (to - end) / count) / 2;
      // A lot's front is straight, so lots are narrower on a tight bend.
      while (end - reached > 6 && strays_from_chord(front, start, end))
        end = std::lerp(reached, end, 0.7);
      if (strays_from_chord(front, start, end)) {
        start = end;
        continue;
      }

      const Vec2 a = station_at(front, start).point;
      const Vec2 b = station_at(front, end).point;
      const double half = (b - a).norm() / 2;
      const Vec2 reach(-half - (start == from ? overreach : 0), half + (end == to ? overreach : 0));
      // A lot that is too small, at the tip of a wedge, is merged into the next.
      const bool cut = add_lot({(a + b) / 2, (b - a).normalized()}, reach, use, sizes);
      if (cut || end - start > 2 * sizes.widest) start = end;
    }
  }

  /// Half way to the street behind, or all the way where the block is too thin for two rows.
  double depth_for(const GroundFrame& frame, const LotSizes& sizes, const Vec2& anchor) const {
    const double wanted = std::lerp(sizes.shallowest, sizes.deepest, depth_share_);
    const Box2 probe(Vec2(-0.1, 1), Vec2(0.1, 2 * wanted));
    const Ring clear = site_.roads.carved(frame.to_world(corners_of(probe)), anchor);
    if (clear.empty()) return wanted;
    const double room = bounds_of(frame.to_local(clear)).max().y();
    return room < 1.1 * sizes.shallowest ? room + 1 : room / 2;
  }

  bool add_lot(const GroundFrame& frame, const Vec2& reach, LandUse use, const LotSizes& sizes) {
    const Vec2 anchor = frame.to_world(Vec2(0, lot_anchor_depth));
    if (!is_vacant(anchor)) return false;
    const double depth = std::max(depth_for(frame, sizes, anchor), 2 * lot_anchor_depth);
    const Box2 box(Vec2(reach[0], 0), Vec2(reach[1], depth));
    Ring ring = taken_.carved(site_.carved(frame.to_world(corners_of(box)), anchor), anchor);
    if (signed_area(ring) < sizes.least_area || inset_ring(ring, 2.6).empty()) return false;
    Zone zone = site_.zoning(centroid_of(ring));
    zone.use = use;
    lots.push_back({frame, frame.to_local(ring), zone});
    taken_.add_shape({std::move(ring)}, 0);
    return true;
  }

  std::optional<LandUse> use_;
  const Site& site_;
  Random& random_;
  KeepOuts taken_;
  double depth_share_ = 0;
};

}  // namespace

std::vector<Lot> cut_lots(const Block& block, std::optional<LandUse> use, const Site& site,
                          Random& random) {
  LotCutter cutter(use, site, random);
  for (const StreetFront& frontage : frontages_of(block)) cutter.cut_along(frontage);
  return std::move(cutter.lots);
}

}  // namespace spokecity
