#pragma once

#include <osg/Group>

#include <atomic>
#include <chrono>
#include <future>

#include "viewer/scene/instance_layer.h"
#include "viewer/scene/materials.h"
#include "viewer/scene/scene_options.h"
#include "viewer/scene/viewpoint.h"
#include "world/meshing/city_mesher.h"

namespace spokecity {

/// Keeps each tile of a world in the scene at the detail that its distance calls for. Tiles and
/// their textures are made in batches on other threads, which read the world meanwhile.
class TilePager {
 public:
  /// Keeps all three references.
  TilePager(const World& world, const TextureCatalogue& catalogue, const SceneOptions& options);
  ~TilePager();
  TilePager(const TilePager&) = delete;
  TilePager& operator=(const TilePager&) = delete;

  osg::Group* node() const { return root_.get(); }

  /// Under `node`. It holds those of the tiles that have more than far detail.
  InstanceLayer& instances() const { return *instances_; }

  /// Grows whenever the tiles in the scene change.
  std::size_t tiles_built() const { return tiles_built_; }

  /// Takes in a finished batch and starts the next, without waiting. False once nothing is left.
  bool advance(const Viewpoint& view);

  /// Returns when all that the view shows is in the scene.
  void load(const Viewpoint& view);

  /// Returns when no other thread reads the world.
  void pause();

  /// As CityMesher::update, after `pause`. The old tiles stay until the new are built.
  void take_edit(const City& before, const City& after);

 private:
  struct Slot {
    Box3 bounds;                  ///< Level with the ground at its middle.
    std::optional<Detail> shown;  ///< Nothing if it is not built, or out of date.
    osg::ref_ptr<osg::Group> holder;
  };
  struct Job {
    Tile tile;
    Detail detail = Detail::full;
    double urgency = 0;  ///< The least is first.
    osg::ref_ptr<osg::Group> result;
    InstanceLayer::PlacedTile instances;
    std::exception_ptr failure;
  };
  struct Batch {
    std::vector<Job> jobs;
    osg::ref_ptr<osg::Group> surroundings;
    TextureImages images;
    std::exception_ptr failure;
  };

  Slot& slot_of(const Tile& tile);
  std::vector<Job> jobs_for(const Viewpoint& view, bool only_seen) const;
  void start(std::vector<Job> jobs);
  Batch build(std::vector<Job> jobs, bool surroundings, const std::set<std::string>& known) const;
  void collect();

  const World& world_;
  const TextureCatalogue& catalogue_;
  const SceneOptions& options_;
  CityMesher mesher_;
  Materials materials_;
  osg::ref_ptr<osg::Group> root_ = new osg::Group;
  osg::ref_ptr<InstanceLayer> instances_ = new InstanceLayer;
  std::map<Tile, Slot> slots_;
  bool has_surroundings_ = false;
  std::size_t tiles_built_ = 0;
  std::exception_ptr failure_;

  std::atomic<bool> stop_ = false;
  std::chrono::steady_clock::time_point started_;
  std::future<Batch> running_;
};

}  // namespace spokecity
