#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "citygen/detail/add_detail.h"
#include "citygen/geometry/keep_outs.h"
#include "world/props/prop_models.h"
#include "world/solids.h"

namespace spokecity {
namespace {

constexpr std::array dormer_colors{rgb(0xc4c7c9), rgb(0xdad9d2), rgb(0x8d9296),
                                   rgb(0x4a4d52), rgb(0x96503a), rgb(0xb4b6b4)};
constexpr std::array roof_unit_colors{rgb(0xd8d9d5), rgb(0xb8bab8), rgb(0x8f9497), rgb(0xc9c2ae),
                                      rgb(0x55595c)};
constexpr std::array stack_colors{rgb(0x8a5040), rgb(0xc9c2b4), rgb(0x77706a), rgb(0xe0ddd4)};

/// In metres. It holds any roof unit.
constexpr double roof_unit_radius = 2.3;

class RoofFurnisher {
 public:
  RoofFurnisher(const World& world, std::uint64_t seed) : terrain_(world.terrain), seed_(seed) {
    const City& city = world.city;
    for (const Building& each : city.buildings) tallest_ = std::max(tallest_, each.body.height);
    for (const Tree& tree : city.trees) overhead_.add_point(tree.position, tree.radius);
    for (const Prop& prop : city.props) {
      if (prop.lift + height_of(prop) < 2.5) continue;
      for (Polygon& shape : footprint_of(prop)) overhead_.add_shape(std::move(shape), 0);
    }
  }

  std::vector<Prop> furnish(const Building& building) const {
    Roof roof{building, base_of(building, terrain_), Random(seed_, "roof parts", building.id)};
    for (const Volume& volume : volumes_of(building)) {
      if (volume.height < 4 || volume.height + 2 > tallest_) continue;
      if (volume.roof == RoofShape::flat) {
        scatter_units(volume, roof);
      } else if (const auto* rectangle = std::get_if<Rectangle>(&volume.footprint)) {
        furnish_slopes(volume, *rectangle, roof);
      }
    }
    return std::move(roof.props);
  }

 private:
  struct Roof {
    const Building& building;
    double base;
    Random random;
    std::vector<Prop> props;
    std::vector<std::pair<Vec2, double>> taken;  ///< Discs.
  };

  /// Adds it with its foot `level` above the building's base, if a disc round it is free.
  void place(Prop prop, const Volume& on, double level, const Vec2& middle, double radius,
             Roof& roof) const {
    const auto is_in_the_way = [&](const Volume& other) {
      if (&other == &on || other.height < level) return false;
      const Polygon outline = outline_of(other.footprint);
      return contains(outline, middle) || distance_to(closed_line(outline.outer), middle) < radius;
    };
    const auto is_near = [&](const std::pair<Vec2, double>& disc) {
      return (disc.first - middle).norm() < disc.second + radius;
    };
    if (!overhead_.is_clear(middle, radius) || std::ranges::any_of(roof.taken, is_near) ||
        std::ranges::any_of(volumes_of(roof.building), is_in_the_way)) {
      return;
    }
    prop.points[0] = to_millimetre(prop.points[0]);
    prop.rotation = radians(std::round(degrees(std::remainder(prop.rotation, 2 * pi)) * 100) / 100);
    prop.lift = to_millimetre(roof.base + level - terrain_.height_at(prop.points[0]) + 0.001);
    prop.neighborhood = roof.building.neighborhood;
    if (prop.lift < 2) return;
    roof.props.push_back(std::move(prop));
    roof.taken.emplace_back(middle, radius);
  }

  void scatter_units(const Volume& volume, Roof& roof) const {
    const Polygon outline = outline_of(volume.footprint);
    if (!outline.holes.empty()) return;
    const Polyline edge = closed_line(outline.outer);
    const Box2 box = bounds_of(outline);
    const Vec2 along = (edge[1] - edge[0]).normalized();
    Random& random = roof.random;
    for (int tries = std::min(5.0, box.volume() / 150); tries > 0; --tries) {
      const double east = random.uniform(box.min().x(), box.max().x());
      const Vec2 start(east, random.uniform(box.min().y(), box.max().y()));
      Prop unit{.model = "roof-unit", .rotation = rotation_of(along)};
      unit.variant = random.integer(1, 5);
      unit.color = random.pick(roof_unit_colors);
      for (int i = random.integer(1, 2); i > 0; --i) {
        const Vec2 at = start + along * (2.1 * roof_unit_radius * (i - 1));
        if (!contains(outline, at) || distance_to(edge, at) < roof_unit_radius + 0.4) continue;
        unit.points = {at};
        place(unit, volume, volume.height, at, roof_unit_radius, roof);
      }
    }
  }

  void furnish_slopes(const Volume& volume, const Rectangle& plan, Roof& roof) const {
    Random& random = roof.random;
    const Vec2 along = rotation_vector(plan.rotation);
    const double half = plan.depth / 2;
    const double slope = volume.roof_height / half;
    // Half of the ridge, less the room that a part needs at its end.
    const double reach = plan.width / 2 - (volume.roof == RoofShape::hip ? 0.7 * half : 0) - 1.7;
    const std::string& use = roof.building.use;
    if (reach < 0 || half < 2 || use == "barn" || use == "warehouse") return;
    if (random.chance(0.55)) {
      const Vec2 at = plan.center + along * random.uniform(-reach, reach) * 0.8;
      Prop stack{.model = "roof-unit", .points = {at}, .rotation = plan.rotation + pi / 2};
      stack.color = random.pick(stack_colors);
      place(stack, volume, volume.height - 1, at, 0.7, roof);
    }
    if (slope < 0.4 || half < 3.3 || !random.chance(0.5)) return;
    Prop dormer{.model = "dormer"};
    dormer.variant = random.integer(0, 2);
    dormer.color = random.pick(dormer_colors);
    const double radius = dormer.variant == 2 ? 2.1 : 1.6;
    const double pitch = 2 * radius + random.uniform(0.05, 2);
    const int count = std::min(6, 1 + static_cast<int>(2 * reach / pitch));
    for (const double side : {-1, 1}) {
      if (random.chance(0.25)) continue;
      const Vec2 outward = side * left_of(along);
      dormer.rotation = rotation_of(outward);
      for (int i = 0; i < count; ++i) {
        dormer.points = {plan.center + along * pitch * (i - (count - 1) / 2.0) +
                         outward * (half - 0.7)};
        place(dormer, volume, volume.height - volume.roof_height + 0.65 * slope,
              dormer.points[0] - 1.12 * outward, radius, roof);
      }
    }
  }

  const Terrain& terrain_;
  std::uint64_t seed_;
  double tallest_ = 0;
  KeepOuts overhead_;
};

}  // namespace

void furnish_roofs(World& world, const DetailRequest& request) {
  if (request.source == CitySource::imported) return;
  City& city = world.city;
  const RoofFurnisher furnisher(world, request.seed);
  std::vector<std::vector<Prop>> parts(city.buildings.size());
  tbb::parallel_for(std::size_t{0}, parts.size(),
                    [&](std::size_t i) { parts[i] = furnisher.furnish(city.buildings[i]); });
  for (std::vector<Prop>& each : parts) std::ranges::move(each, std::back_inserter(city.props));
}

}  // namespace spokecity
