#pragma once

#include <osg/Geometry>
#include <osg/Group>

#include <map>
#include <mutex>

#include "world/meshing/city_mesher.h"

namespace spokecity {

/// Props and instanced trees. Each pass draws those that it sees with one call for each level of
/// each model, so an instance costs memory only for its placement.
class InstanceLayer : public osg::Group {
 public:
  struct Shape;

  struct Placed {
    Eigen::Vector3f center;
    float radius = 0;
    float scale = 1;
    std::array<osg::Vec4f, 3> rows;  ///< Of `world_from_model`.
    Color tint;
    std::int32_t timing = -1;  ///< Its place among the tile's, if it has one.
    Shape* shape = nullptr;
  };

  struct PlacedTile {
    std::vector<Placed> instances;  ///< From the largest.
    std::vector<SignalTiming> timings;
    Eigen::AlignedBox3f bounds;
  };

  InstanceLayer();

  /// Builds any models that are new. Any thread may call it.
  PlacedTile place(const Instances& instances);

  void show(const Tile& tile, PlacedTile placed);

  double time = 0;    ///< Of the signals.
  double pixels = 1;  ///< As SceneOptions::model_pixels.

  void traverse(osg::NodeVisitor& visitor) override;

 private:
  struct Batch;

  ~InstanceLayer() override;
  Shape& shape_of(const ModelId& id);
  Batch& batch_for(Shape& shape, std::size_t pass, std::size_t level);

  std::mutex shapes_mutex_;
  std::map<ModelId, std::unique_ptr<Shape>> shapes_;
  std::map<Tile, PlacedTile> tiles_;
  std::map<const osg::Camera*, std::size_t> passes_;
};

}  // namespace spokecity
