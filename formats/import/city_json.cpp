#include <nlohmann/json.hpp>

#include <set>

#include "formats/files/text_file.h"
#include "formats/import/city_model.h"

namespace spokecity {
namespace {

class CityJsonReader {
 public:
  using Value = nlohmann::json;

  CityJsonReader(const std::string& file, const ModelHandler& take) : file_(file), take_(take) {}

  /// A whole model, a line of a sequence, or a page of features as 3D BAG's service gives them.
  void read(const Value& document) {
    read_header(document);
    read_header(member(document, "metadata"));
    read_objects(document);
    read_objects(member(document, "feature"));
    for (const Value& feature : member(document, "features")) read_objects(feature);
  }

  UnusedObjects unused;

 private:
  struct Template {
    double detail = 0;
    std::vector<std::vector<Vec3>> rings;
  };

  using RingVisitor = std::function<void(std::vector<Vec3>, bool is_hole)>;

  /// Null, which is also an empty list, where there is none.
  static const Value& member(const Value& object, std::string_view key) {
    static const Value absent;
    const auto found = object.find(key);
    return found == object.end() ? absent : *found;
  }

  static Vec3 triple(const Value& list) {
    return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
  }

  static std::string type_of(const Value& object) { return object.at("type").get<std::string>(); }

  void read_header(const Value& header) {
    if (const Value& transform = member(header, "transform"); !transform.is_null()) {
      scale_ = triple(transform.at("scale"));
      offset_ = triple(transform.at("translate"));
      has_header_ = true;
    }
    read_templates(member(header, "geometry-templates"));
    const Value& crs = member(member(header, "metadata"), "referenceSystem");
    if (crs.is_string()) crs_ = crs.get<std::string>();
  }

  void read_templates(const Value& library) {
    if (library.is_null()) return;
    templates_.clear();
    for (const Value& geometry : member(library, "templates")) {
      Template& shape = templates_.emplace_back(Template{detail_of(geometry), {}});
      for_each_ring(geometry, member(library, "vertices-templates"),
                    [&](std::vector<Vec3> ring, bool is_hole) {
                      if (!is_hole) shape.rings.push_back(std::move(ring));
                    });
    }
  }

  void read_objects(const Value& document) {
    const Value& objects = member(document, "CityObjects");
    if (objects.empty()) return;
    if (!has_header_ && member(document, "type") == "CityJSONFeature") {
      throw InputError("{}: its features come without a transform; keep the sequence's first line",
                       file_);
    }
    vertices_ = &member(document, "vertices");
    std::map<std::string, std::set<std::string>> children;
    for (const auto& [id, object] : objects.items()) {
      for (const Value& child : member(object, "children")) {
        children[id].insert(child.get<std::string>());
      }
      for (const Value& parent : member(object, "parents")) {
        children[parent.get<std::string>()].insert(id);
      }
    }
    std::set<std::string> taken;
    // A part whose building is missing stands for it.
    for (const std::string_view root : {"Building", "BuildingPart"}) {
      for (const auto& [id, object] : objects.items()) {
        if (type_of(object) == root && taken.insert(id).second) {
          hand_over_building(family_of(id, objects, children, taken), crs_, take_);
        }
      }
    }
    for (const Value& object : objects) {
      const std::string type = type_of(object);
      if (!type.starts_with("Building") && type != "CityObjectGroup") ++unused[text_excerpt(type)];
    }
  }

  std::vector<ModelObject> family_of(const std::string& root, const Value& objects,
                                     std::map<std::string, std::set<std::string>>& children,
                                     std::set<std::string>& taken) {
    std::vector<ModelObject> family;
    // Each with the number of the object that holds it.
    std::vector<std::pair<std::string, std::size_t>> waiting{{root, 0}};
    while (!waiting.empty()) {
      auto [id, holder] = std::move(waiting.back());
      waiting.pop_back();
      const Value& object = member(objects, id);
      const std::string type = object.is_null() ? "BuildingPart" : type_of(object);
      if (family.empty() || type == "BuildingPart") {
        holder = family.size();
        add_attributes(object, family.emplace_back().tags);
        add_geometries(object, false, family.back());
      } else if (type == "BuildingInstallation" || type == "BuildingConstructiveElement") {
        add_geometries(object, true, family[holder]);
      }
      for (const std::string& child : children[id]) {
        const bool is_building = member(member(objects, child), "type") == "Building";
        if (!is_building && taken.insert(child).second) waiting.emplace_back(child, holder);
      }
    }
    return family;
  }

  static void add_attributes(const Value& object, FeatureTags& tags) {
    for (const auto& [key, value] : member(object, "attributes").items()) {
      if (value.is_string()) tags.set(key, value.get_ref<const std::string&>());
      if (value.is_number()) tags.set(key, number_text(value.get<double>()));
    }
  }

  static double detail_of(const Value& geometry) {
    const Value& lod = member(geometry, "lod");
    if (lod.is_string()) return parse_number(lod.get_ref<const std::string&>()).value_or(0);
    return lod.is_number() ? lod.get<double>() : 0;
  }

  static Vec3 vertex_at(const Value& vertices, const Value& index) {
    return triple(vertices.at(index.get_ref<const Value::number_unsigned_t&>()));
  }

  Vec3 placed(const Vec3& vertex) const { return vertex.cwiseProduct(scale_) + offset_; }

  void add_geometries(const Value& object, bool is_installation, ModelObject& model) {
    for (const Value& geometry : member(object, "geometry")) {
      if (type_of(geometry) == "GeometryInstance") {
        if (!add_instance(geometry, is_installation, model)) ++unused[unplaced_instances];
        continue;
      }
      const double detail = is_installation ? ModelObject::installations : detail_of(geometry);
      for_each_ring(geometry, *vertices_, [&](std::vector<Vec3> ring, bool is_hole) {
        for (Vec3& point : ring) point = placed(point);
        model.add_ring(detail, ring, is_hole);
      });
    }
  }

  bool add_instance(const Value& geometry, bool is_installation, ModelObject& model) const {
    const std::size_t number = geometry.at("template").get_ref<const Value::number_unsigned_t&>();
    if (number >= templates_.size()) return false;
    const Template& shape = templates_[number];
    return model.add_instance(is_installation ? ModelObject::installations : shape.detail,
                              shape.rings,
                              geometry.at("transformationMatrix").get<std::vector<double>>(),
                              placed(vertex_at(*vertices_, geometry.at("boundaries").at(0))));
  }

  static void for_each_ring(const Value& geometry, const Value& vertices,
                            const RingVisitor& visit) {
    const std::string type = type_of(geometry);
    // How many lists lie round a surface.
    const int depth = type.ends_with("Surface") ? 1 : (type == "Solid" ? 2 : 3);
    if (depth == 3 && !type.ends_with("Solid")) return;
    visit_surfaces(geometry.at("boundaries"), depth, vertices, visit);
  }

  static void visit_surfaces(const Value& list, int depth, const Value& vertices,
                             const RingVisitor& visit) {
    bool is_hole = false;
    for (const Value& item : list) {
      if (depth > 0) {
        visit_surfaces(item, depth - 1, vertices, visit);
        continue;
      }
      std::vector<Vec3> ring;
      for (const Value& index : item) ring.push_back(vertex_at(vertices, index));
      if (!is_hole && ring.size() < 3) return;
      visit(std::move(ring), std::exchange(is_hole, true));
    }
  }

  const std::string& file_;
  const ModelHandler& take_;
  const Value* vertices_ = nullptr;
  Vec3 scale_ = Vec3::Ones();
  Vec3 offset_ = Vec3::Zero();
  std::vector<Template> templates_;
  bool has_header_ = false;
  std::string crs_;
};

}  // namespace

UnusedObjects parse_city_json(std::istream& in, const std::string& file, const ModelHandler& take) {
  CityJsonReader reader(file, take);
  try {
    while ((in >> std::ws).peek() != std::istream::traits_type::eof()) {
      nlohmann::json document;
      in >> document;
      reader.read(document);
    }
  } catch (const nlohmann::json::parse_error&) {
    throw InputError("{}: it is cut short or damaged; copy it again", file);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError("{}: it is not valid CityJSON ({}); check it with cjval", file,
                     text_excerpt(cause.substr(cause.find("] ") + 2)));
  }
  return std::move(reader.unused);
}

}  // namespace spokecity
