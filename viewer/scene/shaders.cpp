#include "viewer/scene/shaders.h"

#include "viewer/scene/mesh_nodes.h"

namespace spokecity {
namespace {

constexpr std::string_view placement_source = R"(
#ifdef INSTANCED
in vec4 instance_x;  // The rows of world_from_model.
in vec4 instance_y;
in vec4 instance_z;
in vec4 instance_tint;

vec4 placed(vec4 point) {
  return vec4(dot(instance_x, point), dot(instance_y, point), dot(instance_z, point), 1.0);
}

vec3 placed_normal(vec3 normal) {
  return normalize(vec3(dot(cross(instance_y.xyz, instance_z.xyz), normal),
                        dot(cross(instance_z.xyz, instance_x.xyz), normal),
                        dot(cross(instance_x.xyz, instance_y.xyz), normal)));
}
#else
const vec4 instance_tint = vec4(1.0);

vec4 placed(vec4 point) {
  return point;
}

vec3 placed_normal(vec3 normal) {
  return normal;
}
#endif
)";

static_assert(Finish::paint == Finish{1} && Finish::leaf == Finish{3} &&
                  Finish::glass == Finish{4} && Finish::metal == Finish{5} &&
                  Finish::lamp == Finish{6},
              "as the shader numbers them");

// Shading is done on `offset`, the vector from the eye in the world's axes, which single precision
// holds well wherever the city lies.
constexpr std::string_view surface_vertex_source = R"(
uniform mat3 world_from_eye;
uniform float night;
in vec4 packed_normal;
centroid out vec3 offset;
centroid out vec3 outward;
centroid out vec3 tint;
flat out vec3 look;  // Gloss, glow, and how much sunlight shows through.
out vec2 uv;

void main() {
  vec4 seen = gl_ModelViewMatrix * placed(gl_Vertex);
  offset = world_from_eye * seen.xyz;
  outward = world_from_eye * (mat3(gl_ModelViewMatrix) * placed_normal(packed_normal.xyz));
  tint = linear_from_srgb(gl_Color.rgb);
  uv = gl_MultiTexCoord0.xy;
  gl_Position = gl_ProjectionMatrix * seen;

  int finish = int(255.0 * gl_Color.a + 0.5);
  if (finish >= 1 && finish <= 3) tint *= linear_from_srgb(instance_tint.rgb);
  look = vec3(finish == 1 ? 0.3 : finish == 5 ? 0.22 : finish >= 4 ? 0.5 : 0.0,
              finish == 6 ? 9.0 * night : 0.0, finish == 3 ? 0.4 : 0.0);
  if (finish > 6) {
    tint *= 0.07;
    look.y = finish == int(255.0 * instance_tint.a + 0.5) ? 40.0 : 0.0;
  }
}
)";

constexpr std::string_view surface_fragment_source = R"(
centroid in vec3 offset;
centroid in vec3 outward;
centroid in vec3 tint;
flat in vec3 look;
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

#if defined(TEXTURED) && defined(LIT_ROOMS)
uniform float night;
uniform vec2 rooms;  // Bays and floors in the texture; none unless it is a facade.

vec3 room_light(float glass) {
  vec2 room = floor(uv * rooms);
  float draw = fract(437.585 * sin(dot(room, vec2(12.99, 78.23))));
  float level = step(draw, rooms.y == 1.0 ? 0.6 : 0.3) * (0.3 + 2.0 * draw) * min(rooms.x, 1.0);
  vec3 color = mix(vec3(1.0, 0.6, 0.26), vec3(0.85, 0.92, 1.0), 0.6 * fract(64.0 * draw));
  return color * (0.6 * night * level * clamp(1.5 * glass - 0.1, 0.0, 1.0));
}
#else
vec3 room_light(float glass) {
  return vec3(0.0);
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
  vec4 surface = vec4(tint, look.x);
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
  float behind = look.z * max(-dot(normal, light_sun_direction), 0.0);
  float sunlit = sunlit_share(behind > 0.0 ? -normal : normal);
  vec3 radiance = surface_radiance(surface.rgb, surface.a, normal, view, sunlit) +
                  surface.rgb * (look.y + behind * sunlit * light_sun) + room_light(surface.a);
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
  const auto source = [](std::string_view head, std::string_view body) {
    return fmt::format(
        "#version 130\n"
        "#pragma import_defines(TEXTURED, ANISOTROPIC, SHADOWED, DRAPED, LIT_ROOMS, "
        "INSTANCED)\n{}{}{}",
        light_glsl(), head, body);
  };
  osg::ref_ptr<osg::Program> program = new osg::Program;
  program->addShader(new osg::Shader(osg::Shader::VERTEX, source(placement_source, vertex)));
  program->addShader(new osg::Shader(osg::Shader::FRAGMENT, source("", fragment)));
  program->addBindAttribLocation("packed_normal", normal_attribute);
  unsigned location = instance_attributes;
  for (const char* name : {"instance_x", "instance_y", "instance_z", "instance_tint"}) {
    program->addBindAttribLocation(name, location++);
  }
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
  return program_of(
      "void main() { gl_Position = gl_ModelViewProjectionMatrix * placed(gl_Vertex); }\n",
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
