#include "world/meshing/streets/worn_streets.h"

#include <fmt/format.h>

#include <algorithm>

#include "world/base/random.h"
#include "world/meshing/streets/road_surface.h"
#include "world/meshing/streets/street_paint.h"
#include "world/meshing/streets/turn_arrows.h"

// A street shows its lanes' texture, and at each junction an approach, along which the wheel tracks
// fade into the junction's even surface. All have one mean colour, under one field of tone.
namespace spokecity {
namespace {

constexpr std::string_view junction_asphalt = "asphalt-junction";

/// The streets without the paths, which would cut them short. Their crossings are those that
/// traffic knows, from the whole network.
LocalStreets without_paths(const LocalStreets& all) {
  LocalStreets driven = all;
  std::erase_if(driven.pieces,
                [](const RoadPiece& piece) { return piece.road->type == RoadType::path; });
  if (driven.pieces.size() == all.pieces.size()) return driven;
  driven = network_of_pieces(std::move(driven.pieces));
  for (Street& street : driven.network.streets) {
    for (int end = 0; end < 2; ++end) {
      const Vec2& node = driven.network.nodes[street.ends[end].node].position;
      street.ends[end].crossing =
          std::ranges::any_of(all.network.streets, [&](const Street& other) {
            return other.ends[end].crossing && &all.road_of(other) == &driven.road_of(street) &&
                   (all.network.nodes[other.ends[end].node].position - node).norm() < 1;
          });
    }
  }
  return driven;
}

class StreetDresser {
 public:
  StreetDresser(const StreetPlan& plan, const Box2& box, const TextureCatalogue& catalogue,
                DrivingSide side, bool fine)
      : local_(without_paths(plan.local)),
        box_(box),
        catalogue_(catalogue),
        side_(side),
        fine_(fine),
        patches_(paving_patches(plan, catalogue, junction_asphalt)) {}

  std::vector<GroundPatch> dress() {
    for (std::size_t index = 0; index < local_.network.streets.size(); ++index) {
      const Street& street = local_.network.streets[index];
      // Distances count from the start of the whole road, so that they run on from tile to tile.
      const double start = local_.pieces[street.road].start + street.start;
      const Road& road = local_.road_of(street);
      if (grown(bounds_of(street.points), road.width).intersects(box_)) {
        lay_street(index, start);
      }
    }
    for (const StreetNode& node : local_.network.nodes) {
      if (is_concrete(node)) lay_concrete_junction(node);
    }
    const auto tones = std::make_shared<const RoadTones>(local_.pieces);
    for (GroundPatch& patch : patches_) {
      if (patch.semantic != SemanticClass::road) continue;
      patch.color = [tones, own = patch.color](const Vec2& point, const Vec3& normal) {
        const Color tone = tones->at(point);
        return own ? mixed(tone, own(point, normal), 0.6) : tone;
      };
    }
    return std::move(patches_);
  }

 private:
  /// A junction is made as its widest road is, or as most of its widest.
  bool is_concrete(const StreetNode& node) const {
    double balance = 0;
    for (const StreetArm& arm : node.arms) {
      const Road& road = local_.road_of(local_.network.streets[arm.street]);
      const double weight = road.width * road.width;
      balance += surface_of(road).paving == Paving::concrete ? weight : -weight;
    }
    return balance > 1e-6;
  }

  /// Takes the asphalt that the streets have left uncovered round the node.
  void lay_concrete_junction(const StreetNode& node) {
    double reach = 0;
    for (const StreetArm& arm : node.arms) {
      const Street& street = local_.network.streets[arm.street];
      reach = std::max({reach, street.ends[arm.end].setback, local_.road_of(street).width / 2});
    }
    const Vec2 along = station_at(local_.network.outward(node.arms[0]), 0).direction;
    const double size = 2 * (reach + crossing_length + 1);
    Ring square = corners_of(Rectangle{node.position, size, size, rotation_of(along)});
    if (!bounds_of(square).intersects(box_)) return;
    const TextureEntry& slabs = texture_named(catalogue_, "concrete-junction");
    patches_.push_back({{{std::move(square)}},
                        slabs.name,
                        SemanticClass::road,
                        true_scale_frame(slabs, node.position, along),
                        junction_asphalt});
  }

  void lay_street(std::size_t index, double start) {
    const Street& street = local_.network.streets[index];
    const Road& road = local_.road_of(street);
    const RoadSurface surface = surface_of(road);
    double room = street.length;
    for (const StreetEnd& end : street.ends) room -= end.setback + crossing_on(end, road);
    const double from = lay_end({index, 0}, surface, room / 2);
    const double to = street.length - lay_end({index, 1}, surface, room / 2);
    if (to - from < 0.01) return;
    const TextureEntry& lanes = texture_named(catalogue_, surface.lane_texture());
    const auto frame = [&](const Station& at, double distance) {
      const Vec2 left = left_of(at.direction);
      const double along = surface.phase + start + from + distance;
      return TextureFrame{at.point + left * (road.width / 2) - along * at.direction,
                          -left / road.width, -at.direction / lanes.height};
    };
    add_paint(stretch_of(street.points, from, to), road.width / 2, -road.width / 2, lanes, frame,
              box_, patches_, junction_asphalt);
    if (fine_) lay_repairs(street, surface, lanes.name, start, {from, to});
  }

  static double crossing_on(const StreetEnd& end, const Road& road) {
    return end.crossing && road.width >= narrowest_marked_road ? crossing_length : 0;
  }

  /// The crossing, and an approach of at most `room` metres. Returns how far they reach.
  double lay_end(const StreetArm& arm, const RoadSurface& surface, double room) {
    const Street& street = local_.network.streets[arm.street];
    const StreetEnd& end = street.ends[arm.end];
    if (end.setback == 0 && !end.crossing) return 0;
    const Road& road = local_.road_of(street);
    const double half = road.width / 2;
    const Polyline outward = local_.network.outward(arm);
    const std::string_view paving =
        is_concrete(local_.network.nodes[end.node]) ? "concrete" : "asphalt";
    const double from = end.setback + crossing_on(end, road);
    if (from > end.setback) {
      const TextureEntry& zebra = texture_named(catalogue_, fmt::format("{}-crossing", paving));
      const Vec2& node = outward.front();
      const double shift = std::round(node.x() + node.y()) + 5 * arm.end;
      const auto frame = [&](const Station& at, double distance) {
        const Vec2 left = left_of(at.direction);
        return TextureFrame{at.point - distance * at.direction + shift * left, left / zebra.width,
                            at.direction / crossing_length};
      };
      add_paint(stretch_of(outward, end.setback, from), half, -half, zebra, frame, box_, patches_,
                junction_asphalt);
    }
    if (room < 0.5) return from;

    const TextureEntry& approach = texture_named(
        catalogue_,
        fmt::format("{}-{}-approach", paving, name_of(surface.lines, lane_lines_names)));
    const double length = std::min(room, approach.height);
    // Seen from the junction, traffic that keeps to the right arrives on the left.
    const double arriving = side_ == DrivingSide::right ? 1 : -1;
    const auto frame = [&](const Station& at, double distance) {
      const Vec2 side = arriving * left_of(at.direction);
      return TextureFrame{at.point + half * side - distance * at.direction, -side / road.width,
                          at.direction / length};
    };
    add_paint(stretch_of(outward, from, from + length), half, -half, approach, frame, box_,
              patches_, junction_asphalt);
    if (fine_ && road.width >= narrowest_marked_road && brings_traffic(local_, arm)) {
      mark_approach(arm, approach.name, from, length);
    }
    return from + length;
  }

  void mark_approach(const StreetArm& arm, std::string_view approach, double from, double length) {
    const Street& street = local_.network.streets[arm.street];
    const Road& road = local_.road_of(street);
    const TextureEntry& white = texture_named(catalogue_, "marking-worn");
    const auto frame = [&](const Station& at, double) {
      return true_scale_frame(white, {0, 0}, at.direction);
    };
    const std::size_t first = patches_.size();
    const Polyline outward = local_.network.outward(arm);
    if (street.ends[arm.end].crossing && length > 5) {
      const double edge = road.width / 2 - 0.3;
      const double stop = from + stop_line_gap;
      add_paint(stretch_of(outward, stop, stop + stop_line_width),
                road.one_way || side_ == DrivingSide::right ? edge : 0,
                road.one_way || side_ == DrivingSide::left ? -edge : 0, white, frame, box_,
                patches_, approach);
    }
    if (length > 12) {
      for (Polygon& arrow : turn_arrows(local_, arm, side_, from + 11)) {
        if (!bounds_of(arrow).intersects(box_)) continue;
        patches_.push_back({{std::move(arrow)},
                            white.name,
                            SemanticClass::road,
                            frame(station_at(outward, from), 0),
                            approach});
      }
    }
    for (std::size_t i = first; i < patches_.size(); ++i) {
      patches_[i].color = [](const Vec2&, const Vec3&) { return Color{}; };
    }
  }

  /// Trenches across the road, strips along the kerb and filled potholes, in asphalt of other ages.
  void lay_repairs(const Street& street, const RoadSurface& surface, std::string_view lanes,
                   double start, const std::array<double, 2>& within) {
    constexpr double spacing = 22;
    const Road& road = local_.road_of(street);
    const double half = road.width / 2;
    const TextureEntry& asphalt = texture_named(catalogue_, "asphalt-repair");
    const auto frame = [&](const Station& at, double) {
      return true_scale_frame(asphalt, {0, 0}, at.direction);
    };
    const auto last = static_cast<std::uint64_t>((start + within[1]) / spacing);
    for (auto slot = static_cast<std::uint64_t>((start + within[0]) / spacing); slot <= last;
         ++slot) {
      Random random(road.id, "road repairs", slot);
      if (!random.chance(surface.paving == Paving::cracked ? 0.6 : 0.2)) continue;
      const double kind = random.uniform();
      const double length = kind < 0.35   ? random.uniform(0.7, 1.6)
                            : kind < 0.65 ? random.uniform(6, 19)
                                          : random.uniform(1.5, 4);
      const double width = kind < 0.35 ? half * random.integer(1, 2) : random.uniform(0.9, 2.2);
      const double inset = kind < 0.65 ? 0 : random.uniform(0, std::max(half - width, 0.0));
      const double left = random.chance(0.5) ? half - inset : width + inset - half;
      const double at = static_cast<double>(slot) * spacing + random.uniform(0, spacing - length);
      const double from = std::max(at - start, within[0]);
      const double to = std::min(at - start + length, within[1]);
      const Color age = shaded(Color{}, random.uniform(0.55, 1));
      if (to - from < 0.01) continue;
      const std::size_t first = patches_.size();
      add_paint(stretch_of(street.points, from, to), left, left - width, asphalt, frame, box_,
                patches_, lanes);
      for (std::size_t i = first; i < patches_.size(); ++i) {
        patches_[i].color = [age](const Vec2&, const Vec3&) { return age; };
      }
    }
  }

  LocalStreets local_;
  const Box2& box_;
  const TextureCatalogue& catalogue_;
  DrivingSide side_;
  bool fine_;
  std::vector<GroundPatch> patches_;
};

}  // namespace

std::vector<GroundPatch> worn_street_patches(const StreetPlan& plan, const Box2& box,
                                             const TextureCatalogue& catalogue, DrivingSide side,
                                             bool fine) {
  return StreetDresser(plan, box, catalogue, side, fine).dress();
}

}  // namespace spokecity
