#include <algorithm>

#include "formats/files/text_file.h"
#include "formats/import/city_model.h"
#include "formats/import/lengths.h"
#include "formats/import/xml_stream.h"

namespace spokecity {
namespace {

/// The numbers of a `posList`, a `pos` or a `coordinates`.
std::vector<double> gml_numbers(std::string_view text) {
  constexpr std::string_view gaps = " \t\r\n,";
  std::vector<double> numbers;
  for (std::size_t at = text.find_first_not_of(gaps); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(gaps, at);
    const auto number = parse_number(text.substr(at, end - at));
    if (!number) {
      throw InputError("the coordinate \"{}\" is not a number",
                       text_excerpt(text.substr(at, end - at)));
    }
    numbers.push_back(*number);
    at = text.find_first_not_of(gaps, end);
  }
  return numbers;
}

/// As a suffix for a length, from "ft" or "urn:adv:uom:m".
std::string_view gml_unit_suffix(std::string_view uom) {
  const std::string name = lower_case(uom.substr(uom.find_last_of(":#/") + 1));
  if (name == "m" || name == "9001" || name.starts_with("met")) return " m";
  const bool feet = name.find("ft") != std::string::npos || name == "feet" || name == "foot" ||
                    name == "9002" || name == "9003";
  return feet ? " ft" : "";
}

/// A solid that refers to its surfaces by xlink needs no resolving: they stand in the same
/// building.
class CityGmlListener : public XmlListener {
 public:
  explicit CityGmlListener(const ModelHandler& take) : take_(take) {}

  void open(std::string_view name, const XmlAttributes& attributes) override {
    Context context = stack_.back();
    context.name = name;
    const std::string& parent = stack_.back().name;
    if (name == "ImplicitGeometry") context.is_instance = true;
    if (const auto crs = attributes["srsName"];
        !crs.empty() && !context.is_ignored && !context.is_instance) {
      if (file_crs_.empty()) file_crs_ = crs;
      if (context.object && building_crs_.empty()) building_crs_ = crs;
    }
    if (const auto size = attributes["srsDimension"]; !size.empty()) {
      context.dimension = size == "2" ? 2 : 3;
    }
    if (context.is_ignored || is_among(name, {"appearance", "appearanceMember", "address"})) {
      context.is_ignored = true;
    } else if (is_among(name, {"Building", "BuildingPart"})) {
      context = {.name = std::string(name), .object = objects_.size()};
      objects_.emplace_back();
    } else if (!context.object) {
      const bool member = is_among(parent, {"cityObjectMember", "featureMember", "member"});
      if (member && name != "CityObjectGroup") ++unused[std::string(name)];
    } else {
      open_in_building(attributes, context);
    }
    stack_.push_back(std::move(context));
  }

  void close(std::string_view name, std::string_view text) override {
    const Context context = std::move(stack_.back());
    stack_.pop_back();
    if (context.is_ignored || !context.object) return;
    ModelObject& object = objects_[*context.object];
    const std::string& parent = stack_.back().name;
    if (!stack_.back().object) {
      hand_over_building(std::exchange(objects_, {}),
                         building_crs_.empty() ? file_crs_ : building_crs_, take_);
      building_crs_.clear();
    } else if (is_among(name, {"posList", "pos", "coordinates"})) {
      add_points(name, text, context.dimension);
    } else if (context.is_instance) {
      close_in_instance(context, text, object);
    } else if (is_among(name, {"LinearRing", "Ring"})) {
      object.add_ring(context.level(), ring_, is_among(parent, {"interior", "innerBoundaryIs"}));
    } else if (is_among(parent, {"Building", "BuildingPart"})) {
      if (!trimmed(text).empty()) object.tags.set(name, with_unit(text));
    } else if (name == "value" && parent == "Height" && !context.is_installation) {
      // CityGML 3 may give one to the eaves and another to the ridge.
      if (parse_length(with_unit(text)) > parse_length(object.tags.text("measuredheight"))) {
        object.tags.set("measuredHeight", with_unit(text));
      }
    } else if (parent.ends_with("Attribute")) {
      if (name == "name") attribute_ = text;
      if (name == "value") object.tags.set(attribute_, with_unit(text));
    }
  }

  UnusedObjects unused;

 private:
  /// What an element inherits from those round it.
  struct Context {
    std::string name;
    std::optional<std::size_t> object;
    int detail = 0;
    std::size_t dimension = 3;
    bool is_installation = false;
    bool is_instance = false;
    bool is_ignored = false;

    double level() const { return is_installation ? ModelObject::installations : detail; }
  };

  /// An `ImplicitGeometry`, while it is read.
  struct Instance {
    std::string id;  ///< Of its template, which it holds or links to.
    std::vector<std::vector<Vec3>> rings;
    std::vector<double> matrix{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    Vec3 anchor = Vec3::Zero();
  };

  static bool is_among(std::string_view name, std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, name) != names.end();
  }

  void open_in_building(const XmlAttributes& attributes, Context& context) {
    const std::string& name = context.name;
    if (name.starts_with("lod") && name.size() > 3) context.detail = std::max(name[3] - '0', 0);
    if (name == "BuildingInstallation") context.is_installation = true;
    if (is_among(name, {"LinearRing", "Ring", "referencePoint"})) ring_.clear();
    if (context.is_instance) open_in_instance(attributes, name);
    if (name.ends_with("Attribute")) attribute_ = attributes["name"];
    unit_ = gml_unit_suffix(attributes["uom"]);
  }

  void open_in_instance(const XmlAttributes& attributes, std::string_view name) {
    const auto holds_template = [](std::string_view element) {
      return is_among(element, {"relativeGMLGeometry", "relativeGeometry"});
    };
    if (name == "ImplicitGeometry") instance_ = {};
    if (holds_template(stack_.back().name)) instance_.id = attributes["id"];
    if (const auto link = attributes["href"]; holds_template(name) && link.starts_with('#')) {
      instance_.id = link.substr(1);
    }
  }

  void close_in_instance(const Context& context, std::string_view text, ModelObject& object) {
    const std::string& name = context.name;
    if (name == "transformationMatrix") instance_.matrix = gml_numbers(text);
    if (name == "referencePoint" && !ring_.empty()) instance_.anchor = ring_[0];
    if (is_among(name, {"LinearRing", "Ring"})) instance_.rings.push_back(ring_);
    if (name != "ImplicitGeometry") return;
    auto& rings = templates_[instance_.id];
    if (!instance_.rings.empty() || instance_.id.empty()) rings = std::move(instance_.rings);
    if (!object.add_instance(context.level(), rings, instance_.matrix, instance_.anchor)) {
      ++unused[unplaced_instances];
    }
  }

  std::string with_unit(std::string_view text) const {
    return fmt::format("{}{}", trimmed(text), unit_);
  }

  void add_points(std::string_view name, std::string_view text, std::size_t dimension) {
    const std::vector<double> numbers = gml_numbers(text);
    if (numbers.empty()) return;
    if (name == "pos") dimension = numbers.size();
    if (name == "coordinates") {
      const std::string_view tuples = trimmed(text);
      dimension = gml_numbers(tuples.substr(0, tuples.find_first_of(" \t\r\n"))).size();
    }
    if (dimension < 2 || dimension > 3 || numbers.size() % dimension != 0) {
      throw InputError("{} coordinates make no whole points; check its srsDimension",
                       numbers.size());
    }
    for (std::size_t i = 0; i < numbers.size(); i += dimension) {
      ring_.emplace_back(numbers[i], numbers[i + 1], dimension == 3 ? numbers[i + 2] : 0);
    }
  }

  const ModelHandler& take_;
  std::vector<Context> stack_ = std::vector<Context>(1);
  std::vector<ModelObject> objects_;
  std::vector<Vec3> ring_;
  Instance instance_;
  std::map<std::string, std::vector<std::vector<Vec3>>> templates_;
  std::string file_crs_;
  std::string building_crs_;
  std::string attribute_;
  std::string_view unit_;
};

}  // namespace

UnusedObjects parse_city_gml(std::istream& in, const std::string& file, const ModelHandler& take) {
  CityGmlListener listener(take);
  stream_xml(in, file, listener);
  return std::move(listener.unused);
}

}  // namespace spokecity
