#include "citygen/city_options.h"

#include "citygen/streets/road_classes.h"
#include "world/base/input_error.h"
#include "world/city_limits.h"

namespace spokecity {
namespace {

constexpr double most_generated_blocks = 80'000;
constexpr std::size_t most_basis_fields = 64;

}  // namespace

Skyline CityOptions::skyline() const {
  return {bounds(), height_function, height_decay.value_or(default_height_decay(height_function)),
          max_height};
}

double CityOptions::street_pitch() const {
  return block_size + 2 * half_span_of(road_of_class(RoadClass::minor, {}));
}

void check_city_options(const CityOptions& options) {
  for (int axis = 0; axis < 2; ++axis) {
    require_within("a side of @size", options.size[axis], city_side_range);
    constexpr double farthest = farthest_coordinate - 2 * city_side_range.most;
    require_within("a coordinate of @offset", options.center[axis], -farthest, farthest, "m");
  }
  require_within("@block_size", options.block_size, block_size_range);
  require_within("@max_height", options.max_height, max_height_range);
  if (options.height_decay)
    require_within("@height_decay", *options.height_decay, height_decay_range);
  require_within("@waterline", options.waterline_used(), waterline_range);

  const double pitch = options.street_pitch();
  if (const double blocks = options.size.prod() / (pitch * pitch); blocks > most_generated_blocks) {
    throw InputError(
        "@size {}x{} with @block_size {} makes {:.0f} blocks, and {} is the most; give a smaller "
        "size or larger blocks",
        options.size.x(), options.size.y(), options.block_size, blocks, most_generated_blocks);
  }
  constexpr double least_ring_spacing = 50;
  const int most_rings = static_cast<int>(options.size.minCoeff() / 2 / least_ring_spacing) - 1;
  if (options.rings < 0 || options.rings > most_rings) {
    throw InputError("@rings is {}; give a value from 0 to {}, or a larger @size", options.rings,
                     most_rings);
  }
  if (options.fields.size() > most_basis_fields) {
    throw InputError("@field is given {} times; give it {} times at most", options.fields.size(),
                     most_basis_fields);
  }
  for (const BasisField& field : options.fields) {
    require_within("the radius of a @field", field.radius, 20, widest_city, "m");
    if (options.bounds().exteriorDistance(field.center) <= 2 * field.radius) continue;
    throw InputError(
        "the @field at {},{} does not reach the city; move it nearer or give a larger radius",
        field.center.x(), field.center.y());
  }
}

}  // namespace spokecity
