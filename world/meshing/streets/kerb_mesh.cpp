#include "world/meshing/streets/kerb_mesh.h"

#include <algorithm>

#include "world/geometry/stretch.h"
#include "world/geometry/strip_index.h"
#include "world/kerbs.h"
#include "world/meshing/weathering.h"

namespace spokecity {
namespace {

/// How far a kerb may stray from the carriageway's edge and from the ground, in metres.
constexpr double kerb_tolerance = 0.02;

/// Where kerbs are raised: beside pavements, but not at crossings, paths or the feet of decks.
class KerbRule {
 public:
  explicit KerbRule(const LocalStreets& local) {
    for (const RoadPiece& piece : local.pieces) {
      const Road& road = *piece.road;
      if (road.type == RoadType::path) {
        dropped_.add(piece.points, road.width / 2);
        continue;
      }
      if (road.pavement > 0) paved_.add(piece.points, half_span_of(road));
      for (std::size_t i = 1; i < road.rise.size(); ++i) {
        if ((road.rise[i - 1] > 0) == (road.rise[i] > 0)) continue;
        const Vec2& foot = road.points[road.rise[i] > 0 ? i - 1 : i];
        dropped_.add({foot, foot}, half_span_of(road));
      }
    }
    for (std::size_t index = 0; index < local.network.streets.size(); ++index) {
      const Street& street = local.network.streets[index];
      for (int end = 0; end < 2; ++end) {
        if (!street.ends[end].crossing) continue;
        const Station middle = station_at(local.network.outward({index, end}),
                                          street.ends[end].setback + crossing_length / 2);
        const Vec2 side = left_of(middle.direction) * (local.road_of(street).width / 2 + 1);
        dropped_.add({middle.point - side, middle.point + side}, crossing_length / 2);
      }
    }
  }

  bool is_raised(const Vec2& edge, const Vec2& outward) const {
    return paved_.covers(edge + kerb_reach * outward, 0) && !dropped_.covers(edge, 0);
  }

 private:
  StripIndex paved_;
  StripIndex dropped_;
};

struct KerbStation {
  Vec2 point;
  Vec2 outward;
};

/// The ring's corners, and near the box a point each metre. Those count from the world's origin, so
/// that every tile finds the same.
std::vector<KerbStation> kerb_stations(const Ring& ring, const Box2& box) {
  std::vector<KerbStation> stations;
  Vec2 before = (ring.front() - ring.back()).normalized();
  for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
    const double length = (b - a).norm();
    if (length < 1e-6) return;
    const Vec2 along = (b - a) / length;
    stations.push_back({a, -left_of((before + along).normalized())});
    before = along;
    const Stretch near = stretch_in_box(grown(box, 3), a, b);
    if (near.empty()) return;
    const double start = a.dot(along);
    const auto first = std::llround(std::ceil(start + near.from * length + 0.2));
    const auto last = std::llround(std::floor(start + near.to * length - 0.2));
    for (auto metre = first; metre <= last; ++metre) {
      stations.push_back({a + (static_cast<double>(metre) - start) * along, -left_of(along)});
    }
  });
  if (!stations.empty()) stations.push_back(KerbStation(stations.front()));
  return stations;
}

/// Douglas-Peucker: appends the sections after `first`, up to `last`, that the shape needs.
void keep_kerb_bends(const KerbRun& run, std::size_t first, std::size_t last, KerbRun& kept) {
  std::size_t worst = first;
  double most = kerb_tolerance;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double share =
        nearest_fraction(plan_of(run[i][0]), plan_of(run[first][0]), plan_of(run[last][0]));
    const double miss = (point_between(run[first][0], run[last][0], share) - run[i][0]).norm();
    if (miss <= most) continue;
    most = miss;
    worst = i;
  }
  if (worst == first) return kept.push_back(run[last]);
  keep_kerb_bends(run, first, worst, kept);
  keep_kerb_bends(run, worst, last, kept);
}

void add_ring_kerbs(const Ring& ring, const KerbRule& rule, const Box2& box, const Terrain& terrain,
                    std::vector<KerbRun>& runs) {
  KerbRun run;
  const auto finish = [&] {
    if (run.empty()) return;
    keep_kerb_bends(run, 0, run.size() - 1, runs.emplace_back(1, run.front()));
    run.clear();
  };
  const auto section_at = [&](const KerbStation& at, bool raised) {
    const auto point = [&](double out, double up) -> Vec3 {
      return terrain.point_at(at.point + out * at.outward) + Vec3(0, 0, up);
    };
    const double up = raised ? kerb_height : -0.005;
    return KerbSection{point(0, up), point(kerb_width, up), point(kerb_reach, -0.005)};
  };
  const Box2 near = grown(box, 3);
  const std::vector<KerbStation> stations = kerb_stations(ring, box);
  bool was_raised = false;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    const KerbStation& here = stations[i];
    const bool raised = near.contains(here.point) && rule.is_raised(here.point, here.outward);
    if (i > 0) {
      const Vec2 middle = (stations[i - 1].point + here.point) / 2;
      const bool ours = box.contains(middle) && (middle.array() < box.max().array()).all();
      if (ours && (raised || was_raised)) {
        if (run.empty()) run.push_back(section_at(stations[i - 1], was_raised));
        run.push_back(section_at(here, raised));
      } else {
        finish();
      }
    }
    was_raised = raised;
  }
  finish();
}

/// A ribbon along a run. `edges(section, distance)` gives its two vertices there, the road's first.
template <typename Edges>
void add_kerb_ribbon(const KerbRun& run, std::string_view material, const Edges& edges,
                     MeshBuilder& builder) {
  std::vector<Vertex> vertices;
  std::vector<std::array<std::uint32_t, 3>> triangles;
  double distance = 0;
  for (std::uint32_t i = 0; i < run.size(); ++i) {
    if (i > 0) {
      distance += (run[i][0] - run[i - 1][0]).norm();
      triangles.push_back({2 * i - 2, 2 * i - 1, 2 * i + 1});
      triangles.push_back({2 * i - 2, 2 * i + 1, 2 * i});
    }
    const std::array<Vertex, 2> pair = edges(run[i], distance);
    vertices.insert(vertices.end(), pair.begin(), pair.end());
  }
  builder.add_triangles(material, {SemanticClass::pavement, 0}, vertices, triangles);
}

Vertex kerb_vertex(const Vec3& position, const Vec3& normal, const Vec2& uv, Color color) {
  return {position.cast<float>(), normal.cast<float>(), uv.cast<float>(), color};
}

}  // namespace

std::vector<KerbRun> kerb_runs(const StreetPlan& plan, const Box2& box, const Terrain& terrain) {
  const KerbRule rule(plan.local);
  std::vector<KerbRun> runs;
  for (const Polygon& shape : plan.carriageway) {
    add_ring_kerbs(shape.outer, rule, box, terrain, runs);
    for (const Ring& hole : shape.holes) add_ring_kerbs(hole, rule, box, terrain, runs);
  }
  return runs;
}

void add_kerbs(const std::vector<KerbRun>& runs, const TextureCatalogue& catalogue,
               MeshBuilder& builder) {
  const TextureEntry& stone = weathered_texture(catalogue, "kerb");
  const TextureEntry& paving = weathered_texture(catalogue, "pavement");
  const TextureFrame frame = true_scale_frame(paving, {0, 0}, {1, 0});
  const Vec3 up = Vec3::UnitZ();
  for (const KerbRun& run : runs) {
    const Vec2 repeats = frame.uv_at(plan_of(run[0][0])).array().floor();
    const auto on_stone = [&](const Vec3& point, const Vec3& normal, double along, double across,
                              Color color) {
      return kerb_vertex(point, normal, {along / stone.width, across / stone.height}, color);
    };
    const auto face = [&](const KerbSection& at, double along) {
      const Vec3 normal = at_height(plan_of(at[0] - at[1]).normalized(), 0);
      const Vec3 foot = at[0] - (kerb_height + 2 * kerb_tolerance) * up;
      return std::array{on_stone(foot, normal, along, 0.2, rgb(0xa8a49c)),
                        on_stone(at[0], normal, along, 0.36, rgb(0xe0e0e0))};
    };
    const auto top = [&](const KerbSection& at, double along) {
      return std::array{on_stone(at[0], up, along, 0.36, Color{}),
                        on_stone(at[1], up, along, 0.36 + kerb_width, Color{})};
    };
    // Shaded as level paving, the slope behind the stone makes the ridge look like a step.
    const auto back = [&](const KerbSection& at, double) {
      const auto paved = [&](const Vec3& point) {
        return kerb_vertex(point, up, frame.uv_at(plan_of(point)) - repeats,
                           paving_tint(plan_of(point)));
      };
      return std::array{paved(at[1]), paved(at[2])};
    };
    add_kerb_ribbon(run, stone.name, face, builder);
    add_kerb_ribbon(run, stone.name, top, builder);
    add_kerb_ribbon(run, paving.name, back, builder);
  }
}

}  // namespace spokecity
