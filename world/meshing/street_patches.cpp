#include "world/meshing/ground_patches.h"
#include "world/meshing/streets/street_paint.h"

namespace spokecity {
namespace {

/// Paints a crossing and, with `fine`, the line at which arriving traffic stops. Returns the
/// distance from the node at which lane markings begin.
double paint_street_end(const Polyline& outward, const StreetEnd& end, double half_width, bool fine,
                        const Box2& box, const TextureCatalogue& catalogue,
                        std::vector<GroundPatch>& patches) {
  if (!end.crossing) return end.setback;
  const TextureEntry& zebra = texture_named(catalogue, "crossing");
  const auto zebra_frame = [&](const Station& at, double distance) {
    return TextureFrame{at.point - distance * at.direction, left_of(at.direction) / zebra.width,
                        at.direction / crossing_length};
  };
  add_paint(stretch_of(outward, end.setback, end.setback + crossing_length), half_width - 0.3,
            0.3 - half_width, zebra, zebra_frame, box, patches);

  const double stop = end.setback + crossing_length + stop_line_gap;
  if (fine && stop + stop_line_width + 10 < length_of(outward)) {
    const TextureEntry& white = texture_named(catalogue, "marking");
    const auto white_frame = [&](const Station& at, double) {
      return true_scale_frame(white, at.point, at.direction);
    };
    add_paint(stretch_of(outward, stop, stop + stop_line_width), half_width - 0.3, 0, white,
              white_frame, box, patches);
  }
  return stop + stop_line_width;
}

std::string_view lane_texture_of(const Road& road) {
  if (road.type == RoadType::minor) return "road-minor";
  return lanes_each_way(road) == 2 ? "road-major-4" : "road-major";
}

void add_markings(const LocalStreets& local, const Box2& box, const TextureCatalogue& catalogue,
                  bool fine, std::vector<GroundPatch>& patches) {
  std::vector<double> travelled(local.pieces.size());
  for (std::size_t index = 0; index < local.network.streets.size(); ++index) {
    const Street& street = local.network.streets[index];
    const Road& road = local.road_of(street);
    // Dashes count from the start of the whole road, so that they run on from tile to tile.
    const double start = local.pieces[street.road].start + travelled[street.road];
    travelled[street.road] += street.length;
    if (road.type == RoadType::path || road.width < narrowest_marked_road ||
        !grown(bounds_of(street.points), road.width).intersects(box)) {
      continue;
    }
    std::array<double, 2> clear{};
    for (int end = 0; end < 2; ++end) {
      clear[end] = paint_street_end(local.network.outward({index, end}), street.ends[end],
                                    road.width / 2, fine, box, catalogue, patches);
    }
    if (street.length - clear[0] - clear[1] < 0.5) continue;
    const TextureEntry& lanes = texture_named(catalogue, lane_texture_of(road));
    const auto lane_frame = [&](const Station& at, double distance) {
      const Vec2 left = left_of(at.direction);
      return TextureFrame{
          at.point + left * (road.width / 2) - (start + clear[0] + distance) * at.direction,
          -left / road.width, -at.direction / lanes.height};
    };
    add_paint(stretch_of(street.points, clear[0], street.length - clear[1]), road.width / 2,
              -road.width / 2, lanes, lane_frame, box, patches);
  }
}

}  // namespace

std::vector<GroundPatch> street_patches(const TileContent& content, const Box2& box,
                                        const TextureCatalogue& catalogue, bool fine) {
  const StreetPlan plan = street_plan(content, box, fine);
  std::vector<GroundPatch> patches = paving_patches(plan, catalogue, "asphalt");
  add_markings(plan.local, box, catalogue, fine, patches);
  return patches;
}

}  // namespace spokecity
