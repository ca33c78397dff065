#include "world/meshing/deck_mesh.h"

#include <algorithm>

#include "world/deck_solids.h"
#include "world/geometry/stretch.h"
#include "world/meshing/streets/road_surface.h"
#include "world/meshing/texture_frame.h"
#include "world/meshing/weathering.h"
#include "world/street_network.h"

namespace spokecity {
namespace {

constexpr Color deck_edge_color = rgb(0xffffff);
constexpr Color deck_wall_color = rgb(0xdedad2);
constexpr Color deck_girder_color = rgb(0xb9b8b4);
constexpr Color deck_rail_color = rgb(0x6f777c);

/// Unmarked asphalt is alike on all roads, so that it does not flicker where their decks overlap.
constexpr Color shared_asphalt_tone = rgb(0xdcdcda);

/// The top of a parapet is a rail on posts.
constexpr double deck_railing_height = 0.45;

TopPlane lowered_plane(TopPlane plane, double drop) {
  plane.height -= drop;
  return plane;
}

std::string_view deck_lane_texture_of(const Road& road) {
  if (road.type == RoadType::minor) return "road-minor";
  return lanes_each_way(road) == 2 ? "road-major-4" : "road-major";
}

/// Draws one piece of deck.
class DeckPainter {
 public:
  DeckPainter(const DeckPiece& piece, const DeckStructure& structure,
              const TextureCatalogue& catalogue, Detail detail, CityDetail wear,
              MeshBuilder& builder)
      : piece_(piece),
        road_(*piece.road),
        along_(piece.direction()),
        structure_(structure),
        catalogue_(catalogue),
        concrete_(texture_named(catalogue, "concrete-2-blank")),
        detail_(detail),
        worn_(wear == CityDetail::full ? std::optional(surface_of(road_)) : std::nullopt),
        builder_(builder) {}

  void add(const DeckSolid& each) {
    const Ring& ring = each.solid.footprint.outer;
    const TopPlane& top = each.solid.top;
    const TopPlane under = each.thickness ? lowered_plane(top, *each.thickness)
                                          : TopPlane{top.anchor, each.solid.bottom};
    if (each.part == DeckPart::parapet) return add_parapet(ring, top);
    if (each.part == DeckPart::pier) {
      add_sides(ring, under, top, concrete(deck_wall_color));
      return add_underside(ring, under, concrete(deck_wall_color));
    }
    const Surface surface = concrete(each.part == DeckPart::slab   ? deck_edge_color
                                     : each.part == DeckPart::fill ? deck_wall_color
                                                                   : deck_girder_color);
    // The faces between pieces stop short of the road, where they would show as seams.
    add_sides(ring, under, top, surface, 0.03);
    if (each.part != DeckPart::fill) add_underside(ring, under, surface);
    if (each.part != DeckPart::girder) add_road_surface(ring, top);
  }

 private:
  Surface concrete(Color color) const {
    const Label label{SemanticClass::bridge, road_.id};
    if (detail_ == Detail::far) return {"", shaded(color, 0.66), label};
    return {concrete_.name, color, label};
  }

  void add_cap(const Ring& ring, const TopPlane& plane, const TextureFrame& frame,
               const Surface& surface) {
    if (ring.empty()) return;
    // Taking whole repeats off keeps the coordinates small enough for floats.
    const Vec2 repeats = frame.uv_at(ring[0]).array().floor();
    std::vector<MeshCorner> corners;
    corners.reserve(ring.size());
    for (const Vec2& point : ring) {
      corners.push_back({at_height(point, plane.at(point)), frame.uv_at(point) - repeats});
    }
    builder_.add_face(surface, corners);
  }

  void add_underside(Ring ring, const TopPlane& plane, const Surface& surface) {
    std::ranges::reverse(ring);
    add_cap(ring, plane, true_scale_frame(concrete_, {0, 0}, along_), surface);
  }

  /// The faces that run across the road end `short_by` metres below the top.
  void add_sides(const Ring& ring, const TopPlane& under, const TopPlane& top,
                 const Surface& surface, double short_by = 0) {
    for_each_edge(ring, [&](const Vec2& a, const Vec2& b) {
      const Vec2 edge = (b - a).normalized();
      const double drop = std::abs(cross(edge, along_)) > 0.01 ? short_by : 0;
      const double repeats = std::floor(edge.dot(a) / concrete_.width);
      const auto corner = [&](const Vec2& point, double up) {
        return MeshCorner{at_height(point, up),
                          {edge.dot(point) / concrete_.width - repeats, -up / concrete_.height}};
      };
      builder_.add_face(surface, {corner(a, under.at(a)), corner(b, under.at(b)),
                                  corner(b, top.at(b) - drop), corner(a, top.at(a) - drop)});
    });
  }

  void add_block(const Ring& ring, const TopPlane& top, double thickness, const Surface& surface) {
    add_sides(ring, lowered_plane(top, thickness), top, surface);
    add_cap(ring, top, true_scale_frame(concrete_, {0, 0}, along_), surface);
  }

  /// A wall with a railing on it. A footbridge's is nearly all railing.
  void add_parapet(const Ring& ring, const TopPlane& top) {
    if (detail_ == Detail::far) return;
    const bool light = road_.type == RoadType::path;
    const double open = light ? parapet_height - 0.15 : deck_railing_height;
    add_block(ring, lowered_plane(top, open), parapet_height - open, concrete(deck_edge_color));

    const Surface steel{"", deck_rail_color, {SemanticClass::bridge, road_.id}, Finish::metal};
    const double middle = cross(along_, centroid_of(ring) - plan_of(piece_.from.center));
    const Ring rail = clip_between_offsets(ring, piece_, middle - 0.04, middle + 0.04);
    if (rail.empty()) return;
    const int rails = detail_ != Detail::full ? 1 : light ? 4 : 2;
    for (int i = 0; i < rails; ++i) {
      const double thickness = i == 0 ? 0.08 : 0.04;
      const TopPlane level = lowered_plane(top, open * i / rails);
      add_block(rail, level, thickness, steel);
      add_underside(rail, lowered_plane(level, thickness), steel);
    }
    if (detail_ != Detail::full) return;
    const auto [first, last] =
        std::ranges::minmax(rail, {}, [&](const Vec2& point) { return along_.dot(point); });
    const double length = along_.dot(last - first);
    const int posts = static_cast<int>(std::lround(length / 2));
    for (int post = 0; post < posts; ++post) {
      const Vec2 place = centroid_of(ring) + along_ * (length * ((post + 0.5) / posts - 0.5));
      add_sides(corners_of(Rectangle{place, 0.08, 0.1, rotation_of(along_)}),
                lowered_plane(top, open), top, steel);
    }
  }

  /// Whether another deck's surface overlaps this one's anywhere within `reach` of its centre line.
  bool is_shared(double reach, bool carriageway) const {
    for (const double share : {0.05, 0.5, 0.95}) {
      for (const double offset : {-reach, 0.0, reach}) {
        const Vec3 point = point_between(piece_.from.at(offset), piece_.to.at(offset), share);
        if (structure_.is_on_other_deck(point, road_, carriageway)) return true;
      }
    }
    return false;
  }

  void add_road_surface(const Ring& ring, const TopPlane& top) {
    const double kerb = road_.width / 2;
    const double beyond = 3 * deck_half_width_of(road_);
    const auto strip = [&](double right, double left, std::string_view name, SemanticClass semantic,
                           const TopPlane& plane) {
      const TextureEntry& texture =
          worn_ ? weathered_texture(catalogue_, name) : texture_named(catalogue_, name);
      const Color color = !worn_                            ? Color{}
                          : semantic == SemanticClass::road ? shared_asphalt_tone
                                                            : paving_tint(ring[0]);
      add_cap(clip_between_offsets(ring, piece_, right, left), plane,
              true_scale_frame(texture, {0, 0}, {1, 0}), {texture.name, color, {semantic, 0}});
    };
    const bool path = road_.type == RoadType::path;
    if (detail_ == Detail::far) {
      const Label label{path ? SemanticClass::pavement : SemanticClass::road, 0};
      return add_cap(ring, top, {}, {"", rgb(0x707072), label});
    }
    // Where decks overlap, a carriageway covers a pavement, and has no markings.
    const TopPlane footway =
        lowered_plane(top, is_shared(half_span_of(road_), false) ? 0.015 : 0.0);
    if (path) return strip(-beyond, beyond, "pavement", SemanticClass::pavement, footway);
    for (const double side : {-1.0, 1.0}) {
      const auto beside = [&](double near, double far, std::string_view name) {
        strip(std::min(side * near, side * far), std::max(side * near, side * far), name,
              SemanticClass::pavement, footway);
      };
      beside(kerb, kerb + 0.25, "kerb");
      beside(kerb + 0.25, beyond, "pavement");
    }
    if (road_.width < 5 || is_shared(kerb - 0.5, true)) {
      return strip(-kerb, kerb, worn_ ? "asphalt-junction" : "asphalt", SemanticClass::road, top);
    }
    const TextureEntry& lanes = worn_ ? texture_named(catalogue_, worn_->lane_texture())
                                      : texture_named(catalogue_, deck_lane_texture_of(road_));
    const Vec2 left = left_of(along_);
    const TextureFrame frame{
        plan_of(piece_.from.center) + left * kerb - piece_.from.distance * along_,
        -left / road_.width, -along_ / lanes.height};
    add_cap(clip_between_offsets(ring, piece_, -kerb, kerb), top, frame,
            {lanes.name, worn_ ? worn_->tone : Color{}, {SemanticClass::road, 0}});
  }

  const DeckPiece& piece_;
  const Road& road_;
  Vec2 along_;
  const DeckStructure& structure_;
  const TextureCatalogue& catalogue_;
  const TextureEntry& concrete_;
  Detail detail_;
  std::optional<RoadSurface> worn_;
  MeshBuilder& builder_;
};

}  // namespace

void add_decks(const Box2& box, const TileContent& content, const Terrain& terrain,
               const TextureCatalogue& catalogue, Detail detail, CityDetail wear,
               MeshBuilder& builder) {
  if (std::ranges::none_of(content.roads, [](const auto& road) { return has_deck(*road); })) return;
  std::vector<const Road*> roads;
  roads.reserve(content.roads.size());
  for (const auto& road : content.roads) roads.push_back(road.get());
  const Decks decks(std::move(roads), terrain);
  const DeckStructure structure(decks);
  for (const std::size_t number : decks.pieces_near(box)) {
    const DeckPiece& piece = decks.pieces()[number];
    const Vec2 middle = plan_of(piece.from.center + piece.to.center) / 2;
    if (!box.contains(middle) || (middle.array() == box.max().array()).any()) continue;
    DeckPainter painter(piece, structure, catalogue, detail, wear, builder);
    for (const DeckSolid& each : structure.solids_of(number)) painter.add(each);
  }
}

}  // namespace spokecity
