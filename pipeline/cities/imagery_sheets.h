#pragma once

#include "pipeline/cities/appearance.h"
#include "world/base/progress.h"
#include "world/meshing/mesh.h"

namespace spokecity {

/// Where a scene will be seen from, if that is known.
struct Viewpoints {
  std::vector<Vec3> places;
  double pixel_angle = 0;  ///< What one of the camera's pixels spans, in radians.
};

/// The texels of all sheets together. A renderer needs about 9 bytes for each while it is built.
inline constexpr double usual_sheet_texels = 100e6;

/// One image of a whole city is coarser than most orthophotos. This gives tiles of the ground
/// sheets of their own, as fine as the orthophoto or as the viewpoints can resolve. Where that
/// would take over `most_texels`, the tiles that look coarsest from a viewpoint come first; with no
/// viewpoints, those in the city. `textures` holds the tiles' materials, and gains the sheets.
void add_imagery_sheets(std::vector<Meshes>& tiles, TextureImages& textures, const World& world,
                        const Viewpoints& viewpoints, const Progress& progress = {},
                        double most_texels = usual_sheet_texels);

}  // namespace spokecity
