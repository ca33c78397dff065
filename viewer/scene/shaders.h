#pragma once

#include <osg/Program>
#include <osg/StateSet>

#include "sim/light.h"
#include "viewer/scene/viewpoint.h"

namespace spokecity {

/// Texture units.
inline constexpr int material_unit = 0;
inline constexpr int shadow_unit = 1;
inline constexpr int drape_unit = 2;

/// Lit, shadowed and hazy. It takes the defines TEXTURED, ANISOTROPIC, SHADOWED, DRAPED, LIT_ROOMS
/// and INSTANCED.
osg::ref_ptr<osg::Program> surface_program();

/// For a triangle that covers the picture, given in clip coordinates.
osg::ref_ptr<osg::Program> sky_program();

/// Depth alone. It takes INSTANCED.
osg::ref_ptr<osg::Program> shadow_caster_program();

/// Flat colour times the uniform `opacity`, drawn a little towards the eye.
osg::ref_ptr<osg::Program> stroke_program();

/// Adds the uniform, or changes its value.
template <typename Value>
void set_uniform(osg::StateSet& state, const char* name, const Value& value) {
  if (osg::Uniform* uniform = state.getUniform(name)) {
    uniform->set(value);
  } else {
    state.addUniform(new osg::Uniform(name, value));
  }
}

void set_light_uniforms(osg::StateSet& state, const Light& light);
void set_view_uniforms(osg::StateSet& state, const Viewpoint& view);

/// For a uniform `mat3`.
osg::Matrix3 uniform_matrix(const Eigen::Matrix3d& matrix);

}  // namespace spokecity
