#include "formats/export/usd_meshes.h"

#include <fmt/format.h>

#include <map>

#include "world/meshing/texture_catalogue.h"

namespace spokecity {
namespace {

constexpr std::string_view usd_not_drawn = R"(uniform token purpose = "guide")";
constexpr std::string_view usd_at_vertices = R"(interpolation = "vertex")";

std::string usd_color(const Eigen::Vector3f& color) {
  return usd_tuple({color[0], color[1], color[2]}, 4);
}

void write_usd_colors(UsdWriter& usd, const UsdLook& look) {
  usd.line("color3f inputs:diffuseColor = " + usd_color(look.color));
  if (look.glows) usd.line("color3f inputs:emissiveColor = " + usd_color(look.color));
}

void write_usd_texture(UsdWriter& usd, const std::string& material, const UsdLook& look) {
  usd.open("def Shader", "st").line(R"(uniform token info:id = "UsdPrimvarReader_float2")");
  usd.line(R"(string inputs:varname = "st")").line("float2 outputs:result").close();
  usd.open("def Shader", "texture").line(R"(uniform token info:id = "UsdUVTexture")");
  usd.line(fmt::format("asset inputs:file = @./{}@", look.texture));
  usd.line(R"(token inputs:sourceColorSpace = "sRGB")");
  usd.line(R"(token inputs:wrapS = "repeat")").line(R"(token inputs:wrapT = "repeat")");
  usd.line("float4 inputs:scale = " +
           usd_tuple({look.color[0], look.color[1], look.color[2], 1}, 4));
  usd.line(fmt::format("float2 inputs:st.connect = <{}/st.outputs:result>", material));
  usd.line("float3 outputs:rgb").close();
}

/// The attributes that every Mesh has.
void write_usd_triangles(UsdWriter& usd, const std::vector<Vec3>& points,
                         const std::vector<std::array<std::uint32_t, 3>>& triangles) {
  const auto append_point = [](std::string& text, const Vec3& point) {
    append_usd_tuple(text, {point.x(), point.y(), point.z()}, 3);
  };
  Box3 box;
  for (const Vec3& point : points) box.extend(point);
  usd.array("float3[] extent", std::array{box.min(), box.max()}, append_point);
  usd.line(R"(uniform token subdivisionScheme = "none")");
  usd.array("point3f[] points", points, append_point);
  usd.array("int[] faceVertexCounts", triangles,
            [](std::string& text, const auto& /*triangle*/) { text += '3'; });
  usd.array("int[] faceVertexIndices", triangles, [](std::string& text, const auto& triangle) {
    append_decimals(text, {1.0 * triangle[0], 1.0 * triangle[1], 1.0 * triangle[2]}, 0, ',');
  });
}

}  // namespace

void write_usd_material(UsdWriter& usd, std::string_view parent, std::string_view name,
                        const UsdLook& look) {
  const std::string path = fmt::format("{}/{}", parent, name);
  usd.open("def Material", name);
  usd.line(fmt::format("token outputs:surface.connect = <{}/surface.outputs:surface>", path));
  usd.open("def Shader", "surface").line(R"(uniform token info:id = "UsdPreviewSurface")");
  if (look.texture.empty()) {
    write_usd_colors(usd, look);
  } else {
    usd.line(fmt::format("color3f inputs:diffuseColor.connect = <{}/texture.outputs:rgb>", path));
  }
  usd.line("float inputs:roughness = " + decimal_text({look.roughness}, 2));
  usd.line("float inputs:metallic = " + decimal_text({look.metallic}, 2));
  usd.line("token outputs:surface").close();
  if (!look.texture.empty()) write_usd_texture(usd, path, look);
  usd.close();
}

void override_usd_material(UsdWriter& usd, std::string_view name, const UsdLook& look) {
  write_usd_colors(usd.open("over", name).open("over", "surface"), look);
  usd.close().close();
}

void write_usd_mesh(UsdWriter& usd, std::string_view name, const Mesh& mesh,
                    std::string_view material) {
  usd.open("def Mesh", name, {usd_schemas({"MaterialBindingAPI"})});
  usd.line(fmt::format("rel material:binding = <{}>", material));
  if (mesh.vertices.at(0).finish == Finish::leaf) usd.line("uniform bool doubleSided = 1");
  std::vector<Vec3> points;
  points.reserve(mesh.vertices.size());
  for (const Vertex& vertex : mesh.vertices) points.emplace_back(vertex.position.cast<double>());
  write_usd_triangles(usd, points, mesh.triangles);
  const auto append_normal = [](std::string& text, const Vertex& vertex) {
    append_usd_tuple(text, {vertex.normal.x(), vertex.normal.y(), vertex.normal.z()}, 3);
  };
  usd.array("normal3f[] normals", mesh.vertices, append_normal, usd_at_vertices);
  if (!mesh.material.empty()) {
    const int decimals = mesh.material == imagery_material ? 6 : 4;
    // In USD, t runs up the image.
    const auto append_st = [decimals](std::string& text, const Vertex& vertex) {
      append_usd_tuple(text, {vertex.uv.x(), 1.0 - vertex.uv.y()}, decimals);
    };
    usd.array("texCoord2f[] primvars:st", mesh.vertices, append_st, usd_at_vertices);
  }
  usd.close();
}

void write_usd_collider(UsdWriter& usd, std::string_view name,
                        const std::vector<Triangle3>& triangles) {
  // An engine finds the edges that two triangles share by their indices.
  std::map<std::array<double, 3>, std::uint32_t> known;
  std::vector<Vec3> points;
  std::vector<std::array<std::uint32_t, 3>> faces;
  for (const Triangle3& triangle : triangles) {
    std::array<std::uint32_t, 3> face{};
    for (std::size_t i = 0; i < 3; ++i) {
      const Vec3 corner = triangle[i].unaryExpr([](double x) { return to_millimetre(x); });
      const auto [entry, is_new] =
          known.try_emplace({corner.x(), corner.y(), corner.z()}, points.size());
      if (is_new) points.push_back(corner);
      face[i] = entry->second;
    }
    if (face[0] != face[1] && face[1] != face[2] && face[2] != face[0]) faces.push_back(face);
  }
  if (faces.empty()) return;
  usd.open("def Mesh", name, {usd_schemas({"PhysicsCollisionAPI", "PhysicsMeshCollisionAPI"})});
  usd.line(usd_not_drawn).line(R"(uniform token physics:approximation = "none")");
  write_usd_triangles(usd, points, faces);
  usd.close();
}

void write_usd_collider(UsdWriter& usd, std::string_view name, const UprightBox& box) {
  usd.open("def Cube", name, {usd_schemas({"PhysicsCollisionAPI"})}).line(usd_not_drawn);
  write_usd_box(usd, box);
  usd.close();
}

void write_usd_collider(UsdWriter& usd, std::string_view name, double radius) {
  usd.open("def Sphere", name, {usd_schemas({"PhysicsCollisionAPI"})}).line(usd_not_drawn);
  usd.line("double radius = " + decimal_text({radius}, 4));
  usd.array("float3[] extent", std::array{-radius, radius},
            [](std::string& text, double end) { append_usd_tuple(text, {end, end, end}, 4); });
  usd.close();
}

void write_usd_box(UsdWriter& usd, const UprightBox& box) {
  usd.line("double size = 1").line("float3[] extent = [(-0.5,-0.5,-0.5),(0.5,0.5,0.5)]");
  usd.place(box.center, box.rotation, box.size.cwiseMax(1e-3));
}

}  // namespace spokecity
