#include "viewer/scene/scene_renderer.h"

#include <osg/ClipControl>
#include <osgViewer/Viewer>

#include "viewer/scene/frame_buffer.h"
#include "viewer/scene/mesh_nodes.h"

namespace spokecity {
namespace {

std::string_view driver_text(GLenum name) {
  const GLubyte* text = glGetString(name);
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

}  // namespace

struct SceneRenderer::State {
  osg::ref_ptr<osgViewer::Viewer> viewer = new osgViewer::Viewer;
  osg::ref_ptr<osg::Group> stage = new osg::Group;
  osgViewer::GraphicsWindowEmbedded* window = nullptr;
  std::optional<FrameBuffer> buffer;
  int samples = 0;
};

SceneRenderer::SceneRenderer() : state_(std::make_unique<State>()) {
  if (driver_text(GL_EXTENSIONS).find("GL_ARB_clip_control") == std::string_view::npos) {
    throw std::runtime_error(fmt::format(
        "the graphics driver ({}) lacks GL_ARB_clip_control; set LIBGL_ALWAYS_SOFTWARE=1",
        driver_text(GL_RENDERER)));
  }
  osgViewer::Viewer& viewer = *state_->viewer;
  // Otherwise this thread, and all that it starts, would be pinned to one core.
  viewer.setUseConfigureAffinity(false);
  viewer.setThreadingModel(osgViewer::Viewer::SingleThreaded);
  viewer.setLightingMode(osg::View::NO_LIGHT);
  state_->window = viewer.setUpViewerAsEmbeddedInWindow(0, 0, 1, 1);

  osg::Camera& camera = *viewer.getCamera();
  camera.setComputeNearFarMode(osg::Camera::DO_NOT_COMPUTE_NEAR_FAR);
  camera.setCullingMode(osg::Camera::VIEW_FRUSTUM_SIDES_CULLING);
  camera.setCullMask(seen_mask);
  camera.setClearDepth(0);
  camera.setDrawBuffer(GL_COLOR_ATTACHMENT0_EXT);
  camera.setReadBuffer(GL_COLOR_ATTACHMENT0_EXT);
  state_->stage->getOrCreateStateSet()->setAttribute(
      new osg::ClipControl(osg::ClipControl::LOWER_LEFT, osg::ClipControl::ZERO_TO_ONE));
  viewer.setSceneData(state_->stage);
  viewer.realize();
}

SceneRenderer::~SceneRenderer() = default;

void SceneRenderer::draw(CityScene& scene, const Viewpoint& view) {
  State& state = *state_;
  const Intrinsics& lens = view.lens;
  const int samples = scene.options().samples;
  if (!state.buffer || !state.buffer->has_size(lens.width, lens.height) ||
      state.samples != samples) {
    state.buffer.emplace(lens.width, lens.height, samples);
    state.samples = samples;
  }
  state.buffer->bind();
  state.window->setDefaultFboId(state.buffer->name());

  osg::Camera& camera = *state.viewer->getCamera();
  camera.setViewport(0, 0, lens.width, lens.height);
  camera.setViewMatrix(osg_matrix(view_matrix(view)));
  camera.setProjectionMatrix(osg_matrix(projection_matrix(lens)));
  osg::Group& graph = scene.prepare(view);
  if (!state.stage->containsNode(&graph)) {
    state.stage->removeChildren(0, state.stage->getNumChildren());
    state.stage->addChild(&graph);
  }
  state.viewer->frame();
}

void SceneRenderer::show_in(unsigned frame_buffer, int width, int height) const {
  state_->buffer->copy_to(frame_buffer, width, height);
  glFinish();
}

Image SceneRenderer::color() const {
  return state_->buffer->read_color();
}

std::vector<float> SceneRenderer::depth() const {
  std::vector<float> depth = state_->buffer->read_depth();
  for (float& value : depth) value = value > 0 ? static_cast<float>(near_plane / value) : 0;
  return depth;
}

}  // namespace spokecity
