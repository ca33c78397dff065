#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <fmt/format.h>

#include <span>

#include "tests/app/export/readers.h"
#include "tests/support/data_files.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

Vec3 vec_of(const aiVector3D& v) {
  return {v.x, v.y, v.z};
}

void read_assimp_node(const aiScene& scene, const aiNode& node, const Eigen::Affine3d& parent,
                      AssimpScene& result) {
  const Eigen::Matrix4f transposed(&node.mTransformation.a1);
  const Eigen::Affine3d placement = parent * Eigen::Affine3d(transposed.transpose().cast<double>());
  for (const unsigned index : std::span(node.mMeshes, node.mNumMeshes)) {
    const aiMesh& mesh = *scene.mMeshes[index];
    aiColor3D diffuse;
    scene.mMaterials[mesh.mMaterialIndex]->Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
    std::vector<AssimpScene::Corner>& corners = result.corners[node.mName.C_Str()];
    Box3& box = result.objects[node.mName.C_Str()];
    const std::size_t first = corners.size();
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
      const aiVector3D uv = mesh.HasTextureCoords(0) ? mesh.mTextureCoords[0][i] : aiVector3D();
      const aiColor4D tint = mesh.HasVertexColors(0) ? mesh.mColors[0][i] : aiColor4D(1);
      // In assimp, v runs up the image.
      corners.push_back({placement * vec_of(mesh.mVertices[i]),
                         {uv.x, 1 - uv.y},
                         {diffuse.r * tint.r, diffuse.g * tint.g, diffuse.b * tint.b}});
      box.extend(corners.back().position);
    }
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
      const auto corner = [&](int i) { return corners[first + face.mIndices[i]].position; };
      result.surface.push_back({corner(0), corner(1), corner(2)});
    }
  }
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren)) {
    read_assimp_node(scene, *child, placement, result);
  }
}

}  // namespace

std::string khronos_verdict(const ScratchFolder& folder, const std::filesystem::path& file) {
  const ChildOutcome outcome = run_in(
      folder, fmt::format("NODE_PATH={} node {} {}",
                          shell_word(source_path("build/gltf-validator/node_modules")),
                          shell_word(source_path("tests/app/export/judges/validate_gltf.js")),
                          shell_word(file)));
  return outcome.status == 0 ? outcome.out
                             : "scripts/test.sh installs the validator: " + outcome.err;
}

AssimpScene read_with_assimp(const std::filesystem::path& file, bool y_up) {
  const std::unique_ptr<const aiScene, decltype(&aiReleaseImport)> scene(
      aiImportFile(file.c_str(), aiProcess_ValidateDataStructure), &aiReleaseImport);
  if (!scene) throw std::runtime_error(aiGetErrorString());
  const Eigen::Isometry3d world_from_file(Eigen::AngleAxisd(y_up ? pi / 2 : 0, Vec3::UnitX()));
  AssimpScene result;
  read_assimp_node(*scene, *scene->mRootNode, world_from_file, result);
  for (const aiMaterial* material : std::span(scene->mMaterials, scene->mNumMaterials)) {
    aiString name;
    if (material->GetTexture(aiTextureType_DIFFUSE, 0, &name) == AI_SUCCESS) {
      result.textures.emplace_back(name.C_Str());
    }
  }
  for (const aiAnimation* animation : std::span(scene->mAnimations, scene->mNumAnimations)) {
    for (const aiNodeAnim* channel : std::span(animation->mChannels, animation->mNumChannels)) {
      for (unsigned key = 0; key < channel->mNumPositionKeys; ++key) {
        const aiQuaternion& turn = channel->mRotationKeys[key].mValue;
        Eigen::Isometry3d pose(Eigen::Quaterniond(turn.w, turn.x, turn.y, turn.z));
        pose.translation() = vec_of(channel->mPositionKeys[key].mValue);
        const double seconds = channel->mPositionKeys[key].mTime / animation->mTicksPerSecond;
        result.animation[channel->mNodeName.C_Str()][std::lround(1000 * seconds)] =
            world_from_file * pose * world_from_file.inverse();
      }
    }
  }
  return result;
}

}  // namespace spokecity
