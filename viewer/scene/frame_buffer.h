#pragma once

#include <array>
#include <vector>

#include "world/base/image.h"

namespace spokecity {

/// Colour and floating-point depth to draw into, which a window's own buffer does not offer. Every
/// function, the destructor too, wants the OpenGL context current.
class FrameBuffer {
 public:
  /// `samples` is 1 for none; more than the driver offers is taken as its most.
  FrameBuffer(int width, int height, int samples);
  ~FrameBuffer();
  FrameBuffer(const FrameBuffer&) = delete;
  FrameBuffer& operator=(const FrameBuffer&) = delete;

  unsigned name() const { return name_; }
  void bind() const;
  bool has_size(int width, int height) const { return width == width_ && height == height_; }

  /// Fills another frame buffer, and binds that. With several samples a pixel the sizes must agree.
  void copy_to(unsigned target, int width, int height) const;

  /// Three channels.
  Image read_color() const;

  /// The stored values, rows from the top, of one sample a pixel.
  std::vector<float> read_depth() const;

 private:
  void read_pixels(unsigned buffer_bit, unsigned format, unsigned type, void* pixels) const;

  int width_;
  int height_;
  int samples_;
  unsigned name_ = 0;
  std::array<unsigned, 2> buffers_{};
};

}  // namespace spokecity
