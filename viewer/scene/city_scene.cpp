#include "viewer/scene/city_scene.h"

#include <osg/BlendFunc>
#include <osg/Depth>
#include <osg/LineWidth>
#include <osg/MatrixTransform>

#include "viewer/scene/mesh_nodes.h"
#include "viewer/scene/shaders.h"
#include "viewer/scene/shadow_map.h"
#include "viewer/scene/target_layer.h"
#include "viewer/scene/tile_pager.h"

namespace spokecity {
namespace {

constexpr int sky_bin = 1;
constexpr int stroke_bin = 2;

/// Haze thins by a factor of e in this many metres of height, so a whole city shows from above.
constexpr double haze_scale_height = 220;

/// The mean density of haze between the ground and an eye this high, the ground's being 1.
double haze_share(double altitude) {
  const double heights = std::max(altitude, 1.0) / haze_scale_height;
  return -std::expm1(-heights) / heights;
}

/// Drawn after the world, so that only the pixels left over are shaded.
osg::ref_ptr<osg::Node> sky_node() {
  const std::array<osg::Vec3f, 3> corners{{{-1, -1, 0}, {3, -1, 0}, {-1, 3, 0}}};
  const osg::ref_ptr<osg::Geometry> sky = new osg::Geometry;
  sky->setUseDisplayList(false);
  sky->setVertexArray(new osg::Vec3Array(3, corners.data()));
  sky->addPrimitiveSet(new osg::DrawArrays(GL_TRIANGLES, 0, 3));
  sky->setCullingActive(false);
  osg::StateSet& state = *sky->getOrCreateStateSet();
  state.setAttribute(sky_program());
  state.setAttribute(new osg::Depth(osg::Depth::GEQUAL, 0, 1, false));
  state.setRenderBinDetails(sky_bin, "RenderBin");
  return sky;
}

/// Draws `strokes` where they pass the depth test.
osg::ref_ptr<osg::Node> stroke_pass(osg::Node& strokes, osg::Depth::Function test, float opacity) {
  const osg::ref_ptr<osg::Group> pass = new osg::Group;
  pass->addChild(&strokes);
  osg::StateSet& state = *pass->getOrCreateStateSet();
  state.setAttribute(stroke_program());
  state.setAttribute(new osg::Depth(test, 0, 1, false));
  state.setAttributeAndModes(
      new osg::BlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE));
  state.setRenderBinDetails(stroke_bin, "RenderBin");
  set_uniform(state, "opacity", opacity);
  return pass;
}

osg::ref_ptr<osg::Node> stroke_node(const Stroke& stroke) {
  const osg::ref_ptr<osg::Vec3Array> points = new osg::Vec3Array;
  for (const Vec3& point : stroke.points) points->push_back(osg_vector(point));
  const osg::ref_ptr<osg::Vec4ubArray> color = new osg::Vec4ubArray;
  color->assign(points->size(), {stroke.color.red, stroke.color.green, stroke.color.blue, 255});
  color->setNormalize(true);
  const osg::ref_ptr<osg::Geometry> line = new osg::Geometry;
  line->setUseDisplayList(false);
  line->setVertexArray(points);
  line->setColorArray(color, osg::Array::BIND_PER_VERTEX);
  line->addPrimitiveSet(new osg::DrawArrays(GL_LINE_STRIP, 0, static_cast<int>(points->size())));
  line->getOrCreateStateSet()->setAttribute(new osg::LineWidth(stroke.width));
  return line;
}

}  // namespace

struct CityScene::State {
  State(const World& world, const TextureCatalogue& catalogue, const SceneOptions& options)
      : world(world),
        options(options),
        pager(world, catalogue, this->options),
        shadows(options.shadow_size, *solids, *root, *lit->getOrCreateStateSet()) {}

  const World& world;
  SceneOptions options;
  osg::ref_ptr<osg::Group> root = new osg::Group;
  osg::ref_ptr<osg::Group> lit = new osg::Group;
  osg::ref_ptr<osg::Group> solids = new osg::Group;
  osg::ref_ptr<TargetLayer> targets = new TargetLayer;
  osg::ref_ptr<osg::MatrixTransform> aircraft = new osg::MatrixTransform;
  osg::ref_ptr<osg::Group> strokes = new osg::Group;
  Box2 drape_bounds{Vec2(0, 0), Vec2(1, 1)};
  TilePager pager;
  ShadowMap shadows;
  std::size_t tiles_shadowed = 0;
};

CityScene::CityScene(const World& world, const TextureCatalogue& catalogue,
                     const SceneOptions& options)
    : state_(std::make_unique<State>(world, catalogue, options)) {
  State& scene = *state_;
  scene.solids->addChild(scene.pager.node());
  scene.solids->addChild(scene.targets);
  scene.solids->addChild(scene.aircraft);
  scene.aircraft->setNodeMask(0);
  scene.lit->addChild(scene.solids);
  scene.root->addChild(scene.lit);
  scene.root->addChild(sky_node());
  scene.root->addChild(stroke_pass(*scene.strokes, osg::Depth::GEQUAL, 1));
  scene.root->addChild(stroke_pass(*scene.strokes, osg::Depth::LESS, 0.3F));

  osg::StateSet& all = *scene.root->getOrCreateStateSet();
  all.setAttributeAndModes(new osg::Depth(osg::Depth::GREATER));
  all.setMode(GL_CULL_FACE, osg::StateAttribute::ON);
  osg::StateSet& lit = *scene.lit->getStateSet();
  lit.setAttribute(surface_program());
  set_uniform(lit, "material", material_unit);
  set_uniform(lit, "drape", drape_unit);
  set_options(options);
}

CityScene::~CityScene() = default;

const SceneOptions& CityScene::options() const {
  return state_->options;
}

void CityScene::set_options(const SceneOptions& options) {
  state_->options = options;
  state_->targets->pixels = state_->pager.instances().pixels = options.model_pixels;
  osg::StateSet& lit = *state_->lit->getStateSet();
  set_uniform(lit, "anisotropy", static_cast<float>(options.anisotropy));
  lit.setDefine("ANISOTROPIC",
                options.anisotropy > 1 ? osg::StateAttribute::ON : osg::StateAttribute::OFF);
}

void CityScene::load(const Viewpoint& view) {
  state_->pager.load(view);
}

bool CityScene::advance(const Viewpoint& view) {
  return state_->pager.advance(view);
}

std::size_t CityScene::tiles_built() const {
  return state_->pager.tiles_built();
}

void CityScene::begin_edit() {
  state_->pager.pause();
}

void CityScene::end_edit(const City& before, const City& after) {
  state_->pager.take_edit(before, after);
}

void CityScene::set_targets(const std::vector<Target>& targets) {
  state_->targets->set_targets(targets);
  state_->shadows.forget_targets();
}

void CityScene::move_targets(std::span<const Pose> poses) {
  state_->targets->move(poses);
  if (!poses.empty()) state_->shadows.forget_targets();
}

void CityScene::set_time(double time) {
  state_->pager.instances().time = time;
}

void CityScene::set_aircraft(const Mesh& model) {
  state_->aircraft->removeChildren(0, state_->aircraft->getNumChildren());
  state_->aircraft->addChild(geometry_of(model));
}

void CityScene::move_aircraft(const std::optional<Pose>& pose) {
  if (pose || state_->aircraft->getNodeMask() != 0) state_->shadows.forget_targets();
  state_->aircraft->setNodeMask(pose ? seen_mask | moving_mask : 0);
  if (pose) state_->aircraft->setMatrix(osg_matrix(world_from_body(*pose).matrix()));
}

void CityScene::set_strokes(const Strokes& strokes) {
  osg::Group& group = *state_->strokes;
  group.removeChildren(0, group.getNumChildren());
  for (const Stroke& stroke : strokes) {
    if (stroke.points.size() >= 2) group.addChild(stroke_node(stroke));
  }
}

void CityScene::set_drape(const Image& image, const Box2& bounds) {
  osg::StateSet& lit = *state_->lit->getStateSet();
  if (image.bytes.empty()) {
    lit.removeDefine("DRAPED");
    lit.removeTextureAttribute(drape_unit, osg::StateAttribute::TEXTURE);
    return;
  }
  lit.setDefine("DRAPED");
  lit.setTextureAttribute(drape_unit, texture_of(image, osg::Texture::CLAMP_TO_BORDER));
  state_->drape_bounds = bounds;
}

osg::Group& CityScene::prepare(const Viewpoint& view) {
  State& scene = *state_;
  const Vec2 place = plan_of(view.eye());
  Light light = light_of(scene.options.daylight);
  light.haze *=
      static_cast<float>(haze_share(view.eye().z() - scene.world.terrain.height_at(place)));
  set_light_uniforms(*scene.root->getStateSet(), light);
  set_view_uniforms(*scene.root->getStateSet(), view);

  osg::StateSet& lit = *scene.lit->getStateSet();

  const bool lit_rooms = light.lamps > 0 && scene.world.city.detail == CityDetail::full;
  set_uniform(lit, "night", light.lamps);
  lit.setDefine("LIT_ROOMS", lit_rooms ? osg::StateAttribute::ON : osg::StateAttribute::OFF);
  const Vec2 corner = scene.drape_bounds.corner(Box2::TopLeft) - place;
  const Vec2 scale = scene.drape_bounds.sizes().cwiseInverse();
  set_uniform(lit, "drape_frame", osg::Vec4f(corner.x(), corner.y(), scale.x(), -scale.y()));

  if (std::exchange(scene.tiles_shadowed, tiles_built()) != tiles_built()) {
    scene.shadows.forget_all();
  }
  if (scene.options.shadows && !light.sun.isZero()) {
    lit.setDefine("SHADOWED");
    scene.shadows.follow(view, scene.world.terrain, light.sun_direction.cast<double>());
  } else {
    lit.removeDefine("SHADOWED");
    scene.shadows.skip();
  }
  return *scene.root;
}

}  // namespace spokecity
