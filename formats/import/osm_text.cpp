#include <nlohmann/json.hpp>

#include <charconv>

#include "formats/files/text_file.h"
#include "formats/import/osm_elements.h"
#include "formats/import/xml_stream.h"

namespace spokecity {
namespace {

/// Overpass ends an answer that ran out of time or memory as it ends a whole one, but for this.
bool is_overpass_failure(std::string_view remark) {
  return remark.find("error") != std::string_view::npos;
}

Message overpass_failure(std::string_view remark) {
  return {"Overpass did not finish it (\"{}\"); ask for a smaller area or a longer timeout",
          text_excerpt(trimmed(remark))};
}

const OsmHandlers::Handler* osm_handler_for(std::string_view type, const OsmHandlers& handlers) {
  if (type == "node") return &handlers.node;
  if (type == "way") return &handlers.way;
  return type == "relation" ? &handlers.relation : nullptr;
}

class OsmXmlListener : public XmlListener {
 public:
  explicit OsmXmlListener(const OsmHandlers& handlers) : handlers_(handlers) {}

  void open(std::string_view name, const XmlAttributes& attributes) override {
    ++depth_;
    if (depth_ == 1 && name != "osm") refuse_changes();
    if (depth_ == 2) {
      if (name == "action") refuse_changes();
      handler_ = osm_handler_for(name, handlers_);
      if (handler_ != nullptr && !*handler_) handler_ = nullptr;
    }
    if (handler_ == nullptr) return;
    if (depth_ == 2) {
      const OsmNode node = node_of(attributes, "id");
      element_ = {
          .id = node.id,
          .is_deleted = attributes["action"] == "delete" || attributes["visible"] == "false",
          .node = node};
    } else if (depth_ == 3) {
      in_member_ = name == "member" && attributes["type"] == "way";
      if (name == "tag") element_.tags.set(attributes["k"], attributes["v"]);
      if (name == "nd") element_.nodes.push_back(node_of(attributes, "ref"));
      if (in_member_) {
        element_.members.push_back(
            {node_of(attributes, "ref").id, std::string(attributes["role"])});
      }
    } else if (in_member_ && name == "nd") {
      element_.members.back().nodes.push_back(node_of(attributes, "ref"));
    }
  }

  void close(std::string_view name, std::string_view text) override {
    if (depth_-- != 2) return;
    if (name == "remark" && is_overpass_failure(text)) {
      throw InputError("{}", overpass_failure(text));
    }
    if (handler_ != nullptr) (*handler_)(element_);
  }

 private:
  [[noreturn]] static void refuse_changes() {
    throw InputError("it lists changes to a map; apply them with osmium apply-changes");
  }

  static OsmNode node_of(const XmlAttributes& attributes, std::string_view id_name) {
    const std::string_view text = trimmed(attributes[id_name]);
    std::int64_t id = 0;
    if (!text.empty()) {
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), id);
      if (error != std::errc() || end != text.data() + text.size()) {
        throw InputError("{}=\"{}\" must be a whole number", id_name, text_excerpt(text));
      }
    }
    const std::string_view longitude = attributes["lon"];
    const std::string_view latitude = attributes["lat"];
    if (longitude.empty() && latitude.empty()) return {id};
    const OsmNode node = osm_node_at(id, parse_number(longitude), parse_number(latitude));
    if (node.is_placed()) return node;
    throw InputError(R"(lat="{}" lon="{}" is no place; give degrees, with a decimal point)",
                     text_excerpt(latitude), text_excerpt(longitude));
  }

  const OsmHandlers& handlers_;
  const OsmHandlers::Handler* handler_ = nullptr;
  OsmElement element_;
  int depth_ = 0;
  bool in_member_ = false;
};

/// An empty list where the object has no such member.
const nlohmann::json& osm_json_member(const nlohmann::json& object, const char* key) {
  static const nlohmann::json absent = nlohmann::json::array();
  const auto found = object.find(key);
  return found == object.end() ? absent : *found;
}

std::int64_t osm_json_id(const nlohmann::json& value) {
  return value.is_number_integer() ? value.get<std::int64_t>() : 0;
}

OsmNode osm_json_node(std::int64_t id, const nlohmann::json& object) {
  if (!object.contains("lon")) return {id};
  return osm_node_at(id, object.at("lon").get<double>(), object.at("lat").get<double>());
}

std::vector<OsmNode> osm_json_nodes(const nlohmann::json& way) {
  const nlohmann::json& ids = osm_json_member(way, "nodes");
  const nlohmann::json& places = osm_json_member(way, "geometry");
  std::vector<OsmNode> nodes(std::max(ids.size(), places.size()));
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    if (i < ids.size()) nodes[i].id = osm_json_id(ids.at(i));
    if (i < places.size()) nodes[i] = osm_json_node(nodes[i].id, places.at(i));
  }
  return nodes;
}

void take_osm_json_element(const nlohmann::json& object, const OsmHandlers& handlers) {
  const auto* handler = osm_handler_for(object.value("type", ""), handlers);
  if (handler == nullptr || !*handler) return;
  const std::int64_t id = osm_json_id(osm_json_member(object, "id"));
  OsmElement element{.id = id,
                     .is_deleted = !object.value("visible", true),
                     .node = osm_json_node(id, object),
                     .nodes = osm_json_nodes(object)};
  for (const auto& [key, value] : osm_json_member(object, "tags").items()) {
    if (value.is_string()) element.tags.set(key, value.get_ref<const std::string&>());
    if (value.is_number()) element.tags.set(key, number_text(value.get<double>()));
  }
  for (const nlohmann::json& member : osm_json_member(object, "members")) {
    if (member.value("type", "") != "way") continue;
    element.members.push_back({osm_json_id(osm_json_member(member, "ref")),
                               member.value("role", ""), osm_json_nodes(member)});
  }
  (*handler)(element);
}

}  // namespace

void parse_osm_xml(std::istream& in, const std::string& file, const OsmHandlers& handlers) {
  OsmXmlListener listener(handlers);
  stream_xml(in, file, listener);
}

void parse_osm_json(std::istream& in, const std::string& file, const OsmHandlers& handlers) {
  using Event = nlohmann::json::parse_event_t;
  bool in_elements = false;
  // Each element is dropped once it is read, so the document never fills the memory.
  const auto keep = [&](int depth, Event event, nlohmann::json& value) {
    if (depth == 1 && event == Event::key) in_elements = value == "elements";
    if (depth != 2 || event != Event::object_end || !in_elements) return true;
    take_osm_json_element(value, handlers);
    return false;
  };
  std::string remark;
  try {
    remark = nlohmann::json::parse(in, keep).value("remark", "");
  } catch (const nlohmann::json::parse_error& error) {
    throw InputError("{}: it is cut short or damaged at byte {}; copy it again", file, error.byte);
  } catch (const nlohmann::json::exception&) {
    throw InputError("{}: its elements are not OpenStreetMap's; copy it again", file);
  }
  if (is_overpass_failure(remark)) throw InputError("{}: {}", file, overpass_failure(remark));
}

}  // namespace spokecity
