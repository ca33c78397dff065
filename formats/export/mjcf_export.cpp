#include "formats/export/mjcf_export.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "formats/text/decimal_text.h"
#include "formats/text/xml_writer.h"
#include "world/deck_solids.h"
#include "world/far_ground.h"
#include "world/geometry/convex_pieces.h"
#include "world/meshing/target_models.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

/// The depth of the ground, which stops a fast fall within one step, in metres.
constexpr double mjcf_ground_depth = 10;

/// How far round the pad and a landing sloping ground has convex pieces, in metres.
constexpr double mjcf_landing_reach = 30;

/// MuJoCo's viewer hides this group of geoms.
constexpr std::string_view mjcf_hidden_group = "3";

/// MuJoCo collides a mesh as its convex hull, so each mesh is one convex piece of an object.
struct MjcfHull {
  std::string name;
  std::string vertices;  ///< About the geom's position, as MuJoCo keeps them in single precision.
};

/// Quaternions mean the same whichever unit of angle an including model has chosen.
std::string mjcf_rotation(const Eigen::Quaterniond& turn) {
  return decimal_text({turn.w(), turn.x(), turn.y(), turn.z()}, 7);
}

std::string mjcf_color(Color color) {
  return decimal_text({color.red / 255.0, color.green / 255.0, color.blue / 255.0, 1}, 3);
}

XmlWriter& open_mjcf_geom(XmlWriter& xml, std::string_view name, std::string_view type,
                          const Vec3& position) {
  xml.open("geom").attribute("name", name).attribute("type", type);
  return xml.attribute("pos", point_text(position));
}

XmlWriter& open_mjcf_box(XmlWriter& xml, std::string_view name, const UprightBox& box) {
  const Eigen::Quaterniond turn(Eigen::AngleAxisd(box.rotation, Vec3::UnitZ()));
  open_mjcf_geom(xml, name, "box", box.center).attribute("quat", mjcf_rotation(turn));
  return xml.attribute("size", point_text((box.size / 2).cwiseMax(1e-3)));
}

/// Writes the geoms of one object, numbered from 0.
class MjcfObject {
 public:
  MjcfObject(XmlWriter& xml, std::vector<MjcfHull>& hulls, SemanticClass kind, Id id,
             std::optional<Color> color = {})
      : xml_(xml),
        hulls_(hulls),
        kind_(name_of(kind, semantic_class_names)),
        id_(id),
        color_(color) {}

  /// The solid's footprint is a regular polygon round the anchor of its top.
  void add_cylinder(const Solid& solid) {
    const Vec2& center = solid.top.anchor;
    const double radius = (solid.footprint.outer[0] - center).norm();
    const double half_height = (solid.top.height - solid.bottom) / 2;
    open_mjcf_geom(xml_, next_name(), "cylinder", at_height(center, solid.bottom + half_height));
    xml_.attribute("size", decimal_text({std::max(radius, 1e-3), std::max(half_height, 1e-3)}, 4));
    close_geom();
  }

  void add_prism(const Solid& solid) {
    if (const auto box = box_of(solid)) {
      open_mjcf_box(xml_, next_name(), *box);
      close_geom();
      return;
    }
    for (Ring& piece : convex_pieces_of(solid.footprint)) {
      add_hull({{solid.id, solid.kind, {std::move(piece)}, solid.bottom, solid.top}});
    }
  }

  /// Solids whose union is convex, as are those under one pitched roof.
  void add_hull(const std::vector<Solid>& solids) {
    std::vector<Vec3> corners;
    Box3 box;
    double area = 0;
    for (const Solid& solid : solids) {
      area += area_of(solid.footprint);
      for (const Vec2& corner : solid.footprint.outer) {
        for (const double up : {solid.bottom, solid.top.at(corner)}) {
          box.extend(corners.emplace_back(at_height(corner, up)));
        }
      }
    }
    // MuJoCo cannot compute the hull of what is only a few millimetres thick.
    if (area < 0.002 * plan_of(box.sizes()).norm() || box.sizes().z() < 0.002) return;

    MjcfHull& hull = hulls_.emplace_back(MjcfHull{next_name()});
    std::set<std::string> written;
    for (const Vec3& corner : corners) {
      const auto [text, is_new] = written.insert(point_text(corner - box.center()));
      if (is_new) hull.vertices += (hull.vertices.empty() ? "" : " ") + *text;
    }
    open_mjcf_geom(xml_, hull.name, "mesh", box.center()).attribute("mesh", hull.name);
    close_geom();
  }

 private:
  std::string next_name() { return fmt::format("{}_{}_{}", kind_, id_, geoms_++); }
  void close_geom() {
    if (kind_ == "ground") xml_.attribute("group", mjcf_hidden_group);
    if (color_) {
      xml_.attribute("rgba", mjcf_color(*color_)).close();
    } else {
      xml_.attribute("material", fmt::format("city_{}", kind_)).close();
    }
  }

  XmlWriter& xml_;
  std::vector<MjcfHull>& hulls_;
  std::string_view kind_;
  Id id_;
  std::optional<Color> color_;  ///< In place of its class's material.
  int geoms_ = 0;
};

void write_mjcf_objects(XmlWriter& xml, std::vector<MjcfHull>& hulls, const World& world,
                        const ExportFrame& frame) {
  const Terrain& terrain = world.terrain;
  for (const Building& building : world.city.buildings) {
    MjcfObject object(xml, hulls, SemanticClass::building, building.id);
    const double base = base_of(building, terrain);
    for (const Volume& volume : volumes_of(building)) {
      const std::vector<Solid> solids = frame.solids(solids_of(volume, building.id, base, terrain));
      if (solids.size() == 1) {
        object.add_prism(solids[0]);
      } else {
        object.add_hull(solids);
      }
    }
  }
  for (const Tree& tree : world.city.trees) {
    MjcfObject object(xml, hulls, SemanticClass::tree, tree.id);
    for (const Solid& solid : frame.solids(solids_of(tree, terrain))) object.add_cylinder(solid);
  }
  for (const Wall& wall : world.city.walls) {
    MjcfObject object(xml, hulls, SemanticClass::wall, wall.id);
    for (const Solid& solid : frame.solids(solids_of(wall, terrain))) object.add_prism(solid);
  }
  const Decks decks(world);
  const std::vector<Solid> structure = frame.solids(DeckStructure(decks).all_solids());
  for (auto solid = structure.begin(); solid != structure.end();) {
    const Id road = solid->id;
    MjcfObject object(xml, hulls, SemanticClass::bridge, road, rgb(0x9a9892));
    for (; solid != structure.end() && solid->id == road; ++solid) object.add_prism(*solid);
  }
  for (const Prop& prop : world.city.props) {
    const PropModel& model = model_of(prop);
    MjcfObject object(xml, hulls, model.semantic, prop.id, prop.color.value_or(model.color));
    for (const Solid& solid : frame.solids(solids_of(prop, terrain))) object.add_prism(solid);
  }
}

/// The prisms under the terrain's triangles near the pad and the landing.
std::vector<Solid> landing_prisms(const Grid& posts, const LaunchSite& site) {
  std::set<std::pair<int, int>> cells;
  const Eigen::Array2d last(posts.columns - 2, posts.rows - 2);
  // At most 8 cells each way, however fine the terrain.
  const double reach = std::min(8.0, mjcf_landing_reach / posts.spacing);
  for (const Vec2& place : {site.pad.place, site.landing.value_or(site.pad.place)}) {
    const Eigen::Array2d middle = lattice_coordinates(posts, place);
    const Eigen::Array2i low = (middle - reach).max(0.0).min(last + 1).cast<int>();
    const Eigen::Array2i high = (middle + reach).floor().min(last).max(-1.0).cast<int>();
    for (int row = low.y(); row <= high.y(); ++row) {
      for (int column = low.x(); column <= high.x(); ++column) cells.emplace(row, column);
    }
  }
  std::vector<Solid> prisms;
  for (const auto& [row, column] : cells) {
    for (const auto& [a, b, c] : ground_triangles(posts, column, row, 1)) {
      const Vec3 normal = (b - a).cross(c - a);
      prisms.push_back({.footprint = {{plan_of(a), plan_of(b), plan_of(c)}},
                        .bottom = std::min({a.z(), b.z(), c.z()}) - mjcf_ground_depth,
                        .top = {plan_of(a), a.z(), -plan_of(normal) / normal.z()}});
    }
  }
  return prisms;
}

/// Before MuJoCo 4.2 a height field gives a box one contact, on which it rocks for ever. So level
/// ground collides as a plane, and sloping ground has prisms too where a vehicle will land.
void write_mjcf_ground(XmlWriter& xml, std::vector<MjcfHull>& hulls, const Grid& posts,
                       const LaunchSite& site) {
  const auto [lowest, highest] = std::ranges::minmax(posts.values);
  const Vec3 middle = site.frame.point(at_height(posts.bounds().center(), lowest));
  const Eigen::Quaterniond turn(Eigen::AngleAxisd(site.frame.rotation, Vec3::UnitZ()));
  open_mjcf_geom(xml, "terrain", "hfield", middle).attribute("quat", mjcf_rotation(turn));
  xml.attribute("hfield", "terrain").attribute("material", "city_ground");
  if (highest == lowest) {
    xml.attribute("contype", "0").attribute("conaffinity", "0").close();
    const Vec2 half_size = post_bounds(posts).sizes() / 2;
    open_mjcf_geom(xml, "ground_plane", "plane", middle).attribute("group", mjcf_hidden_group);
    xml.attribute("size", decimal_text({half_size.x(), half_size.y(), posts.spacing}, 4)).close();
    return;
  }
  xml.close();
  MjcfObject object(xml, hulls, SemanticClass::ground, 0);
  for (const Solid& prism : site.frame.solids(landing_prisms(posts, site))) {
    object.add_hull({prism});
  }
}

/// The colour that covers most of a model.
Color main_color(const SceneNode& model) {
  const auto area = [](const Mesh& mesh) {
    double sum = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
      const Eigen::Vector3f& corner = mesh.vertices[a].position;
      sum += (mesh.vertices[b].position - corner).cross(mesh.vertices[c].position - corner).norm();
    }
    return sum;
  };
  return std::ranges::max_element(model.meshes, {}, area)->vertices[0].color;
}

void write_mjcf_targets(XmlWriter& xml, const MovingTargets& targets) {
  const TargetModels models = models_of(targets);
  std::vector<Color> colors(models.models.size());
  std::ranges::transform(models.models, colors.begin(), main_color);
  for (std::size_t i = 0; i < targets.size(); ++i) {
    const auto& [target, track] = targets[i];
    const std::string name = target_key(targets, i);
    const Eigen::Quaterniond turn(world_from_body(track[0].pose).linear());
    xml.open("body").attribute("name", name).attribute("mocap", "true");
    xml.attribute("pos", point_text(track[0].pose.position)).attribute("quat", mjcf_rotation(turn));
    if (target.kind == TargetKind::sphere) {
      open_mjcf_geom(xml, name, "sphere", {0, 0, 0}).attribute("size", target.radius);
    } else {
      const Box3 box = target_box(target);
      open_mjcf_box(xml, name, {box.center(), box.sizes()});
    }
    xml.attribute("rgba", mjcf_color(colors[models.model_of[i]])).close().close();
  }
}

void write_mjcf_names(XmlWriter& xml, const City& city, const ExportFrame& frame) {
  xml.open("custom");
  xml.open("numeric").attribute("name", "city_origin");
  xml.attribute("data", decimal_text({frame.place.latitude, frame.place.longitude}, 9)).close();
  xml.open("numeric").attribute("name", "city_elevation");
  xml.attribute("data", decimal_text({frame.origin.z()}, 4)).close();
  for (const Building& building : city.buildings) {
    if (trimmed(building.name).empty()) continue;
    xml.open("text").attribute("name", fmt::format("building_{}", building.id));
    xml.attribute("data", building.name).close();
  }
  xml.close();
}

void write_mjcf_view(XmlWriter& xml, const Vec3& focus) {
  // Clipping planes and shadows are in units of the extent.
  xml.open("statistic").attribute("center", point_text(focus)).attribute("extent", "100");
  xml.attribute("meansize", "0.2").close();
  xml.open("visual").open("map").attribute("znear", "0.002").attribute("zfar", "100").close();
  xml.open("headlight").attribute("ambient", "0.3 0.3 0.3").attribute("diffuse", "0.2 0.2 0.2");
  xml.attribute("specular", "0 0 0").close().close();
}

}  // namespace

void write_mjcf(const World& world, const LaunchSite& site, const MovingTargets& targets,
                const StagedFolder& folder) {
  const LaunchPad pad = site.pad.in(site.frame);
  const Grid posts = posts_under(world);
  const auto [lowest, highest] = std::ranges::minmax(posts.values);
  folder.write("terrain.bin", height_field_bytes(posts, lowest));
  if (!targets.empty()) write_track_table(targets, folder.place_for("tracks.csv"));

  XmlWriter xml;
  xml.open("mujoco").attribute("model", world.city.name.empty() ? "city" : world.city.name);
  // Several contacts with a convex piece, so that a box rests on it.
  xml.open("option").open("flag").attribute("multiccd", "enable").close().close();
  write_mjcf_view(xml, pad.top());
  write_mjcf_names(xml, world.city, site.frame);

  xml.open("worldbody");
  xml.open("light").attribute("name", "city_sun").attribute("directional", "true");
  xml.attribute("pos", point_text(pad.top() + Vec3(0, 0, 500))).attribute("dir", "0.35 0.5 -0.79");
  xml.attribute("castshadow", "false").close();
  std::vector<MjcfHull> hulls;
  write_mjcf_ground(xml, hulls, posts, site);
  open_mjcf_box(xml, "launch_pad", pad.box).attribute("rgba", "0.9 0.6 0.2 1").close();
  xml.open("site").attribute("name", "spawn").attribute("pos", point_text(pad.spawn()));
  const Eigen::Quaterniond facing(Eigen::AngleAxisd(pad.box.rotation, Vec3::UnitZ()));
  xml.attribute("quat", mjcf_rotation(facing)).close();

  write_mjcf_objects(xml, hulls, world, site.frame);
  write_mjcf_targets(xml, targets);
  xml.close();

  xml.open("asset");
  const Vec2 half_size = Vec2(posts.columns - 1, posts.rows - 1) * posts.spacing / 2;
  // The relief may not be 0.
  const double relief = std::max<double>(highest - lowest, 1e-3);
  xml.open("hfield").attribute("name", "terrain").attribute("file", "terrain.bin");
  xml.attribute("size", decimal_text({half_size.x(), half_size.y(), relief, mjcf_ground_depth}, 4))
      .close();
  for (const auto& [name, color] : {std::pair("city_ground", rgb(0x8f9478)),
                                    {"city_building", rgb(0xd2c8ba)},
                                    {"city_tree", rgb(0x4f7340)},
                                    {"city_wall", rgb(0xa39a8c)}}) {
    xml.open("material").attribute("name", name).attribute("rgba", mjcf_color(color));
    xml.attribute("specular", "0").close();
  }
  for (const MjcfHull& hull : hulls) {
    xml.open("mesh").attribute("name", hull.name).attribute("vertex", hull.vertices).close();
  }
  folder.write("world.xml", xml.close().close().document());
}

}  // namespace spokecity
