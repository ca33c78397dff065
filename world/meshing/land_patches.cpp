#include "world/geometry/longest_edge.h"
#include "world/geometry/polygon_ops.h"
#include "world/meshing/ground_patches.h"

namespace spokecity {
namespace {

/// A class's border must be one that can be seen, so a flat building that looks like part of a
/// street is labelled as that.
SemanticClass class_of_flat(std::string_view texture) {
  if (find_name(texture, Names<4>{"pavement", "plaza", "path", "yard"}))
    return SemanticClass::pavement;
  if (find_name(texture, Names<2>{"asphalt", "car-park"})) return SemanticClass::road;
  return texture == "water" ? SemanticClass::water : SemanticClass::ground;
}

/// Cutting a sea down to the tile first keeps its far shores out of the tile's overlay.
Polygons near_box(const Polygon& shape, const Box2& box) {
  if (shape.outer.size() < 32 && shape.holes.empty()) return {shape};
  return intersection_of({shape}, {{corners_of(grown(box, 1))}});
}

}  // namespace

GroundPatch water_patch(Polygons shapes, const TextureCatalogue& catalogue) {
  const TextureEntry& texture = texture_named(catalogue, "water");
  return {std::move(shapes), texture.name, SemanticClass::water,
          true_scale_frame(texture, {0, 0}, {1, 0})};
}

std::vector<GroundPatch> land_patches(const TileContent& content, const Box2& box,
                                      const TextureCatalogue& catalogue) {
  std::vector<GroundPatch> patches;
  patches.reserve(content.flat_buildings.size() + content.waters.size());
  for (const auto& flat : content.flat_buildings) {
    const Polygon outline = outline_of(flat->footprint);
    const TextureEntry& texture = texture_named(catalogue, texture_of(*flat));
    const Station edge = longest_edge_of(outline.outer);
    patches.push_back({near_box(outline, box), texture.name, class_of_flat(texture.name),
                       true_scale_frame(texture, edge.point, edge.direction)});
  }
  for (const auto& water : content.waters) {
    patches.push_back(water_patch(near_box(water->outline, box), catalogue));
  }
  return patches;
}

}  // namespace spokecity
