#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>

#include "formats/export/moving_targets.h"
#include "formats/export/scene.h"
#include "formats/files/file_io.h"
#include "formats/files/staged_folder.h"

// Wavefront OBJ and MTL, in the world frame (z up). All nodes must have had their colours folded.
namespace spokecity {

/// How a reader will take a material's colour. MTL itself does not say.
enum class MtlColors { srgb, linear };

/// The materials of some nodes, and their textures as JPEG files with names of our own.
class ObjMaterials {
 public:
  /// Keeps the reference.
  explicit ObjMaterials(const Scene& scene);

  /// For nodes outside the scene, such as targets' models.
  void add(std::span<const SceneNode> nodes);

  const std::string& name_for(const Mesh& mesh) const;

  /// Writes the textures into a subfolder (which may be empty), and returns the MTL file's text.
  /// `prefix` leads from that file to them.
  std::string write_textures(const StagedFolder& folder, const std::string& subfolder,
                             const std::string& prefix, MtlColors colors) const;

 private:
  struct Material {
    std::string name;
    Color color;
  };

  const Scene* scene_;
  std::map<std::pair<std::string, std::string>, Material> materials_;  ///< By texture and colour.
};

/// An object for each node. `library` is the MTL file's name.
void write_obj_meshes(std::span<const SceneNode> nodes, const ObjMaterials& materials,
                      const std::string& library, StagedFile& file);

/// The folder that holds the textures and tracks of the export at `path`, which is `path` itself
/// unless it ends in ".obj".
std::filesystem::path obj_folder_for(const std::filesystem::path& path);

struct WrittenObj {
  std::filesystem::path file;
  std::uint64_t bytes = 0;
};

/// For "town.obj", that file with "town.mtl" and the folder "town.files" beside it; for any other
/// path, a folder with "world.obj". Targets stand at their first poses.
WrittenObj write_obj(Scene scene, const MovingTargets& targets, const std::filesystem::path& path);

}  // namespace spokecity
