#pragma once

#include <osg/Geometry>
#include <osg/Group>
#include <osg/Matrixd>

#include "world/meshing/mesh.h"

// Our meshes and matrices as OpenSceneGraph's.
namespace spokecity {

/// Node masks: which passes draw a node.
inline constexpr unsigned seen_mask = 1;
inline constexpr unsigned casts_shadow_mask = 2;
inline constexpr unsigned moving_mask = 4;  ///< Casts shadows in the finer cascades alone.

/// The shaders' attribute for normals, which are four signed bytes.
inline constexpr unsigned normal_attribute = 6;

/// The first of four for an instance: the rows of its placement, and its tint.
inline constexpr unsigned instance_attributes = 10;

/// One draw call, named after its material. Its colours' fourth byte is the finish. It may be
/// made on any thread.
osg::ref_ptr<osg::Geometry> geometry_of(const Mesh& mesh);

/// For a level of a model: both sides of any leaves show. Null for an empty mesh.
osg::ref_ptr<osg::Geometry> model_geometry_of(const Mesh& mesh);

/// A group with the geometry of each mesh.
osg::ref_ptr<osg::Group> group_of(const Meshes& meshes);

/// OpenSceneGraph multiplies row vectors, so its matrix is the transpose.
inline osg::Matrixd osg_matrix(const Eigen::Matrix4d& matrix) {
  return osg::Matrixd(matrix.data());
}

inline osg::Vec3f osg_vector(const Vec3& vector) {
  return osg::Vec3d(vector.x(), vector.y(), vector.z());
}

}  // namespace spokecity
