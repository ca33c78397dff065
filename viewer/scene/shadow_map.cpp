#include "viewer/scene/shadow_map.h"

#include <osg/Depth>
#include <osg/PolygonOffset>
#include <osg/Texture2D>

#include "viewer/scene/mesh_nodes.h"
#include "viewer/scene/shaders.h"

namespace spokecity {
namespace {

/// Targets cast shadows where a texel is at most this many metres.
constexpr double coarsest_target_texel = 0.8;

osg::ref_ptr<osg::Texture2D> depth_atlas(int size) {
  osg::ref_ptr<osg::Texture2D> atlas = new osg::Texture2D;
  atlas->setTextureSize(size * static_cast<int>(most_cascades), size);
  atlas->setInternalFormat(GL_DEPTH_COMPONENT16);
  atlas->setSourceFormat(GL_DEPTH_COMPONENT);
  atlas->setSourceType(GL_UNSIGNED_SHORT);
  atlas->setShadowComparison(true);
  atlas->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
  atlas->setFilter(osg::Texture::MAG_FILTER, osg::Texture::LINEAR);
  atlas->setWrap(osg::Texture::WRAP_S, osg::Texture::CLAMP_TO_EDGE);
  atlas->setWrap(osg::Texture::WRAP_T, osg::Texture::CLAMP_TO_EDGE);
  return atlas;
}

osg::ref_ptr<osg::StateSet> caster_state() {
  osg::ref_ptr<osg::StateSet> state = new osg::StateSet;
  state->setAttribute(shadow_caster_program(), osg::StateAttribute::OVERRIDE);
  state->setAttribute(new osg::Depth(osg::Depth::LESS));
  state->setAttributeAndModes(new osg::PolygonOffset(1.5, 4));
  // What stands between the sun and the cube is pressed onto its face.
  state->setMode(GL_DEPTH_CLAMP, osg::StateAttribute::ON);
  return state;
}

}  // namespace

ShadowMap::ShadowMap(int size, osg::Node& casters, osg::Group& root, osg::StateSet& receivers)
    : size_(size), receivers_(receivers) {
  const osg::ref_ptr<osg::Texture2D> atlas = depth_atlas(size);
  const osg::ref_ptr<osg::StateSet> state = caster_state();
  for (std::size_t i = 0; i < most_cascades; ++i) {
    osg::Camera& camera = *(cameras_[i] = new osg::Camera);
    camera.setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera.setRenderOrder(osg::Camera::PRE_RENDER, static_cast<int>(i));
    camera.setRenderTargetImplementation(osg::Camera::FRAME_BUFFER_OBJECT);
    camera.setImplicitBufferAttachmentMask(0, 0);
    camera.attach(osg::Camera::DEPTH_BUFFER, atlas);
    camera.setDrawBuffer(GL_NONE);
    camera.setReadBuffer(GL_NONE);
    camera.setViewport(static_cast<int>(i) * size, 0, size, size);
    camera.setClearMask(GL_DEPTH_BUFFER_BIT);
    camera.setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
    camera.setCullingMode(osg::Camera::VIEW_FRUSTUM_SIDES_CULLING);
    camera.getOrCreateStateSet()->merge(*state);  // It already holds the viewport.
    camera.setNodeMask(0);
    camera.addChild(&casters);
    root.addChild(&camera);
  }
  receivers.setTextureAttribute(shadow_unit, atlas);
  set_uniform(receivers, "shadow_atlas", shadow_unit);
  set_uniform(receivers, "shadow_texel", 1.0F / static_cast<float>(size));
}

void ShadowMap::aim(std::size_t index) {
  const Cascade& cascade = drawn_[index];
  Eigen::Matrix4d view = Eigen::Matrix4d::Identity();
  view.topLeftCorner<3, 3>() = sun_axes_;
  view.topRightCorner<3, 1>() = -cascade.center;
  const double scale = 1 / cascade.half_side;
  Eigen::Matrix4d projection = Eigen::Vector4d(scale, scale, -scale / 2, 1).asDiagonal();
  projection(2, 3) = 0.5;

  osg::Camera& camera = *cameras_[index];
  camera.setViewMatrix(osg_matrix(view));
  camera.setProjectionMatrix(osg_matrix(projection));
  const bool fine = 2 * cascade.half_side / size_ <= coarsest_target_texel;
  camera.setCullMask(fine ? casts_shadow_mask | moving_mask : casts_shadow_mask);
  camera.setNodeMask(seen_mask);
}

void ShadowMap::follow(const Viewpoint& view, const Terrain& terrain, const Vec3& towards_sun) {
  skip();
  if (const Eigen::Matrix3d axes = sun_from_world(towards_sun); axes != sun_axes_) {
    sun_axes_ = axes;
    forget_all();
  }
  set_uniform(receivers_, "sun_from_world", uniform_matrix(sun_axes_));

  const std::vector<Cascade> wanted = cascades_for(view, terrain, sun_axes_);
  for (std::size_t i = 0; i < most_cascades; ++i) {
    osg::Vec4f uniform(1e9, 1e9, 1e9, 1);  // A cube that holds nothing.
    if (i < wanted.size()) {
      if (!drawn_[i].serves(wanted[i])) {
        // Sides come in steps and centres on whole texels, so that edges do not crawl.
        const double half_side =
            std::exp2(std::ceil(4 * std::log2(1.04 * wanted[i].half_side)) / 4);
        const double texel = 2 * half_side / size_;
        drawn_[i] = {(wanted[i].center / texel).array().round() * texel, half_side};
        aim(i);
      }
      uniform = osg::Vec4f(osg_vector(drawn_[i].center - sun_axes_ * view.eye()),
                           static_cast<float>(0.5 / drawn_[i].half_side));
    }
    set_uniform(receivers_, fmt::format("cascade_{}", i).c_str(), uniform);
  }
}

void ShadowMap::skip() {
  for (const osg::ref_ptr<osg::Camera>& camera : cameras_) camera->setNodeMask(0);
}

void ShadowMap::forget_all() {
  drawn_.fill({});
}

void ShadowMap::forget_targets() {
  for (std::size_t i = 0; i < most_cascades; ++i) {
    if ((cameras_[i]->getCullMask() & moving_mask) != 0) drawn_[i] = {};
  }
}

}  // namespace spokecity
