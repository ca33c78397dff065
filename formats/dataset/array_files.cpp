#include "formats/dataset/array_files.h"

#include <fmt/format.h>

#include "world/base/raw_bytes.h"

namespace spokecity {

std::string encode_npy(std::span<const float> values, int height, int width, int channels) {
  // The header is padded so that the data starts at a multiple of 64 bytes.
  constexpr std::size_t header_size = 128;
  std::string bytes{'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, header_size - 10, 0};
  bytes.reserve(header_size + values.size_bytes());
  bytes += fmt::format("{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}{}), }}", height,
                       width, channels == 1 ? "" : fmt::format(", {}", channels));
  bytes.resize(header_size, ' ');
  bytes.back() = '\n';
  bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  return bytes;
}

std::string encode_ply(const LidarScan& scan) {
  std::string bytes = fmt::format(
      "ply\nformat binary_little_endian 1.0\ncomment metres; x forward, y left, z up\n"
      "element vertex {}\nproperty float x\nproperty float y\nproperty float z\n"
      "property float intensity\nproperty ushort ring\nproperty uchar class\n"
      "property uint instance\n{}end_header\n",
      scan.points.size(), scan.takes_time ? "property float time\n" : "");
  const auto append = [&bytes](auto value) { append_bytes(bytes, value); };
  for (const LidarPoint& point : scan.points) {
    for (const float coordinate : point.position) append(coordinate);
    append(point.intensity);
    append(point.ring);
    append(point.label.semantic);
    append(point.label.instance);
    if (scan.takes_time) append(point.delay);
  }
  return bytes;
}

Image instance_image(const CameraView& view) {
  Image image(view.color.width, view.color.height, 3);
  std::uint8_t* byte = image.bytes.data();
  for (const Id id : view.instance) {
    *byte++ = id;
    *byte++ = id >> 8;
    *byte++ = id >> 16;
  }
  return image;
}

}  // namespace spokecity
