#pragma once

#include <memory>

#include "figures/map/map_drawing.h"
#include "figures/map/map_view.h"

namespace spokecity {

struct MapFeatures;

/// Draws any window of a world, in time that depends on what the window holds:
///
///     const CityMap map(world);
///     const MapView view{.window = window_on(world.city.bounds(), 800, 800)};
///     const std::string figure = map_pdf(map.draw(view));  // Or map_image.
class CityMap {
 public:
  /// Indexes a copy of the city's shapes. Keeps the reference, to read the terrain when it draws.
  explicit CityMap(const World& world);
  ~CityMap();
  CityMap(const CityMap&) = delete;
  CityMap& operator=(const CityMap&) = delete;

  /// Takes in an edit, at a cost that does not depend on the city's size. `before` and `after` hold
  /// just the objects and neighborhoods that changed, as they were and as they are.
  void update(const City& before, const City& after);

  /// Thread-safe. The same world and view give the same drawing.
  MapDrawing draw(const MapView& view) const;

 private:
  const World* world_;
  std::unique_ptr<MapFeatures> features_;
};

}  // namespace spokecity
