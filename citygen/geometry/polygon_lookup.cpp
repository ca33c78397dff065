#include "citygen/geometry/polygon_lookup.h"

#include <algorithm>

namespace spokecity {

std::size_t PolygonLookup::Bands::band_at(double north) const {
  return static_cast<std::size_t>(std::clamp((north - south) / height, 0.0, edges.size() - 1.0));
}

void PolygonLookup::add(const Polygon& polygon) {
  const Box2 box = bounds_of(polygon);
  const std::size_t count = polygon.outer.size() / 8 + 1;
  Bands bands{box.min().y(), std::max(box.sizes().y(), 1.0) / count};
  bands.edges.resize(count);
  for_each_edge(polygon, [&](const Vec2& a, const Vec2& b) {
    const std::size_t last = bands.band_at(std::max(a.y(), b.y()));
    for (std::size_t band = bands.band_at(std::min(a.y(), b.y())); band <= last; ++band) {
      bands.edges[band].push_back({a, b});
    }
  });
  boxes_.add(box);
  polygons_.push_back(std::move(bands));
}

std::optional<std::size_t> PolygonLookup::find(const Vec2& point) const {
  for (const std::size_t number : boxes_.find(Box2(point))) {
    const Bands& bands = polygons_[number];
    bool inside = false;
    for (const auto& [a, b] : bands.edges[bands.band_at(point.y())]) {
      if (crosses_ray_east(a, b, point)) inside = !inside;
    }
    if (inside) return number;
  }
  return std::nullopt;
}

}  // namespace spokecity
