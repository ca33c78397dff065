#pragma once

#include <cstdint>

// Models and their instances, as the kernels read them. Like packet.h, this is plain data alone.
namespace spokecity::kernel {

inline constexpr int bvh_width = 4;
inline constexpr int deepest_bvh = 40;
inline constexpr int most_model_levels = 6;

/// The values of `Finish`.
inline constexpr std::int32_t paint_finish = 1;
inline constexpr std::int32_t leaf_finish = 3;
inline constexpr std::int32_t glass_finish = 4;
inline constexpr std::int32_t metal_finish = 5;
inline constexpr std::int32_t lamp_finish = 6;

/// Of a bounding volume hierarchy. A child that is missing has its box far out of reach.
struct alignas(64) BvhNode {
  float lower[3][bvh_width];
  float upper[3][bvh_width];
  std::int32_t first[bvh_width];   ///< A node, or a leaf's first item.
  std::uint16_t count[bvh_width];  ///< Of a leaf's items; 0 for a node.
  /// For each octant of directions, the children from far to near, two bits each from the low end.
  std::uint8_t order[8];
};

inline constexpr int wide_bvh_width = 8;

/// Of the trees over a whole scene, whose children a packet's frustum meets all at once.
struct alignas(64) WideNode {
  float bounds[2][3][wide_bvh_width];  ///< Lower, then upper.
  std::int32_t first[wide_bvh_width];  ///< A node, a triangle or a placed model.
  /// Positive for a leaf of triangles, negative for one of placed models, and 0 for a node.
  std::int16_t count[wide_bvh_width];
  std::uint8_t semantic[wide_bvh_width];  ///< Of a leaf.
};

/// The value of `SemanticClass::wire`.
inline constexpr std::uint8_t wire_class = 19;

/// One of the city's triangles, measured from its incentre so that its floats stay fine.
struct alignas(64) CentredTriangle {
  float center[3];
  float inradius;  ///< With a margin that covers rounding.
  float normal[3];
  float outwards[3][3];  ///< Square to each edge, in the plane.
};

/// Three affine functions of a point: its height over the triangle's plane, and the weights of the
/// second and third corners.
struct FlatTriangle {
  float rows[3][4];
};

struct ModelLevels {
  std::int32_t count;
  float radius;  ///< Round the model's origin.
  std::int32_t roots[most_model_levels];
  float errors[most_model_levels];
};

struct ModelTables {
  const ModelLevels* levels;
  const BvhNode* nodes;
  const FlatTriangle* triangles;
  std::int32_t first_triangle;  ///< Where the first of those is among the scene's.
};

/// A model where it stands.
struct PlacedModel {
  float axes[3][3];  ///< The model's, in the scene.
  float position[3];
  float inverse[3][3];  ///< The rows of the axes' inverse.
  float scale;
  std::uint32_t model;
  std::uint32_t label;
  std::uint32_t tint;
  std::uint32_t signal;
  std::int32_t part;
};

/// A box that stands on the ground and hides the sky from what is round its foot.
struct ContactShadow {
  float foot[3];
  float inverse[3][3];
  float core[2];  ///< Half its length and width, less the radius of its corners.
  float corner;
  float height;
  float reach;
  float strength;
  std::uint32_t instance;
};

struct PlacedLamp {
  float position[3];
  float direction[3];
  float rim;  ///< The cosine of its cone's half angle.
  float reach;
  float intensity[3];
};

/// Each tree is null where it would be empty.
struct PlacedTables {
  const WideNode* tree;  ///< That of the fixed models holds the city's triangles too.
  const PlacedModel* models;
  std::int32_t count;
  const BvhNode* contact_tree;
  const ContactShadow* contacts;
  const BvhNode* lamp_tree;
  const PlacedLamp* lamps;
};

/// Chooses each model's level of detail, which is then the same for all the rays of a view.
struct Onlooker {
  float position[3];
  float pixel_angle;         ///< 0 for the finest levels.
  std::uint32_t unseen = 0;  ///< A bit for each class that rays pass through.
};

}  // namespace spokecity::kernel
