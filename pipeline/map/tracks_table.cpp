#include "pipeline/map/tracks_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "formats/text/csv_table.h"

namespace spokecity {

std::vector<MapTrack> read_map_tracks(const std::filesystem::path& file) {
  const CsvTable table = read_csv(file);
  const std::size_t time = table.column("time");
  const std::size_t id = table.column("id");
  const std::size_t kind = table.column("kind");
  const std::size_t east = table.column("east");
  const std::size_t north = table.column("north");

  std::vector<std::pair<double, std::size_t>> rows_in_time(table.rows());
  for (std::size_t row = 0; row < table.rows(); ++row)
    rows_in_time[row] = {table.number(row, time), row};
  std::ranges::sort(rows_in_time);

  std::vector<MapTrack> tracks;
  std::map<double, std::size_t> track_of_id;
  for (const auto& [when, row] : rows_in_time) {
    const auto known = find_name(table.text(row, kind), target_kind_names);
    if (!known) {
      table.fail(row, fmt::format("kind \"{}\" is not known; use {}", table.text(row, kind),
                                  list_of_choices(target_kind_names)));
    }
    const auto [entry, is_new] = track_of_id.emplace(table.number(row, id), tracks.size());
    if (is_new) tracks.push_back({.kind = static_cast<TargetKind>(*known)});
    tracks[entry->second].points.emplace_back(table.number(row, east), table.number(row, north));
  }
  return tracks;
}

}  // namespace spokecity
