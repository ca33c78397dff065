#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <filesystem>
#include <span>

#include "pipeline/reports/report.h"
#include "world/base/progress.h"
#include "world/base/text_values.h"
#include "world/city.h"
#include "world/trajectory.h"

// Between the library's values and Python's. All of it needs the GIL.
namespace spokecity::python {

namespace nb = nanobind;

using Rows = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using Points = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;
using Column = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Rows from the south, the side of a cell, and the west and south edges.
using GridParts = std::tuple<nb::ndarray<const float, nb::ndim<2>, nb::c_contig, nb::device::cpu>,
                             double, double, double>;

/// Bytes that are not UTF-8 come out as `os.fsdecode` gives them.
nb::str python_text(std::string_view text);
nb::list python_texts(std::span<const std::string_view> texts);
nb::bytes python_bytes(std::string_view bytes);
std::string bytes_of(const nb::bytes& bytes);

/// Empty bytes are no file.
std::filesystem::path file_of(const nb::bytes& name);

nb::dict dictionary_of(const Report& report);

template <typename Owned>
nb::capsule capsule_for(std::unique_ptr<Owned> owned) {
  nb::capsule capsule(owned.get(), [](void* held) noexcept { delete static_cast<Owned*>(held); });
  std::ignore = owned.release();
  return capsule;
}

/// A view of memory that `owner` keeps. Strides count elements.
template <typename Scalar>
nb::object view_of(Scalar* data, std::initializer_list<std::size_t> shape, nb::handle owner,
                   std::initializer_list<std::int64_t> strides = {}) {
  return nb::cast(nb::ndarray<nb::numpy, Scalar>(data, shape, owner, strides));
}

/// An array that takes the vector's memory over. An element is one Scalar, or several.
template <typename Scalar, typename Element>
nb::object array_of(std::vector<Element> elements, std::initializer_list<std::size_t> shape) {
  auto owned = std::make_unique<std::vector<Element>>(std::move(elements));
  if (owned->empty()) owned->reserve(1);  // NumPy takes a null pointer for a request to allocate.
  auto* data = reinterpret_cast<Scalar*>(owned->data());
  return view_of(data, shape, capsule_for(std::move(owned)));
}

template <typename Scalar>
nb::object column_of(std::vector<Scalar> values) {
  const std::size_t count = values.size();
  return array_of<Scalar>(std::move(values), {count});
}

template <int Width>
nb::object rows_of(std::vector<Eigen::Matrix<double, Width, 1>> rows) {
  const std::size_t count = rows.size();
  return array_of<double>(std::move(rows), {count, Width});
}

nb::object booleans_of(std::vector<std::uint8_t> values);
nb::object matrix_of(const Eigen::Isometry3d& transform);

inline std::span<const Vec3> span_of(const Points& points) {
  return {reinterpret_cast<const Vec3*>(points.data()), points.shape(0)};
}

/// The first two columns.
std::vector<Vec2> places_of(const Rows& rows);

nb::tuple python_grid(Grid grid);
Grid grid_of(const GridParts& parts);

/// A path argument: a file's name, or its points and any times, velocities and accelerations.
class PathArgument {
 public:
  explicit PathArgument(nb::handle given);

  const std::filesystem::path& file() const { return file_; }

  /// These two need no GIL.
  Path path() const;
  Trajectory table(Warnings& warnings) const;

 private:
  std::filesystem::path file_;
  Trajectory given_;
};

}  // namespace spokecity::python
