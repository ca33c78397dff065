#include "sim/traffic/squares.h"

#include <algorithm>
#include <map>

#include "world/base/random.h"

namespace spokecity {
namespace {

// All in metres.
constexpr double square_entrance_spacing = 9;
constexpr double shortest_square_crossing = 20;
constexpr double square_walk_half_width = 0.85;

/// How far a line may run from a pavement before it is on the plaza.
constexpr double square_threshold = 5;

constexpr std::size_t most_square_crossings = 7;

}  // namespace

Squares::Squares(const StreetScene& scene) : scene_(scene) {
  for (const FlatBuilding& flat : scene.world().city.flat_buildings) {
    Polygon outline = outline_of(flat.footprint);
    if (!scene.reach().intersects(bounds_of(outline))) continue;
    flats_.push_back(&flat);
    flat_index_.add(bounds_of(outline));
    outlines_.push_back(std::move(outline));
  }
  for (const Water& water : scene.world().city.waters) water_index_.add(bounds_of(water.outline));
}

const FlatBuilding* Squares::flat_at(const Vec2& point) const {
  const FlatBuilding* topmost = nullptr;
  for (const std::size_t flat : flat_index_.find(Box2(point))) {
    if (contains(outlines_[flat], point)) topmost = flats_[flat];
  }
  if (topmost == nullptr || scene_.on_carriageway(point, 0.5)) return nullptr;
  for (const std::size_t water : water_index_.find(Box2(point))) {
    if (contains(scene_.world().city.waters[water].outline, point)) return nullptr;
  }
  return topmost;
}

std::string_view Squares::ground_at(const Vec2& point) const {
  const FlatBuilding* flat = flat_at(point);
  return flat == nullptr ? "" : texture_of(*flat);
}

bool Squares::has_standing_room(const Vec2& center, double radius) const {
  const auto is_public = [&](const Vec2& point) {
    const std::string_view ground = ground_at(point);
    return ground == "plaza" || ground == "park";
  };
  return is_public(center) &&
         std::ranges::all_of(corners_of(grown(Box2(center), radius)), is_public) &&
         scene_.is_vacant({center, {1, 0}, radius, radius});
}

bool Squares::is_walkable(const Polyline& line) const {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 step = line[i] - line[i - 1];
    if (!scene_.is_vacant(
            {line[i] - step / 2, step.normalized(), step.norm() / 2, square_walk_half_width})) {
      return false;
    }
  }
  const double length = length_of(line);
  for (int metres = 2; metres < length; metres += 2) {
    const Vec2 point = station_at(line, metres).point;
    const bool entering = std::min<double>(metres, length - metres) < square_threshold;
    if (entering ? scene_.on_carriageway(point, 0.5) : ground_at(point) != "plaza") return false;
  }
  return true;
}

void Squares::add_lines_over(Id plaza, Polyline entrances, std::vector<Polyline>& lines) const {
  Random random(0, "square crossings", plaza);
  const std::size_t enough = lines.size() + most_square_crossings;
  for (std::size_t tries = std::min<std::size_t>(4 * entrances.size(), 150);
       tries > 0 && entrances.size() >= 2 && lines.size() < enough; --tries) {
    const Vec2 from = random.pick(entrances);
    const Vec2 to = random.pick(entrances);
    const Vec2 middle = (from + to) / 2;
    const double length = (to - from).norm();
    if (length < shortest_square_crossing || scene_.on_carriageway(middle, 8)) continue;
    for (const double detour : {0.0, 0.06, -0.06, 0.14, -0.14, 0.25, -0.25}) {
      Polyline line{from, middle + detour * left_of(to - from), to};
      if (!is_walkable(line)) continue;
      lines.push_back(std::move(line));
      std::erase_if(entrances, [&](const Vec2& entrance) {
        return std::min((entrance - from).norm(), (entrance - to).norm()) <
               1.5 * square_entrance_spacing;
      });
      break;
    }
  }
}

std::vector<Polyline> Squares::crossing_lines(const std::vector<Polyline>& pavements) const {
  // The flat buildings are in one array, so this keeps their order.
  std::map<const FlatBuilding*, Polyline> entrances;
  for (const Polyline& pavement : pavements) {
    for (std::size_t i = 1; i < pavement.size(); ++i) {
      const Vec2 step = pavement[i] - pavement[i - 1];
      const auto count = std::lround(step.norm() / square_entrance_spacing);
      for (long station = 0; station < count; ++station) {
        const Vec2 point = pavement[i - 1] + step * ((static_cast<double>(station) + 0.5) /
                                                     static_cast<double>(count));
        for (const double side : {-square_threshold, square_threshold}) {
          const FlatBuilding* flat = flat_at(point + side * left_of(step.normalized()));
          if (flat != nullptr && flat->texture == "plaza") entrances[flat].push_back(point);
        }
      }
    }
  }
  std::vector<Polyline> lines;
  for (const auto& [plaza, points] : entrances) add_lines_over(plaza->id, points, lines);
  return lines;
}

}  // namespace spokecity
