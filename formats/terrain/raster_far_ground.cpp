#include "formats/terrain/raster_far_ground.h"

#include <algorithm>

#include "formats/terrain/voids.h"
#include "world/far_ground.h"

namespace spokecity {
namespace {

Box2 bounds_of_data(const Grid& ring) {
  Box2 box;
  for (int row = 0; row < ring.rows; ++row) {
    for (int column = 0; column < ring.columns; ++column) {
      if (!std::isnan(ring.at(column, row))) box.extend(ring.center(column, row));
    }
  }
  return box;
}

/// Gives a ring the heights of the grid within it, so that its voids are filled to meet that.
void copy_finer_posts(const Grid& finer, Grid& ring) {
  for (int row = 0; row < ring.rows; ++row) {
    for (int column = 0; column < ring.columns; ++column) {
      const Eigen::Array2i post =
          lattice_coordinates(finer, ring.center(column, row)).array().round().cast<int>();
      if ((post < 0).any() || post.x() >= finer.columns || post.y() >= finer.rows) continue;
      if (std::isnan(ring.at(column, row))) ring.at(column, row) = finer.at(post.x(), post.y());
    }
  }
}

/// Gives the voids on a ring's edge the heights of the filled ring round it.
void pin_edge_voids(const Grid& coarser, Grid& ring) {
  const Terrain outside(coarser);
  for (int row = 0; row < ring.rows; ++row) {
    const int step = row == 0 || row + 1 == ring.rows ? 1 : ring.columns - 1;
    for (int column = 0; column < ring.columns; column += step) {
      float& height = ring.at(column, row);
      if (std::isnan(height))
        height = static_cast<float>(outside.height_at(ring.center(column, row)));
    }
  }
}

void mark_far_sea(Grid& ring, double level) {
  const auto data = std::ranges::count_if(ring.values, [](float up) { return !std::isnan(up); });
  const auto sea = std::ranges::count_if(ring.values, [&](float up) { return up <= level; });
  // A raster with next to no sea in its data may have it as voids. Otherwise that guess would
  // drown the land beyond the raster's edge too.
  if (20 * sea < data) fill_sea_voids(ring, level, shore_height);
  extend_sea(ring, level);
}

void fill_far_voids(const Grid& posts, std::optional<double> sea_level, std::vector<Grid>& rings) {
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (sea_level) mark_far_sea(rings[i], *sea_level);
    copy_finer_posts(i == 0 ? posts : rings[i - 1], rings[i]);
  }
  for (std::size_t i = rings.size(); i-- > 0;) {
    if (i + 1 < rings.size()) pin_edge_voids(rings[i + 1], rings[i]);
    fill_voids(rings[i]);
  }
  for (Grid& ring : rings) {
    for (float& height : ring.values) {
      // Rounding must not lift the sea into land.
      if (!sea_level || height > static_cast<float>(*sea_level)) height = to_far_height(height);
    }
  }
}

}  // namespace

FarGround raster_far_ground(const ElevationSource& source, const LatLon& origin, const Grid& posts,
                            std::optional<double> sea_level, Warnings& warnings) {
  FarGround ground{far_rings_for(posts)};
  int widest_stride = 1;
  for (Grid& ring : ground.rings) {
    try {
      widest_stride = std::max(widest_stride, source.resample_far(ring, origin));
    } catch (const InputError& error) {
      warnings.push_back(Message("left out the far ground: {}", error.message()));
      return {};
    }
    ground.known.extend(bounds_of_data(ring));
  }
  if (ground.known.isEmpty() || post_bounds(posts).contains(ground.known)) return {};
  if (widest_stride > 1) {
    warnings.push_back(Message(
        "{}: read the far ground up to {} times more coarsely than usual, to save time; add "
        "overviews with gdaladdo for all its detail",
        source.name(), widest_stride));
  }
  fill_far_voids(posts, sea_level, ground.rings);
  return ground;
}

}  // namespace spokecity
