#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_invoke.h>

#include <algorithm>

#include "citygen/detail/add_detail.h"
#include "citygen/geometry/keep_outs.h"
#include "citygen/textures/facade_styles.h"
#include "world/geometry/strip_index.h"
#include "world/meshing/object_meshes.h"
#include "world/props/facade_parts.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// Nothing hangs lower over the ground, in metres.
constexpr double facade_headroom = 2.3;

constexpr std::array awning_colors{rgb(0x2f5a44), rgb(0x8a2c2a), rgb(0x2c4468), rgb(0x38383a),
                                   rgb(0xd0c8b2), rgb(0xb5803a), rgb(0x6a2838), rgb(0xa84430)};
constexpr std::array parapet_colors{rgb(0xd6d2c8), rgb(0xb4b0a6), rgb(0x8a9a9e), rgb(0xc8bca0),
                                    rgb(0x6c7074)};

/// A straight wall of whole bays and floors, as the mesher draws it.
struct DrawnWall {
  Vec2 start;  ///< Its left end, seen from outside.
  Vec2 bay;    ///< From one bay to the next.
  int bays;
  int first_bay;  ///< Of the texture's.
  double foot;
  double storey;
  int floors;

  /// Just clear of the wall, `bay_number` bays along it.
  Station outward_at(double bay_number) const {
    const Vec2 outward = -left_of(bay.normalized());
    return {to_millimetre(Vec2(start + bay_number * bay + 0.02 * outward)), outward};
  }
};

/// Reading the mesh keeps what hangs on a wall in step with its texture. A wall is four vertices,
/// counter-clockwise from its bottom left.
std::vector<DrawnWall> walls_in(const Mesh& mesh, const TextureEntry& texture) {
  std::vector<DrawnWall> walls;
  for (std::size_t i = 0; i + 3 < mesh.vertices.size(); i += 4) {
    const Vec3 low = mesh.vertices[i].position.cast<double>();
    const Vec3 high = mesh.vertices[i + 2].position.cast<double>();
    const double first = mesh.vertices[i].uv.x() * texture.bays;
    const Eigen::Vector2f span = (mesh.vertices[i + 2].uv - mesh.vertices[i].uv).cwiseAbs();
    const double bays = span.x() * texture.bays;
    const double floors = std::round(span.y() * texture.floors);
    // The facets of a curved wall hold parts of bays.
    if (std::abs(std::remainder(first, 1)) + std::abs(std::remainder(bays, 1)) > 1e-3) continue;
    if (bays < 1.5 || floors < 1) continue;
    walls.push_back({plan_of(low), plan_of(high - low) / std::round(bays),
                     static_cast<int>(std::lround(bays)), static_cast<int>(std::lround(first)),
                     low.z(), (high.z() - low.z()) / floors, static_cast<int>(floors)});
  }
  return walls;
}

class FacadeDresser {
 public:
  FacadeDresser(const World& world, const DetailRequest& request)
      : terrain_(world.terrain), catalogue_(*request.catalogue), seed_(request.seed) {
    const City& city = world.city;
    const auto add_buildings = [&] {
      for (const Building& each : city.buildings)
        built_.add_shape(outline_of(each.body.footprint), 0);
      for (const Wall& wall : city.walls) built_.add_line(wall.points, wall.width);
    };
    const auto add_trees_and_roads = [&] {
      for (const Tree& tree : city.trees) crowns_.add_point(tree.position, tree.radius);
      for (const Road& road : city.roads) {
        streets_.add(road.points, half_span_of(road));
        if (road.type == RoadType::path && road.rise.empty()) continue;
        lanes_.add(road.points, road.rise.empty() ? road.width / 2 : half_span_of(road));
      }
    };
    tbb::parallel_invoke(add_buildings, add_trees_and_roads, [&] {
      for (const Prop& prop : city.props) {
        if (prop.lift + height_of(prop) < facade_headroom) continue;
        for (Polygon& shape : footprint_of(prop)) props_.add_shape(std::move(shape), 0);
      }
    });
  }

  std::vector<Prop> dress(const Building& building) const {
    const TextureEntry* upper = catalogue_.find(building.body.texture);
    if (upper == nullptr || !upper->image.starts_with(painted_prefix)) return {};
    const paint::FacadeStyle* style =
        paint::find_facade_style(std::string_view(upper->image).substr(painted_prefix.size()));
    if (style == nullptr) return {};
    Random random(seed_, "facade parts", building.id);
    const bool flats = building.use == "apartments" || building.use == "residential";
    const bool balconies = style->balcony == paint::Balcony::solid ||
                           (flats && style->window.width > 0 && random.chance(0.6));
    const TextureEntry* street = catalogue_.find(upper->name + "-street");
    const bool shops = street != nullptr && style->frontage == paint::Frontage::shops &&
                       street->image == upper->image + "-street";
    if (!balconies && !shops) return {};

    MeshBuilder builder;
    add_building(building, terrain_, catalogue_, Detail::reduced, builder);
    std::vector<Prop> props;
    if (shops) hang_awnings(walls_in(builder.mesh(street->name), *street), random, props);
    if (balconies)
      hang_balconies(walls_in(builder.mesh(upper->name), *upper), *style, random, props);
    for (Prop& prop : props) prop.neighborhood = building.neighborhood;
    return props;
  }

 private:
  /// Whether a part fits on the wall, with as much room again before it for one that faces it.
  bool has_room(const Station& at, double width, double depth, double foot) const {
    const int steps = static_cast<int>(width / depth) + 1;
    for (int step = 0; step <= steps; ++step) {
      const Vec2 root = at.point + left_of(at.direction) * width * (0.5 - 1.0 * step / steps);
      const Vec2 middle = root + depth / 2 * at.direction;
      const double reach = 0.71 * depth;
      if (!built_.is_clear(root + 1.05 * depth * at.direction, 1.04 * depth) ||
          lanes_.covers(middle, reach + 0.3) || !crowns_.is_clear(middle, reach) ||
          !props_.is_clear(middle, reach) ||
          foot < terrain_.range_along(root, root + depth * at.direction).high + facade_headroom) {
        return false;
      }
    }
    return true;
  }

  Prop hung(std::string model, const Station& at, double foot, double height) const {
    return {.model = std::move(model),
            .points = {at.point},
            .rotation = radians(std::round(degrees(rotation_of(at.direction)) * 100) / 100),
            .height = to_millimetre(height),
            .lift = to_millimetre(foot - terrain_.height_at(at.point))};
  }

  /// A shop is two bays of the texture, and its glass ends a quarter of the way down.
  void hang_awnings(const std::vector<DrawnWall>& walls, Random& random,
                    std::vector<Prop>& props) const {
    for (const DrawnWall& wall : walls) {
      for (int bay = -(wall.first_bay % 2); bay < wall.bays; bay += 2) {
        const int from = std::max(bay, 0);
        const int to = std::min(bay + 2, wall.bays);
        const bool wide = to - from == 2;
        if (!random.chance(wide ? 0.45 : 0.2)) continue;
        const Station at = wall.outward_at((from + to) / 2.0);
        const double scale = std::clamp(wall.bay.norm() / 2.9, 0.6, 1.15);
        const double foot = wall.foot + 0.76 * wall.storey - scale * awning_height;
        if (!streets_.covers(at.point + 2 * at.direction, 0.5) ||
            !has_room(at, scale * awning_width(wide), scale * awning_depth, foot)) {
          continue;
        }
        Prop& awning = props.emplace_back(hung("awning", at, foot, scale * awning_height));
        awning.color = random.pick(awning_colors);
        awning.variant = awning_variant(wide, random.chance(0.35));
      }
    }
  }

  /// Before the loggias that the texture has in the middle two of each four bays, or else before
  /// every few windows.
  void hang_balconies(const std::vector<DrawnWall>& walls, const paint::FacadeStyle& facade,
                      Random& random, std::vector<Prop>& props) const {
    constexpr std::size_t most_props = 8;
    const bool wide = facade.balcony == paint::Balcony::solid;
    const bool railed = facade.balcony == paint::Balcony::railing || random.chance(0.3);
    const BalconyStyle style = wide     ? BalconyStyle::wide
                               : railed ? BalconyStyle::railing
                                        : BalconyStyle::parapet;
    const Color color = wide ? facade.band_color : random.pick(parapet_colors);
    const int every = wide ? 4 : random.integer(2, 4);
    const int span = wide ? 2 : 1;
    const std::size_t before = props.size();
    for (const DrawnWall& wall : walls) {
      const double scale = wall.storey / balcony_storey;
      const double width = scale * balcony_width(style);
      if (scale < 0.7 || scale > 1.4 || width > span * wall.bay.norm() + 0.3) continue;
      if (props.size() >= before + most_props || (!wide && wall.bays < 4)) continue;
      const int first = wide ? (5 - wall.first_bay % 4) % 4 : (wall.bays - 3) % every / 2 + 1;
      for (int bay = first; bay + span <= wall.bays - (wide ? 0 : 1); bay += every) {
        const Station at = wall.outward_at(bay + span / 2.0);
        const double foot = wall.foot - 0.1;
        if (!has_room(at, width, scale * balcony_depth, foot)) continue;
        for (int floor = 0; floor < wall.floors; floor += most_stacked_balconies) {
          const int floors = std::min<int>(wall.floors - floor, most_stacked_balconies);
          Prop& stack =
              props.emplace_back(hung("balconies", at, foot + floor * wall.storey,
                                      (floors - 1) * wall.storey + scale * balcony_height));
          stack.color = color;
          stack.variant = balconies_variant(style, floors);
        }
      }
    }
  }

  const Terrain& terrain_;
  const TextureCatalogue& catalogue_;
  std::uint64_t seed_;
  KeepOuts built_;
  KeepOuts crowns_;
  KeepOuts props_;
  StripIndex streets_;
  StripIndex lanes_;  ///< And the whole width of a road that has a deck.
};

}  // namespace

void dress_facades(World& world, const DetailRequest& request) {
  if (request.catalogue == nullptr) return;
  City& city = world.city;
  const FacadeDresser dresser(world, request);
  std::vector<std::vector<Prop>> parts(city.buildings.size());
  tbb::parallel_for(std::size_t{0}, parts.size(),
                    [&](std::size_t i) { parts[i] = dresser.dress(city.buildings[i]); });
  for (std::vector<Prop>& each : parts) std::ranges::move(each, std::back_inserter(city.props));
}

}  // namespace spokecity
