#include "world/meshing/facade_mesh.h"

#include <algorithm>
#include <limits>

namespace spokecity {
namespace {

constexpr double blank_parapet_height = 0.9;

double floor_height_of(const TextureEntry& texture) {
  return texture.height / texture.floors;
}
double bay_width_of(const TextureEntry& texture) {
  return texture.width / texture.bays;
}

int whole_count(double length, double unit) {
  return std::max(1, static_cast<int>(std::lround(length / unit)));
}

/// The ring as walls: each a run of edges that turn little, so that a curve gets windows too.
std::vector<Polyline> wall_runs_of(const Ring& ring) {
  const std::size_t count = ring.size();
  const auto is_corner = [&](std::size_t i) {
    const Vec2 in = ring[i % count] - ring[(i + count - 1) % count];
    const Vec2 out = ring[(i + 1) % count] - ring[i % count];
    return in.dot(out) < std::cos(radians(20)) * in.norm() * out.norm();
  };
  std::size_t first = 0;
  while (first + 1 < count && !is_corner(first)) ++first;
  std::vector<Polyline> runs;
  for (std::size_t i = first; i < first + count; ++i) {
    if (i == first || is_corner(i)) runs.push_back({ring[i % count]});
    runs.back().push_back(ring[(i + 1) % count]);
  }
  return runs;
}

/// A level strip of one wall, and the stretch of its texture that it shows.
struct WallBand {
  double bottom;
  double top;
  Vec2 top_left_uv;
  Vec2 uv_size;
};

void add_band(const Polyline& run, const WallBand& band, const Surface& surface,
              MeshBuilder& builder) {
  if (band.top <= band.bottom) return;
  const double u_per_metre = band.uv_size.x() / length_of(run);
  const double v_top = band.top_left_uv.y();
  const double v_bottom = v_top + band.uv_size.y();
  double u = band.top_left_uv.x();
  for (std::size_t i = 1; i < run.size(); ++i) {
    const double next = u + (run[i] - run[i - 1]).norm() * u_per_metre;
    builder.add_face(surface, {{at_height(run[i - 1], band.bottom), {u, v_bottom}},
                               {at_height(run[i], band.bottom), {next, v_bottom}},
                               {at_height(run[i], band.top), {next, v_top}},
                               {at_height(run[i - 1], band.top), {u, v_top}}});
    u = next;
  }
}

/// One wall of a volume, built band by band.
struct WallPainter {
  const Polyline& run;
  const FacadeStyle& style;
  Random& random;
  MeshBuilder& builder;

  void plain(const TextureEntry& texture, double bottom, double top, Color color) const {
    const Vec2 size(length_of(run) / texture.width, (top - bottom) / texture.height);
    add_band(run, {bottom, top, {0, 0}, size}, {texture.name, color, style.label}, builder);
  }

  /// Starting at a random cell keeps neighbouring walls from showing the same blinds and shops.
  void cells(const TextureEntry& texture, double bottom, double top, int floors) const {
    const int bay = random.integer(0, texture.bays - 1);
    const int floor = random.integer(0, texture.floors - 1);
    const Vec2 cell(1.0 / texture.bays, 1.0 / texture.floors);
    const Vec2 count(whole_count(length_of(run), bay_width_of(texture)), floors);
    add_band(run, {bottom, top, cell.cwiseProduct(Vec2(bay, floor)), cell.cwiseProduct(count)},
             {texture.name, style.color, style.label}, builder);
  }
};

double highest_ground_along(const Polyline& run, const Terrain& terrain) {
  double highest = -std::numeric_limits<double>::infinity();
  for (std::size_t i = 1; i < run.size(); ++i) {
    highest = std::max(highest, terrain.range_along(run[i - 1], run[i]).high);
  }
  return highest;
}

/// The floors that all of a volume's walls share, so that they line up at the corners.
struct Storeys {
  double top = 0;
  double height = 0;
  int count = 0;  ///< Above the street floor of the highest wall.
};

Storeys storeys_between(double ground, double top, const FacadeStyle& style, bool with_street) {
  const double usual = floor_height_of(*style.upper);
  const double street = with_street ? style.street->height : 0;
  const int count =
      std::max<int>(with_street ? 0 : 1, std::lround((top - ground - street) / usual));
  const double stretch = std::max((top - ground) / (street + count * usual), 0.1);
  return {top, count > 0 ? usual * stretch : usual, count};
}

void add_wall_floors(const WallPainter& wall, double ground, double highest_ground,
                     const Storeys& storeys, bool with_street) {
  // Downhill walls gain whole floors below the others'.
  const int floors = storeys.count + std::lround((highest_ground - ground) / storeys.height - 0.2);
  const double foot = with_street ? storeys.top - floors * storeys.height : ground;
  if (floors > 0) wall.cells(*wall.style.upper, foot, storeys.top, floors);
  if (with_street) wall.cells(*wall.style.street, ground, foot, 1);
}

}  // namespace

FacadeStyle facade_style(const TextureCatalogue& catalogue, std::string_view name, Color color,
                         const Label& label) {
  const TextureEntry& upper = texture_named(catalogue, name);
  return {&upper,
          catalogue.find(upper.name + "-street"),
          catalogue.find(upper.name + "-blank"),
          &texture_named(catalogue, "plinth"),
          color,
          label};
}

void add_facades(const Polygon& outline, const WallSpan& span, const FacadeStyle& style,
                 const Terrain& terrain, Random& random, MeshBuilder& builder) {
  std::vector<Polyline> runs = wall_runs_of(outline.outer);
  for (const Ring& hole : outline.holes) {
    for (Polyline& run : wall_runs_of(hole)) runs.push_back(std::move(run));
  }
  std::vector<double> grounds(runs.size(), span.bottom);
  for (std::size_t i = 0; span.on_ground && i < runs.size(); ++i) {
    grounds[i] = std::clamp(highest_ground_along(runs[i], terrain), span.bottom,
                            std::max(span.bottom, span.top - 2));
  }
  const double highest_ground = *std::ranges::max_element(grounds);
  const double rise = span.top - highest_ground;
  const bool with_street = span.on_ground && style.street != nullptr;
  const bool with_parapet = span.parapet && style.blank != nullptr && rise > 6;
  const Storeys storeys = storeys_between(
      highest_ground, span.top - (with_parapet ? blank_parapet_height : 0), style, with_street);

  for (std::size_t i = 0; i < runs.size(); ++i) {
    const WallPainter wall{runs[i], style, random, builder};
    const bool too_small = length_of(runs[i]) < 0.6 * bay_width_of(*style.upper) ||
                           rise < 0.55 * floor_height_of(*style.upper);
    const bool has_floors = style.upper->role == TextureRole::facade;
    wall.plain(*style.plinth, span.bottom, grounds[i], Color{});
    if (too_small || !has_floors) {
      wall.plain(style.blank != nullptr ? *style.blank : *style.upper, grounds[i], span.top,
                 style.color);
      continue;
    }
    add_wall_floors(wall, grounds[i], highest_ground, storeys, with_street);
    if (with_parapet) wall.plain(*style.blank, storeys.top, span.top, style.color);
  }
}

void add_plain_wall(std::initializer_list<Vec3> corners, const TextureEntry& texture, Color color,
                    const Label& label, MeshBuilder& builder) {
  const Vec3& first = *corners.begin();
  std::vector<MeshCorner> mapped;
  mapped.reserve(corners.size());
  for (const Vec3& corner : corners) {
    const Vec3 offset = corner - first;
    mapped.push_back(
        {corner, {plan_of(offset).norm() / texture.width, -offset.z() / texture.height}});
  }
  builder.add_face({texture.name, color, label}, mapped);
}

}  // namespace spokecity
