#include "viewer/scene/mesh_nodes.h"

namespace spokecity {
namespace {

template <typename Elements>
osg::ref_ptr<osg::PrimitiveSet> triangle_list(const Mesh& mesh) {
  osg::ref_ptr<Elements> elements = new Elements(GL_TRIANGLES);
  elements->reserve(mesh.triangles.size() * 3);
  for (const auto& triangle : mesh.triangles) {
    for (const std::uint32_t corner : triangle) elements->push_back(corner);
  }
  return elements;
}

signed char normal_byte(float component) {
  return static_cast<signed char>(std::lrint(std::clamp(component, -1.0F, 1.0F) * 127));
}

/// Streets and water lie too flat to shade anything, and are much of a tile's triangles.
bool may_cast_shadow(const Label& label) {
  return label.semantic != SemanticClass::road && label.semantic != SemanticClass::pavement &&
         label.semantic != SemanticClass::water;
}

}  // namespace

osg::ref_ptr<osg::Geometry> geometry_of(const Mesh& mesh) {
  const auto count = static_cast<unsigned>(mesh.vertices.size());
  const bool textured = !mesh.material.empty();
  const osg::ref_ptr<osg::Vec3Array> positions = new osg::Vec3Array(count);
  const osg::ref_ptr<osg::Vec4bArray> normals = new osg::Vec4bArray(count);
  const osg::ref_ptr<osg::Vec4ubArray> colors = new osg::Vec4ubArray(count);
  const osg::ref_ptr<osg::Vec2Array> uvs = new osg::Vec2Array(textured ? count : 0);
  for (unsigned i = 0; i < count; ++i) {
    const Vertex& vertex = mesh.vertices[i];
    (*positions)[i].set(vertex.position.x(), vertex.position.y(), vertex.position.z());
    (*normals)[i].set(normal_byte(vertex.normal.x()), normal_byte(vertex.normal.y()),
                      normal_byte(vertex.normal.z()), 0);
    (*colors)[i].set(vertex.color.red, vertex.color.green, vertex.color.blue,
                     static_cast<std::uint8_t>(vertex.finish));
    if (textured) (*uvs)[i].set(vertex.uv.x(), vertex.uv.y());
  }
  normals->setNormalize(true);
  colors->setNormalize(true);

  osg::ref_ptr<osg::Geometry> geometry = new osg::Geometry;
  geometry->setName(mesh.material);
  geometry->setUseDisplayList(false);
  geometry->setUseVertexBufferObjects(true);
  geometry->setVertexArray(positions);
  geometry->setVertexAttribArray(normal_attribute, normals, osg::Array::BIND_PER_VERTEX);
  geometry->setColorArray(colors, osg::Array::BIND_PER_VERTEX);
  if (textured) geometry->setTexCoordArray(0, uvs, osg::Array::BIND_PER_VERTEX);
  geometry->addPrimitiveSet(count <= 0xffff ? triangle_list<osg::DrawElementsUShort>(mesh)
                                            : triangle_list<osg::DrawElementsUInt>(mesh));
  const bool casts = mesh.labels.empty() || std::ranges::any_of(mesh.labels, may_cast_shadow);
  geometry->setNodeMask(casts ? seen_mask | casts_shadow_mask : seen_mask);
  geometry->getBound();  // Computed here, off the drawing thread.
  return geometry;
}

osg::ref_ptr<osg::Geometry> model_geometry_of(const Mesh& mesh) {
  if (mesh.triangles.empty()) return nullptr;
  osg::ref_ptr<osg::Geometry> geometry = geometry_of(mesh);
  geometry->setNodeMask(seen_mask | casts_shadow_mask);
  if (std::ranges::count(mesh.vertices, Finish::leaf, &Vertex::finish) > 0) {
    geometry->getOrCreateStateSet()->setMode(GL_CULL_FACE, osg::StateAttribute::OFF);
  }
  return geometry;
}

osg::ref_ptr<osg::Group> group_of(const Meshes& meshes) {
  osg::ref_ptr<osg::Group> group = new osg::Group;
  for (const Mesh& mesh : meshes) group->addChild(geometry_of(mesh));
  return group;
}

}  // namespace spokecity
