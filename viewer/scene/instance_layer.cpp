#include "viewer/scene/instance_layer.h"

#include <osg/VertexAttribDivisor>
#include <osgUtil/CullVisitor>

#include "viewer/scene/distant_crown.h"
#include "viewer/scene/drawing_pass.h"
#include "viewer/scene/mesh_nodes.h"

namespace spokecity {

/// One level of a model, with the instances that one pass draws of it.
struct InstanceLayer::Batch {
  osg::ref_ptr<osg::Geometry> geometry;
  std::array<osg::ref_ptr<osg::Vec4Array>, 3> rows;
  osg::ref_ptr<osg::Vec4ubArray> tints;  ///< The last byte is the finish that a signal shows.
  bool filling = false;

  void add(const Placed& placed, int lit) const {
    for (int row = 0; row < 3; ++row) rows[row]->push_back(placed.rows[row]);
    tints->push_back(osg::Vec4ub(placed.tint.red, placed.tint.green, placed.tint.blue, lit));
  }

  void clear() const {
    for (const auto& row : rows) row->clear();
    tints->clear();
  }

  void draw(osg::NodeVisitor& visitor) const {
    for (const auto& row : rows) row->dirty();
    tints->dirty();
    geometry->getPrimitiveSet(0)->setNumInstances(static_cast<int>(tints->size()));
    geometry->accept(visitor);
  }
};

struct InstanceLayer::Shape {
  std::once_flag built;
  Model model;
  Box3 box;
  std::vector<osg::ref_ptr<osg::Geometry>> levels;  ///< Whose vertices the batches share.
  std::vector<std::vector<Batch>> batches;          ///< By pass and level.
};

InstanceLayer::InstanceLayer() {
  setCullingActive(false);
  osg::StateSet& state = *getOrCreateStateSet();
  state.setDefine("INSTANCED");
  for (unsigned i = 0; i < 4; ++i) {
    state.setAttribute(new osg::VertexAttribDivisor(instance_attributes + i, 1));
  }
}

InstanceLayer::~InstanceLayer() = default;

InstanceLayer::Shape& InstanceLayer::shape_of(const ModelId& id) {
  std::unique_lock lock(shapes_mutex_);
  std::unique_ptr<Shape>& entry = shapes_[id];
  if (!entry) entry = std::make_unique<Shape>();
  Shape& shape = *entry;
  lock.unlock();
  std::call_once(shape.built, [&] {
    shape.model = build_model(id);
    add_distant_crown(shape.model);
    for (ModelLevel& level : shape.model.levels) {
      for (const Vertex& vertex : level.mesh.vertices) {
        shape.box.extend(vertex.position.cast<double>());
      }
      shape.levels.push_back(model_geometry_of(std::exchange(level.mesh, {})));
    }
  });
  return shape;
}

InstanceLayer::PlacedTile InstanceLayer::place(const Instances& instances) {
  PlacedTile tile;
  tile.instances.reserve(instances.size());
  for (const Instance& instance : instances) {
    Shape& shape = shape_of(instance.model);
    const Eigen::AffineCompact3d& placement = instance.world_from_model;
    const Vec3 center = placement * shape.box.center();
    const Vec3 half = placement.linear().cwiseAbs() * (shape.box.sizes() / 2);
    tile.bounds.extend(Box3(center - half, center + half).cast<float>());
    Placed placed{.center = center.cast<float>(),
                  .radius = static_cast<float>(half.norm()),
                  .scale = static_cast<float>(std::cbrt(placement.linear().determinant())),
                  .tint = instance.tint,
                  .shape = &shape};
    for (int row = 0; row < 3; ++row) {
      placed.rows[row] =
          osg::Vec4d(placement(row, 0), placement(row, 1), placement(row, 2), placement(row, 3));
    }
    if (instance.timing) {
      placed.timing = static_cast<std::int32_t>(tile.timings.size());
      tile.timings.push_back(*instance.timing);
    }
    tile.instances.push_back(placed);
  }
  std::ranges::stable_sort(tile.instances, std::greater(), &Placed::radius);
  return tile;
}

void InstanceLayer::show(const Tile& tile, PlacedTile placed) {
  tiles_.erase(tile);
  if (!placed.instances.empty()) tiles_.emplace(tile, std::move(placed));
}

InstanceLayer::Batch& InstanceLayer::batch_for(Shape& shape, std::size_t pass, std::size_t level) {
  if (shape.batches.size() <= pass) shape.batches.resize(pass + 1);
  shape.batches[pass].resize(shape.levels.size());
  Batch& batch = shape.batches[pass][level];
  if (batch.geometry) return batch;

  batch.geometry = new osg::Geometry(*shape.levels[level], osg::CopyOp::DEEP_COPY_PRIMITIVES);
  batch.geometry->setCullingActive(false);
  const osg::ref_ptr<osg::VertexBufferObject> buffer = new osg::VertexBufferObject;
  buffer->setUsage(GL_STREAM_DRAW_ARB);
  const auto attach = [&](unsigned index, osg::Array& array) {
    array.setBufferObject(buffer);
    batch.geometry->setVertexAttribArray(instance_attributes + index, &array,
                                         osg::Array::BIND_PER_VERTEX);
  };
  for (unsigned row = 0; row < 3; ++row) attach(row, *(batch.rows[row] = new osg::Vec4Array));
  attach(3, *(batch.tints = new osg::Vec4ubArray));
  batch.tints->setNormalize(true);
  addChild(batch.geometry);
  return batch;
}

void InstanceLayer::traverse(osg::NodeVisitor& visitor) {
  osgUtil::CullVisitor* culling = visitor.asCullVisitor();
  if (culling == nullptr) return Group::traverse(visitor);

  const DrawingPass pass(*culling, pixels);
  const std::size_t number =
      passes_.emplace(culling->getCurrentCamera(), passes_.size()).first->second;
  std::vector<Batch*> filled;
  for (const auto& [place, tile] : tiles_) {
    const auto finest = pass.tolerance_for(tile.bounds.center(), tile.bounds.diagonal().norm() / 2);
    if (!finest) continue;
    for (const Placed& placed : tile.instances) {
      if (placed.radius < *finest) break;
      const auto tolerance = pass.tolerance_for(placed.center, placed.radius);
      if (!tolerance || placed.radius < *tolerance) continue;
      const std::size_t level = level_within(placed.shape->model, *tolerance / placed.scale);
      if (!placed.shape->levels[level]) continue;

      Batch& batch = batch_for(*placed.shape, number, level);
      if (!std::exchange(batch.filling, true)) {
        batch.clear();
        filled.push_back(&batch);
      }
      const int aspect =
          placed.timing < 0 ? -1 : static_cast<int>(tile.timings[placed.timing].aspect_at(time));
      batch.add(placed, static_cast<int>(Finish::red_light) + aspect);
    }
  }
  for (Batch* batch : filled) {
    batch->filling = false;
    batch->draw(visitor);
  }
}

}  // namespace spokecity
