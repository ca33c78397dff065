#include "formats/flight/mission_reader.h"

#include <nlohmann/json.hpp>

#include "formats/files/text_file.h"
#include "formats/flight/mission_file.h"
#include "formats/gdal/world_frame.h"
#include "formats/text/csv_table.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::uintmax_t most_mission_bytes = 100'000'000;

/// MAVLink's commands above this one go nowhere.
constexpr double last_navigation_command = 95;

/// Gathers a mission's ends from its items, in their order.
class MissionEndsReader {
 public:
  MissionEndsReader(const std::filesystem::path& path, const LatLon& origin)
      : file_(path.string()), frame_(origin) {}

  void read_plan(const std::string& text) {
    using nlohmann::json;
    try {
      const json plan = json::parse(text);
      const json& mission = plan.at("mission");
      const json& home = mission.at("plannedHomePosition");
      ends_.home = at_height(place_of({home.at(0), home.at(1)}), home.at(2));
      for (const json& item : mission.at("items")) {
        // A survey or a landing pattern has none.
        if (!item.contains("params")) continue;
        const json& values = item.at("params");
        if (values.at(4).is_null() || values.at(5).is_null()) continue;
        add_item(item.at("command"), {values.at(4), values.at(5)});
      }
      ends_.fixed_wing = mission.value("vehicleType", 0) == 1;
    } catch (const json::exception&) {
      throw InputError("{}: this is not a QGroundControl plan with a home and items", file_);
    }
  }

  void read_waypoints(std::string text) {
    std::ranges::replace(text, '\t', ' ');
    const std::vector<std::string_view> lines = split(text, '\n');
    if (lines.empty() || !lines[0].starts_with("QGC WPL")) {
      throw InputError("{}:1: a waypoint list starts with \"QGC WPL 110\"", file_);
    }
    bool has_home = false;
    for (std::size_t line = 1; line < lines.size(); ++line) {
      if (lines[line].empty() || lines[line].starts_with('#')) continue;
      std::vector<std::string_view> cells = split(lines[line], ' ');
      std::erase(cells, "");
      const auto number = [&](std::size_t column) {
        const auto value = cells.size() == 12 ? parse_number(cells[column]) : std::nullopt;
        if (!value) throw InputError("{}:{}: an item is 12 numbers", file_, line + 1);
        return *value;
      };
      const LatLon place{number(8), number(9)};
      if (!std::exchange(has_home, true)) {
        ends_.home = at_height(place_of(place), number(10));
        continue;
      }
      add_item(number(3), place);
      if (is(number(3), MavCommand::take_off) && number(4) > 0) ends_.fixed_wing = true;
    }
    if (!has_home) throw InputError("{}: it has no items, so no home", file_);
  }

  void read_table(const CsvTable& table) {
    if (table.rows() == 0) throw InputError("{}: it has no waypoints, so no home", file_);
    const auto cell = [&](std::size_t row, std::string_view name) {
      return table.number(row, table.column(name));
    };
    const auto from_home = [&](std::size_t row) {
      return Vec3(cell(row, "east"), cell(row, "north"), -cell(row, "down"));
    };
    const Vec3 offset = from_home(0);
    const Vec2 first = place_of({cell(0, "latitude"), cell(0, "longitude")});
    ends_.home = at_height(first, cell(0, "altitude")) - offset;
    for (std::size_t row = 0; row < table.rows(); ++row) face(plan_of(from_home(row)));
  }

  const MissionEnds& ends() const { return ends_; }

 private:
  static bool is(double number, MavCommand command) { return number == static_cast<int>(command); }

  Vec2 place_of(const LatLon& place) const {
    try {
      return frame_.from_geographic(place);
    } catch (const InputError& error) {
      throw InputError("{}: {}", file_, error.message());
    }
  }

  void add_item(double command, const LatLon& place) {
    // Zeros mean wherever the vehicle is.
    if (command > last_navigation_command || place == LatLon{}) return;
    if (is(command, MavCommand::land)) ends_.landing = place_of(place);
    if (!faced_) face(place_of(place) - plan_of(ends_.home));
  }

  void face(const Vec2& way) {
    if (faced_ || way.norm() < 0.5) return;
    ends_.rotation = rotation_of(way);
    faced_ = true;
  }

  std::string file_;
  WorldFrame frame_;
  MissionEnds ends_;
  bool faced_ = false;
};

}  // namespace

MissionEnds read_mission_ends(const std::filesystem::path& path, const LatLon& origin) {
  const auto format = mission_format_of(path);
  if (!format) {
    throw InputError("{}: a mission's name ends in .plan, .waypoints, .txt or .csv", path.string());
  }
  MissionEndsReader reader(path, origin);
  std::string text = read_text(path, most_mission_bytes);
  if (format == MissionFormat::plan) {
    reader.read_plan(text);
  } else if (format == MissionFormat::waypoints) {
    reader.read_waypoints(std::move(text));
  } else {
    reader.read_table(CsvTable(text, path.string()));
  }
  return reader.ends();
}

}  // namespace spokecity
