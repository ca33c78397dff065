#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace spokecity {

/// Eight bits a channel, rows from the top, with no padding.
struct Image {
  int width = 0;
  int height = 0;
  int channels = 0;
  std::vector<std::uint8_t> bytes;

  Image() = default;
  Image(int width, int height, int channels)
      : width(width),
        height(height),
        channels(channels),
        bytes(static_cast<std::size_t>(width) * height * channels) {}

  std::uint8_t* pixel(int x, int y) { return &bytes[offset(x, y)]; }
  const std::uint8_t* pixel(int x, int y) const { return &bytes[offset(x, y)]; }

 private:
  std::size_t offset(int x, int y) const {
    return (static_cast<std::size_t>(y) * width + x) * channels;
  }
};

}  // namespace spokecity
