#pragma once

#include <memory>
#include <span>

#include "viewer/scene/scene_options.h"
#include "viewer/scene/stroke.h"
#include "viewer/scene/viewpoint.h"
#include "world/base/image.h"
#include "world/meshing/mesh.h"
#include "world/meshing/texture_catalogue.h"
#include "world/target.h"

namespace osg {
class Group;
}

namespace spokecity {

/// A world under its sky, with what moves in it and what is drawn over it, as a scene graph. It
/// needs no OpenGL context, and may be made on one thread and used on another.
class CityScene {
 public:
  /// Keeps both references. Throws InputError if the city names a texture that the catalogue lacks.
  CityScene(const World& world, const TextureCatalogue& catalogue, const SceneOptions& options);
  ~CityScene();
  CityScene(const CityScene&) = delete;
  CityScene& operator=(const CityScene&) = delete;

  const SceneOptions& options() const;
  void set_options(const SceneOptions& options);

  /// Returns when every tile that the view shows is there.
  void load(const Viewpoint& view);

  /// For a window, many times a second: brings in the tiles that other threads have built and sets
  /// them more, nearest first. False once all are there. If an image cannot be read it throws once,
  /// and goes on without it.
  bool advance(const Viewpoint& view);
  std::size_t tiles_built() const;

  /// An edit to the world's city goes between these two; `before` and `after` are as for
  /// CityMesher::update.
  void begin_edit();
  void end_edit(const City& before, const City& after);

  /// They are seen once they have been moved: one pose for each.
  void set_targets(const std::vector<Target>& targets);
  void move_targets(std::span<const Pose> poses);

  /// In seconds, for the traffic signals.
  void set_time(double time);

  /// With no pose it is not drawn.
  void set_aircraft(const Mesh& model);
  void move_aircraft(const std::optional<Pose>& pose);

  void set_strokes(const Strokes& strokes);

  /// Tints everything within `bounds` with a north-up image whose fourth channel is opacity. An
  /// empty image takes it off.
  void set_drape(const Image& image, const Box2& bounds);

  /// The graph, ready to be drawn once from this view.
  osg::Group& prepare(const Viewpoint& view);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spokecity
