#include "python/bindings/values.h"

#include "formats/flight/path_file.h"
#include "formats/flight/trajectory_file.h"
#include "planner/trajectory/timing_score.h"
#include "world/path_limits.h"

namespace spokecity::python {

nb::str python_text(std::string_view text) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size is given.
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

nb::list python_texts(std::span<const std::string_view> texts) {
  nb::list list;
  for (const std::string_view text : texts) list.append(python_text(text));
  return list;
}

nb::bytes python_bytes(std::string_view bytes) {
  return nb::bytes(bytes.data(), bytes.size());
}

std::string bytes_of(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

std::filesystem::path file_of(const nb::bytes& name) {
  return bytes_of(name);
}

nb::dict dictionary_of(const Report& report) {
  nb::dict dictionary;
  for (const Report::Entry& entry : report.entries()) {
    const auto convert = [&]<typename Value>(const Value& value) -> nb::object {
      if constexpr (std::is_same_v<Value, std::vector<Report>>) {
        if (entry.is_group) return dictionary_of(value.front());
        nb::list items;
        for (const Report& item : value) items.append(dictionary_of(item));
        return items;
      } else if constexpr (std::is_same_v<Value, std::string>) {
        return python_text(value);
      } else {
        return nb::cast(value);
      }
    };
    dictionary[python_text(entry.key)] = std::visit(convert, entry.value);
  }
  return dictionary;
}

nb::object booleans_of(std::vector<std::uint8_t> values) {
  const std::size_t count = values.size();
  return array_of<bool>(std::move(values), {count});
}

nb::object matrix_of(const Eigen::Isometry3d& transform) {
  const Eigen::Matrix4d by_rows = transform.matrix().transpose();
  return array_of<double>(std::vector(by_rows.data(), by_rows.data() + 16), {4, 4});
}

std::vector<Vec2> places_of(const Rows& rows) {
  require_argument(rows.shape(1) >= 2, "a place needs east and north");
  std::vector<Vec2> places(rows.shape(0));
  for (std::size_t i = 0; i < places.size(); ++i) places[i] = {rows(i, 0), rows(i, 1)};
  return places;
}

nb::tuple python_grid(Grid grid) {
  const std::size_t rows = grid.rows;
  const std::size_t columns = grid.columns;
  return nb::make_tuple(array_of<float>(std::move(grid.values), {rows, columns}), grid.spacing,
                        grid.corner.x(), grid.corner.y());
}

Grid grid_of(const GridParts& parts) {
  const auto& [values, spacing, west, south] = parts;
  require_argument(values.size() > 0 && values.size() <= std::numeric_limits<int>::max() &&
                       spacing > 0 && std::isfinite(spacing + west + south),
                   "a grid needs cells, a resolution above 0, and finite edges");
  Grid grid({west, south}, spacing, values.shape(1), values.shape(0));
  std::copy_n(values.data(), values.size(), grid.values.begin());
  return grid;
}

PathArgument::PathArgument(nb::handle given) {
  if (nb::isinstance<nb::bytes>(given)) {
    file_ = file_of(nb::borrow<nb::bytes>(given));
    return;
  }
  const auto [points, times, velocities, accelerations] =
      nb::cast<std::tuple<Points, Column, Points, Points>>(given);
  given_.path.assign(span_of(points).begin(), span_of(points).end());
  given_.times.assign(times.data(), times.data() + times.size());
  given_.velocities.assign(span_of(velocities).begin(), span_of(velocities).end());
  given_.accelerations.assign(span_of(accelerations).begin(), span_of(accelerations).end());
  require_valid_path(given_.path);
}

Path PathArgument::path() const {
  return file_.empty() ? given_.path : read_path(file_);
}

Trajectory PathArgument::table(Warnings& warnings) const {
  if (!file_.empty()) return read_trajectory(file_, warnings);
  if (given_.timed()) require_timed(given_);
  return given_;
}

}  // namespace spokecity::python
