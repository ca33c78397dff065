#include "viewer/scene/shaders.h"

#include "viewer/scene/mesh_nodes.h"

namespace spokecity {
namespace {

// Shading is done on `offset`, the vector from the eye in the world's axes, which single precision
// holds well wherever the city lies.
constexpr std::string_view surface_vertex_source = R"(
uniform mat3 world_from_eye;
in vec4 packed_normal;
centroid out vec3 offset;
centroid out vec3 outward;
centroid out vec3 tint;
out vec2 uv;

void main() {
  vec4 seen = gl_ModelViewMatrix * gl_Vertex;
  offset = world_from_eye * seen.xyz;
  outward = world_from_eye * (mat3(gl_ModelViewMatrix) * packed_normal.xyz);
  tint = linear_from_srgb(gl_Color.rgb);
  uv = gl_MultiTexCoord0.xy;
  gl_Position = gl_ProjectionMatrix * seen;
}
)";

constexpr std::string_view surface_fragment_source = R"(
centroid in vec3 offset;
centroid in vec3 outward;
centroid in vec3 tint;
in vec2 uv;

#ifdef TEXTURED
uniform sampler2D material;
uniform float anisotropy;

// Trilinear samples along the pixel's long axis on the texture. Mesa's software sampler has an
// anisotropic filter of its own, but it takes minutes over one view along a street.
vec4 material_color() {
#ifdef ANISOTROPIC
  vec2 size = vec2(textureSize(material, 0));
  vec2 across = dFdx(uv);
  vec2 down = dFdy(uv);
  vec2 spans = vec2(length(across * size), length(down * size));
  float longer = max(max(spans.x, spans.y), 1e-6);
  float taps = clamp(floor(longer / max(min(spans.x, spans.y), 1.0) + 0.5), 1.0, anisotropy);
  vec2 stride = (spans.x > spans.y ? across : down) / taps;
  float level = log2(longer / taps) - 0.25;
  vec4 sum = vec4(0.0);
  for (float tap = 0.5; tap < taps; tap += 1.0) {
    sum += textureLod(material, uv + (tap - 0.5 * taps) * stride, level);
  }
  return sum / taps;
#else
  return texture(material, uv);
#endif
}
#endif

#ifdef DRAPED
uniform sampler2D drape;
uniform vec4 drape_frame;  // The image's top left from the eye, and texture units a metre.
#endif

#ifdef SHADOWED
uniform sampler2DShadow shadow_atlas;
uniform mat3 sun_from_world;
uniform vec4 cascade_0;  // A cube's centre from the eye in the sun's axes, and 1 / its side.
uniform vec4 cascade_1;
uniform vec4 cascade_2;
uniform float shadow_texel;

float reach_in(vec4 cascade, vec3 place) {
  vec3 away = abs(place - cascade.xyz);
  return max(away.x, max(away.y, away.z)) * cascade.w;
}

float sunlit_share(vec3 normal) {
  vec3 place = sun_from_world * offset;
  float index = reach_in(cascade_0, place) < 0.49 ? 0.0 :
                reach_in(cascade_1, place) < 0.49 ? 1.0 : 2.0;
  vec4 cascade = index == 0.0 ? cascade_0 : index == 1.0 ? cascade_1 : cascade_2;
  float faded = smoothstep(0.44, 0.49, reach_in(cascade, place)) * step(2.0, index);
  // Looking a little off the surface keeps it from shading itself.
  vec3 within = (place - cascade.xyz) * cascade.w + sun_from_world * normal * shadow_texel;
  vec3 at = vec3((within.x + 0.5 + index) / 3.0, within.y + 0.5, 0.5 - within.z);
  vec2 reach = vec2(0.5 / 3.0, 0.5) * shadow_texel;
  float lit = texture(shadow_atlas, at + vec3(reach.x, reach.y, 0.0)) +
              texture(shadow_atlas, at + vec3(-reach.x, reach.y, 0.0)) +
              texture(shadow_atlas, at + vec3(reach.x, -reach.y, 0.0)) +
              texture(shadow_atlas, at + vec3(-reach.x, -reach.y, 0.0));
  return max(0.25 * lit, faded);
}
#else
float sunlit_share(vec3 normal) {
  return 1.0;
}
#endif

void main() {
  vec4 surface = vec4(tint, 0.0);
#ifdef TEXTURED
  surface = material_color() * vec4(tint, 1.0);
#endif
#ifdef DRAPED
  vec4 over = texture(drape, (offset.xy - drape_frame.xy) * drape_frame.zw);
  surface = mix(surface, vec4(0.6 * over.rgb, 0.0), over.a);
#endif
  float range = length(offset);
  vec3 view = offset / range;
  vec3 normal = normalize(outward);
  vec3 radiance = surface_radiance(surface.rgb, surface.a, normal, view, sunlit_share(normal));
  gl_FragColor = vec4(tone_mapped(through_haze(radiance, view, range)), 1.0);
}
)";

constexpr std::string_view sky_vertex_source = R"(
uniform mat3 world_from_eye;
out vec3 ray;

void main() {
  mat4 lens = gl_ProjectionMatrix;
  ray = world_from_eye * vec3((gl_Vertex.xy + lens[2].xy) / vec2(lens[0].x, lens[1].y), -1.0);
  gl_Position = vec4(gl_Vertex.xy, 0.0, 1.0);
}
)";

constexpr std::string_view sky_fragment_source = R"(
in vec3 ray;

void main() {
  vec3 view = normalize(ray);
  float disc = smoothstep(0.99990, 0.99996, dot(view, light_sun_direction));
  gl_FragColor = vec4(tone_mapped(sky_radiance(view) + 8.0 * disc * light_sun), 1.0);
}
)";

constexpr std::string_view stroke_vertex_source = R"(
flat out vec3 color;

void main() {
  color = gl_Color.rgb;
  gl_Position = gl_ProjectionMatrix * vec4(0.995 * (gl_ModelViewMatrix * gl_Vertex).xyz, 1.0);
}
)";

constexpr std::string_view stroke_fragment_source = R"(
uniform float opacity;
flat in vec3 color;

void main() {
  gl_FragColor = vec4(color, opacity);
}
)";

osg::ref_ptr<osg::Program> program_of(std::string_view vertex, std::string_view fragment) {
  const auto source = [](std::string_view body) {
    return fmt::format(
        "#version 130\n#pragma import_defines(TEXTURED, ANISOTROPIC, SHADOWED, DRAPED)\n{}{}",
        light_glsl(), body);
  };
  osg::ref_ptr<osg::Program> program = new osg::Program;
  program->addShader(new osg::Shader(osg::Shader::VERTEX, source(vertex)));
  program->addShader(new osg::Shader(osg::Shader::FRAGMENT, source(fragment)));
  program->addBindAttribLocation("packed_normal", normal_attribute);
  return program;
}

}  // namespace

osg::ref_ptr<osg::Program> surface_program() {
  return program_of(surface_vertex_source, surface_fragment_source);
}

osg::ref_ptr<osg::Program> sky_program() {
  return program_of(sky_vertex_source, sky_fragment_source);
}

osg::ref_ptr<osg::Program> shadow_caster_program() {
  return program_of("void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; }\n",
                    "void main() {}\n");
}

osg::ref_ptr<osg::Program> stroke_program() {
  return program_of(stroke_vertex_source, stroke_fragment_source);
}

void set_light_uniforms(osg::StateSet& state, const Light& light) {
  const auto set = [&](const char* name, const Eigen::Vector3f& value) {
    set_uniform(state, name, osg::Vec3f(value.x(), value.y(), value.z()));
  };
  set("light_sun_direction", light.sun_direction);
  set("light_sun", light.sun);
  set("light_sky_ambient", light.sky_ambient);
  set("light_ground_ambient", light.ground_ambient);
  set("light_zenith", light.zenith);
  set("light_horizon", light.horizon);
  set("light_glow", light.glow);
  set_uniform(state, "light_haze", light.haze);
}

void set_view_uniforms(osg::StateSet& state, const Viewpoint& view) {
  set_uniform(state, "world_from_eye",
              uniform_matrix(view_matrix(view).topLeftCorner<3, 3>().transpose()));
}

osg::Matrix3 uniform_matrix(const Eigen::Matrix3d& matrix) {
  osg::Matrix3 result;
  for (int i = 0; i < 9; ++i) result[i] = static_cast<float>(matrix.data()[i]);
  return result;
}

}  // namespace spokecity
