#include "formats/targets/target_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "formats/text/xml_reader.h"
#include "formats/text/xml_writer.h"
#include "world/base/input_error.h"
#include "world/meshing/models/vehicle_models.h"
#include "world/target_limits.h"

namespace spokecity {
namespace {

constexpr int target_format_version = 2;
constexpr std::uintmax_t most_target_file_bytes = 64 << 20;

enum class MoveType { still, straight, circle, square, rectangle, random, waypoints, road };
constexpr Names<8> move_type_names{"still",     "straight", "circle",    "square",
                                   "rectangle", "random",   "waypoints", "road"};

RectangleMove read_rectangle_move(const XmlElement& mode, MoveType type) {
  constexpr Names<4> edges{"east-min", "east-max", "north-min", "north-max"};
  const bool by_edges = std::ranges::any_of(edges, [&](auto name) { return mode.has(name); });
  if (type == MoveType::square && !by_edges) {
    mode.allow_attributes({"type", "velocity", "center-east", "center-north", "width"});
    const Vec2 center = mode.pair("center-east", "center-north", target_places);
    const double width = mode.number("width", target_lengths);
    return {mode.number("velocity", target_speeds), grown(Box2(center), width / 2)};
  }
  if (mode.has("width") || mode.has("center-east") || mode.has("center-north")) {
    mode.fail(
        "mixes two forms: give east-min, east-max, north-min and north-max for a rectangle, or "
        "type=\"square\" with only center-east, center-north and width");
  }
  mode.allow_attributes({"type", "velocity", edges[0], edges[1], edges[2], edges[3]});
  const Vec2 least = mode.pair(edges[0], edges[2], target_places);
  const Vec2 most = mode.pair(edges[1], edges[3], target_places);
  for (int axis = 0; axis < 2; ++axis) {
    if (most[axis] > least[axis]) continue;
    mode.fail(fmt::format(R"(has {}="{}" and {}="{}"; make the first the smaller)", edges[2 * axis],
                          least[axis], edges[2 * axis + 1], most[axis]));
  }
  return {mode.number("velocity", target_speeds), Box2(least, most)};
}

MoveMode read_move_mode(const XmlElement& mode, TargetKind kind) {
  mode.children({});
  const auto type = static_cast<MoveType>(mode.choice("type", move_type_names));
  const auto speed = [&] { return mode.number("velocity", target_speeds); };
  switch (type) {
    case MoveType::still:
      mode.allow_attributes({"type"});
      break;
    case MoveType::straight:
      mode.allow_attributes({"type", "velocity-east", "velocity-north"});
      return StraightMove{mode.pair("velocity-east", "velocity-north", target_velocities)};
    case MoveType::circle:
      mode.allow_attributes({"type", "velocity", "center-east", "center-north", "radius"});
      return CircleMove{speed(), mode.pair("center-east", "center-north", target_places),
                        mode.number("radius", target_lengths)};
    case MoveType::square:
    case MoveType::rectangle:
      return read_rectangle_move(mode, type);
    case MoveType::random:
      mode.allow_attributes({"type", "velocity", "max-turn-radius", "heading-hold-time"});
      return RandomMove{speed(), mode.number("max-turn-radius", target_lengths),
                        mode.number("heading-hold-time", target_hold_times)};
    case MoveType::waypoints:
      mode.allow_attributes({"type", "velocity", "points", "loop"});
      return WaypointsMove{speed(), mode.points("points", target_places, 1), mode.truth("loop")};
    case MoveType::road:
      mode.allow_attributes({"type", "velocity"});
      if (kind == TargetKind::sphere) {
        mode.fail("has type=\"road\" in a sphere; use it in a <car>, <bus> or <pedestrian>");
      }
      return RoadMove{mode.number("velocity", road_speeds(kind))};
  }
  return Still{};
}

Target read_target(const XmlElement& element) {
  Target target;
  if (element.name() == "target") {
    element.allow_attributes({"center-east", "center-north", "height", "radius", "color"});
    target.position = element.pair("center-east", "center-north", target_places);
    target.height = element.number("height", target_heights);
    target.radius = element.number("radius", target_lengths);
  } else {
    element.allow_attributes({"east", "north", "heading", "altitude", "color", "variant"});
    target.kind = static_cast<TargetKind>(*find_name(element.name(), target_kind_names));
    target.position = element.pair("east", "north", target_places);
    target.heading = radians(element.number("heading", target_headings, 0));
    target.height = element.number("altitude", target_heights, 0);
    const Bounds variants{0, static_cast<double>(variant_count(target.kind))};
    target.variant =
        static_cast<std::uint32_t>(element.whole_number("variant", variants).value_or(0));
  }
  target.color = element.color("color");
  const auto modes = element.children({"move-mode"});
  if (modes.size() > 1) modes[1].fail("is this target's second; keep one");
  if (!modes.empty()) target.move = read_move_mode(modes[0], target.kind);
  return target;
}

/// Writes the `<move-mode>` of any mode.
struct MoveModeWriter {
  XmlWriter& xml;

  XmlWriter& open(MoveType type) const {
    return xml.open("move-mode").attribute("type", name_of(type, move_type_names));
  }
  XmlWriter& open(MoveType type, double speed) const {
    return open(type).attribute("velocity", speed);
  }

  void operator()(const Still& /*move*/) const {}
  void operator()(const StraightMove& move) const {
    open(MoveType::straight).attribute("velocity-east", move.velocity.x());
    xml.attribute("velocity-north", move.velocity.y()).close();
  }
  void operator()(const CircleMove& move) const {
    open(MoveType::circle, move.speed).attribute("center-east", move.center.x());
    xml.attribute("center-north", move.center.y()).attribute("radius", move.radius).close();
  }
  void operator()(const RectangleMove& move) const {
    open(MoveType::rectangle, move.speed);
    xml.attribute("east-min", move.box.min().x()).attribute("east-max", move.box.max().x());
    xml.attribute("north-min", move.box.min().y()).attribute("north-max", move.box.max().y());
    xml.close();
  }
  void operator()(const RandomMove& move) const {
    open(MoveType::random, move.speed).attribute("max-turn-radius", move.turn_radius);
    xml.attribute("heading-hold-time", move.hold_time).close();
  }
  void operator()(const WaypointsMove& move) const {
    open(MoveType::waypoints, move.speed).attribute("points", move.points);
    xml.attribute("loop", move.loop ? "true" : "false").close();
  }
  void operator()(const RoadMove& move) const { open(MoveType::road, move.speed).close(); }
};

}  // namespace

std::vector<Target> parse_targets(std::string_view text, const std::string& file) {
  const XmlDocument document(text, file);
  const XmlElement root = document.root("targets", target_format_version);
  root.allow_attributes({"version"});
  const auto elements = root.children(
      {"target", "bus", "car", "pedestrian", "van", "truck", "motorcycle", "bicycle"});
  if (elements.size() > most_targets) {
    root.fail(fmt::format("holds {} targets; keep to {} or fewer", elements.size(), most_targets));
  }
  std::vector<Target> targets;
  targets.reserve(elements.size());
  for (const XmlElement& element : elements) targets.push_back(read_target(element));
  return targets;
}

std::vector<Target> read_targets(const std::filesystem::path& path) {
  return parse_targets(read_text(path, most_target_file_bytes), path.string());
}

std::string targets_text(const std::vector<Target>& targets) {
  XmlWriter xml;
  const bool needs_second = std::ranges::any_of(targets, [](const Target& target) {
    return target.kind > TargetKind::pedestrian ||
           (target.kind != TargetKind::sphere && target.variant != 0);
  });
  xml.open("targets").attribute("version", needs_second ? 2 : 1);
  for (const Target& target : targets) {
    if (target.kind == TargetKind::sphere) {
      xml.open("target").attribute("center-east", target.position.x());
      xml.attribute("center-north", target.position.y()).attribute("height", target.height);
      xml.attribute("radius", target.radius);
    } else {
      xml.open(name_of(target.kind, target_kind_names)).attribute("east", target.position.x());
      xml.attribute("north", target.position.y()).angle("heading", target.heading);
      if (target.height != 0) xml.attribute("altitude", target.height);
      if (target.variant != 0) xml.attribute("variant", target.variant);
    }
    if (target.color) xml.attribute("color", color_text(*target.color));
    std::visit(MoveModeWriter{xml}, target.move);
    xml.close();
  }
  return std::string(xml.close().document());
}

void write_targets(const std::vector<Target>& targets, const std::filesystem::path& path) {
  write_file(path, targets_text(targets));
}

}  // namespace spokecity
