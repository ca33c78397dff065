#include "planner/obstacles/obstacles.h"

#include <fmt/core.h>

#include "planner/obstacles/ground_cells.h"
#include "planner/obstacles/prism.h"
#include "world/props/prop_models.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

/// In the order of SolidKind.
constexpr std::array solid_obstacles{ObstacleKind::building, ObstacleKind::tree, ObstacleKind::wall,
                                     ObstacleKind::deck, ObstacleKind::prop};

ObstacleKind obstacle_kind_of(SolidKind kind) {
  return solid_obstacles[static_cast<std::size_t>(kind)];
}

SolidKind solid_kind_of(ObstacleKind kind) {
  return static_cast<SolidKind>(std::ranges::find(solid_obstacles, kind) - solid_obstacles.begin());
}

double surface_height(const Grid& surface, int column, int row) {
  const bool known = column >= 0 && row >= 0 && column < surface.columns && row < surface.rows;
  return known ? surface.at(column, row) : sky_high;
}

Box2 surface_cell(const Grid& surface, int column, int row) {
  const auto corner = [&](int x, int y) {
    return Vec2(ground_line(surface.corner.x(), surface.spacing, x, surface.columns + 1),
                ground_line(surface.corner.y(), surface.spacing, y, surface.rows + 1));
  };
  return {corner(column, row), corner(column + 1, row + 1)};
}

/// The least value from 0 to `high` for which `holds` is true, given that it is at `high` and
/// above.
template <typename Holds>
double least_that_holds(double high, double precision, Holds holds) {
  double low = 0;
  if (holds(low)) return low;
  while (high - low > precision) {
    const double middle = (low + high) / 2;
    (holds(middle) ? high : low) = middle;
  }
  return high;
}

}  // namespace

Obstacles::Obstacles(const World& world, const NoFlyZones& zones)
    : terrain_(world.terrain), solids_(solids_of(world)), extent_(town_extent_of(world.city)) {
  for (const Building& building : world.city.buildings) {
    if (building.name.empty()) continue;
    named_.buildings.push_back({.id = building.id, .name = building.name});
  }
  prop_models_.reserve(world.city.props.size());
  for (const Prop& prop : world.city.props) prop_models_.emplace_back(prop.id, model_of(prop).name);
  add_zones_and_index(zones);
}

Obstacles::Obstacles(Grid surface, const NoFlyZones& zones)
    : surface_(std::move(surface)), extent_(surface_->bounds()) {
  for (float& height : surface_->values) {
    if (!std::isfinite(height)) height = sky_high;
  }
  add_zones_and_index(zones);
}

/// They cover the whole plane once.
std::vector<CellBlock> Obstacles::ground_blocks() const {
  if (surface_) return {{0, {-1, -1}, {surface_->columns + 1, surface_->rows + 1}}};
  const Grid& posts = terrain_.posts();
  if (terrain_.last_level() == 0) return {{0, {-1, -1}, {posts.columns, posts.rows}}};
  std::vector<CellBlock> blocks = far_blocks(terrain_, whole_bounds(terrain_));
  blocks.push_back({0, {0, 0}, {posts.columns - 1, posts.rows - 1}});
  std::ranges::copy(vast_blocks(terrain_), std::back_inserter(blocks));
  return blocks;
}

Column Obstacles::ground_column(int level, int column, int row) const {
  // Half a metre outward covers the rounding of any corner, and is quick.
  const auto around = [](const Vec2& low, const Vec2& high, double top) {
    return Column{static_cast<float>(low.x() - 0.5), static_cast<float>(low.y() - 0.5),
                  static_cast<float>(high.x() + 0.5), static_cast<float>(high.y() + 0.5),
                  float_above(top)};
  };
  if (surface_) {
    const Box2 cell = surface_cell(*surface_, column, row);
    return around(cell.min(), cell.max(), surface_height(*surface_, column, row));
  }
  const auto [low, south_east, high, north_west] =
      cell_or_beyond(terrain_, level, column, row).corners;
  return around(plan_of(low), plan_of(high),
                std::max({low.z(), high.z(), south_east.z(), north_west.z()}));
}

void Obstacles::add_zones_and_index(const NoFlyZones& zones) {
  first_zone_ = solids_.size();
  for (const NoFlyZone& zone : zones) {
    zone_names_.push_back(zone.name);
    solids_.push_back({.id = static_cast<Id>(zone_names_.size()),
                       .footprint = oriented(zone.outline),
                       .bottom = -sky_high,
                       .top = {.height = sky_high}});
  }
  index();
}

Obstacles Obstacles::without(std::span<const std::size_t> numbers) const {
  Obstacles fewer = *this;
  fewer.solids_.clear();
  for (std::size_t i = 0; i < solids_.size(); ++i) {
    if (!std::ranges::binary_search(numbers, i)) fewer.solids_.push_back(solids_[i]);
  }
  fewer.first_zone_ -= numbers.size();
  fewer.index();
  return fewer;
}

void Obstacles::index() {
  ground_tiles_.clear();
  for (const CellBlock& block : ground_blocks()) {
    const bool many = block.level > 0 || (block.end - block.first).cast<double>().prod() > 2e6;
    const int side = many ? 8 : 4;
    for (int row = block.first.y(); row < block.end.y(); row += side) {
      for (int column = block.first.x(); column < block.end.x(); column += side) {
        const Eigen::Array2i first(column, row);
        ground_tiles_.push_back({block.level, first, (first + side).min(block.end)});
      }
    }
  }

  std::vector<Column> columns;
  columns.reserve(solids_.size() + ground_tiles_.size());
  for (const Solid& solid : solids_) {
    columns.push_back(Column::holding(bounds_of(solid.footprint), solid.highest()));
  }
  for (const CellBlock& tile : ground_tiles_) {
    std::optional<Column> whole;
    any_cell_of(tile, [&](int column, int row) {
      const Column cell = ground_column(tile.level, column, row);
      if (!whole) whole = cell;
      *whole = {whole->west, whole->south, cell.east, cell.north, std::max(whole->top, cell.top)};
      return false;
    });
    columns.push_back(*whole);
  }
  tree_ = ColumnTree(columns);
}

template <typename Visit>
bool Obstacles::any_ground_prism(int level, int column, int row, Visit&& visit) const {
  if (surface_) {
    const Box2 cell = surface_cell(*surface_, column, row);
    const double height = surface_height(*surface_, column, row);
    const std::array<Vec2, 4> square{cell.min(), cell.corner(Box2::BottomRight), cell.max(),
                                     cell.corner(Box2::TopLeft)};
    return visit(PrismView{square, {}, {.height = height}, -sky_high},
                 Obstacle{height < sky_high ? ObstacleKind::ground : ObstacleKind::no_data});
  }
  const GroundCell cell = cell_or_beyond(terrain_, level, column, row);
  const Vec3& south_west = cell.corners[0];
  const Vec3& south_east = cell.corners[1];
  const Vec3& north_east = cell.corners[2];
  const Vec3& north_west = cell.corners[3];
  const double spacing = terrain_.grid_of(level).spacing;
  const auto visit_triangle = [&](const Vec3& corner, const Vec2& rise) {
    const std::array<Vec2, 3> triangle{plan_of(south_west), plan_of(corner), plan_of(north_east)};
    const TopPlane top{plan_of(south_west), south_west.z(), rise / spacing};
    return visit(PrismView{triangle, {}, top, -sky_high}, Obstacle{});
  };
  return visit_triangle(south_east,
                        {south_east.z() - south_west.z(), north_east.z() - south_east.z()}) ||
         visit_triangle(north_west,
                        {north_east.z() - north_west.z(), north_west.z() - south_west.z()});
}

/// Calls `visit(prism, obstacle)` for all that may be within reach, until it returns true.
template <typename Visit>
bool Obstacles::any_prism_near(const Vec3& a, const Vec3& b, const ClearanceVolume& reach,
                               Visit&& visit) const {
  const ColumnProbe probe(a, b);
  return tree_.any_near(probe, reach, [&](std::size_t number) {
    if (number < solids_.size()) {
      const Solid& solid = solids_[number];
      const ObstacleKind kind =
          number < first_zone_ ? obstacle_kind_of(solid.kind) : ObstacleKind::zone;
      return visit(prism_of(solid), Obstacle{kind, solid.id});
    }
    const CellBlock& tile = ground_tiles_[number - solids_.size()];
    return any_cell_of(tile, [&](int column, int row) {
      return probe.nears(ground_column(tile.level, column, row), reach) &&
             any_ground_prism(tile.level, column, row, visit);
    });
  });
}

std::optional<Encounter> Obstacles::first_collision(const Vec3& a, const Vec3& b) const {
  std::optional<Encounter> first;
  any_prism_near(a, b, {}, [&](const PrismView& prism, const Obstacle& obstacle) {
    const auto entry = first_entry(prism, a, b);
    if (entry && (!first || *entry < first->fraction)) {
      first = {obstacle, point_between(a, b, *entry), 0, *entry};
    }
    return false;
  });
  return first;
}

std::optional<Encounter> Obstacles::first_collision(const Path& path) const {
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (auto collision = first_collision(path[i - 1], path[i])) {
      collision->segment = i - 1;
      return collision;
    }
  }
  return std::nullopt;
}

bool Obstacles::any_within(const Vec3& a, const Vec3& b, const ClearanceVolume& reach) const {
  return any_prism_near(a, b, reach, [&](const PrismView& prism, const Obstacle& /*obstacle*/) {
    return intrudes(prism, a, b, reach);
  });
}

void Obstacles::for_each_prism_near(
    const Vec3& a, const Vec3& b, const ClearanceVolume& reach,
    const std::function<void(const PrismView&, const Obstacle&)>& visit) const {
  any_prism_near(a, b, reach, [&](const PrismView& prism, const Obstacle& obstacle) {
    visit(prism, obstacle);
    return false;
  });
}

std::vector<std::size_t> Obstacles::solids_within(const Vec3& a, const Vec3& b,
                                                  const ClearanceVolume& reach) const {
  std::vector<std::size_t> numbers;
  tree_.any_near(ColumnProbe(a, b), reach, [&](std::size_t number) {
    if (number < solids_.size() && intrudes(prism_of(solids_[number]), a, b, reach)) {
      numbers.push_back(number);
    }
    return false;
  });
  return numbers;
}

bool Obstacles::keeps_clearance(const Vec3& a, const Vec3& b, double clearance,
                                bool pass_under) const {
  const double least = clearance - clearance_tolerance;
  return least > 0 ? !any_within(a, b, clearance_volume(least, pass_under))
                   : !first_collision(a, b);
}

Encounter Obstacles::least_clearance(const Path& path, bool pass_under) const {
  if (const auto collision = first_collision(path)) return *collision;
  constexpr double precision = clearance_tolerance / 16;
  const auto volume = [&](double clearance) { return clearance_volume(clearance, pass_under); };
  // The ground straight below bounds the search from the start.
  Encounter least{.clearance = sky_high};
  for (std::size_t i = 0; i < path.size(); ++i) {
    const double height = std::max(0.0, path[i].z() - ground_at(plan_of(path[i])));
    if (height < least.clearance) least = {{}, path[i], i, 0, height};
  }
  if (least.segment > 0) {
    --least.segment;
    least.fraction = 1;
  }
  for (std::size_t i = 0; i == 0 || i + 1 < path.size(); ++i) {
    const Vec3& a = path[i];
    const Vec3& b = path[std::min(i + 1, path.size() - 1)];
    ClearanceVolume reach = volume(least.clearance - precision);
    any_prism_near(a, b, reach, [&](const PrismView& prism, const Obstacle& obstacle) {
      if (reach.across <= 0) return true;
      if (!intrudes(prism, a, b, reach)) return false;
      const double clearance = least_that_holds(reach.across, precision, [&](double trial) {
        return intrudes(prism, a, b, volume(trial));
      });
      const double fraction = least_that_holds(1, 1e-7, [&](double trial) {
        return intrudes(prism, a, point_between(a, b, trial), volume(clearance + precision));
      });
      least = {obstacle, point_between(a, b, fraction), i, fraction, clearance};
      reach = volume(clearance - precision);
      return false;
    });
  }
  least.clearance = std::round(least.clearance * 1e6) / 1e6;
  return least;
}

std::pair<double, Obstacle> Obstacles::lowest_clear(const Vec2& place, double clearance) const {
  const Vec3 level = at_height(place, 0);
  std::pair<double, Obstacle> lowest{-sky_high, {}};
  any_prism_near(level, level, {clearance, sky_high},
                 [&](const PrismView& prism, const Obstacle& obstacle) {
                   const double up = clearance - least_gap(prism, level, level, clearance);
                   if (up > lowest.first) lowest = {up, obstacle};
                   return false;
                 });
  return lowest;
}

std::vector<HeightRange> Obstacles::clear_heights(const Vec2& place, double clearance) const {
  const Vec3 level = at_height(place, 0);
  const double above = clearance_volume(clearance, true).above;
  std::vector<HeightRange> taken;
  any_prism_near(level, level, {clearance, sky_high}, [&](const PrismView& prism, const Obstacle&) {
    const double gap = least_gap(prism, level, level, clearance);
    if (std::isfinite(gap)) taken.push_back({prism.bottom - above, clearance - gap});
    return false;
  });
  std::ranges::sort(taken, {}, &HeightRange::low);
  std::vector<HeightRange> clear;
  double floor = -sky_high;
  for (const HeightRange& range : taken) {
    if (range.low >= floor && floor > -sky_high) clear.push_back({floor, range.low});
    floor = std::max(floor, range.high);
  }
  clear.push_back({floor, std::numeric_limits<double>::infinity()});
  return clear;
}

double Obstacles::ground_at(const Vec2& place) const {
  if (!surface_) return terrain_.height_at(place);
  if (!extent_.contains(place)) return sky_high;
  const Eigen::Array2i cell = ((place - surface_->corner) / surface_->spacing).cast<int>();
  return surface_height(*surface_, cell.x(), cell.y());
}

double Obstacles::greatest_height(const Vec3& a, const Vec3& b) const {
  const double run = plan_of(b - a).norm();
  if (run == 0) return std::max(a.z(), b.z()) - terrain_.height_at(plan_of(a));
  double greatest = -std::numeric_limits<double>::infinity();
  for (const Vec3& ground : terrain_.profile(plan_of(a), plan_of(b))) {
    const double up = std::lerp(a.z(), b.z(), plan_of(ground - a).norm() / run);
    greatest = std::max(greatest, up - ground.z());
  }
  return greatest;
}

std::optional<Box2> Obstacles::known_ground() const {
  const auto [low, high] = std::ranges::minmax(terrain_.posts().values);
  const auto is_level = [height = low](const Grid& ring) {
    return std::ranges::all_of(ring.values, [=](float each) { return each == height; });
  };
  const FarGround& far_ground = terrain_.far_ground();
  if (low == high && std::ranges::all_of(far_ground.rings, is_level)) return std::nullopt;
  return terrain_.bounds().merged(extent_).merged(far_ground.known);
}

std::string Obstacles::describe(const Obstacle& obstacle) const {
  switch (obstacle.kind) {
    case ObstacleKind::ground:
      return surface_ ? "the surface" : "the ground";
    case ObstacleKind::no_data:
      return "a place that the surface model has no data for";
    case ObstacleKind::zone: {
      const std::string& name = zone_names_.at(obstacle.id - 1);
      return fmt::format("no-fly zone {}{}", obstacle.id, name.empty() ? "" : " \"" + name + '"');
    }
    case ObstacleKind::prop: {
      const auto prop = std::ranges::find(prop_models_, obstacle.id, &PropName::first);
      return fmt::format("{} {}", prop != prop_models_.end() ? prop->second : "prop", obstacle.id);
    }
    default:
      return describe_solid({obstacle.id, solid_kind_of(obstacle.kind)}, named_);
  }
}

}  // namespace spokecity
