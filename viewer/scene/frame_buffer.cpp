#include "viewer/scene/frame_buffer.h"

#include <GL/gl.h>
#include <GL/glext.h>
#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

namespace spokecity {
namespace {

/// OpenGL counts rows from the bottom.
template <typename Value>
void flip_rows(std::vector<Value>& values, int rows) {
  const auto stride = static_cast<std::ptrdiff_t>(values.size()) / rows;
  for (int row = 0; row < rows / 2; ++row) {
    const auto upper = values.begin() + row * stride;
    std::swap_ranges(upper, upper + stride, values.begin() + (rows - 1 - row) * stride);
  }
}

}  // namespace

FrameBuffer::FrameBuffer(int width, int height, int samples) : width_(width), height_(height) {
  GLint most_samples = 1;
  glGetIntegerv(GL_MAX_SAMPLES, &most_samples);
  samples_ = std::min(samples, most_samples);

  glGenFramebuffers(1, &name_);
  glBindFramebuffer(GL_FRAMEBUFFER, name_);
  glGenRenderbuffers(2, buffers_.data());
  const auto attach = [&](GLuint buffer, GLenum format, GLenum attachment) {
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples_ > 1 ? samples_ : 0, format, width,
                                     height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  };
  attach(buffers_[0], GL_RGBA8, GL_COLOR_ATTACHMENT0);
  attach(buffers_[1], GL_DEPTH_COMPONENT32F, GL_DEPTH_ATTACHMENT);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw std::runtime_error(fmt::format(
        "the graphics driver cannot draw {}x{} pixels; try a smaller size", width, height));
  }
}

FrameBuffer::~FrameBuffer() {
  glDeleteFramebuffers(1, &name_);
  glDeleteRenderbuffers(2, buffers_.data());
}

void FrameBuffer::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, name_);
}

void FrameBuffer::copy_to(unsigned target, int width, int height) const {
  glDisable(GL_SCISSOR_TEST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, name_);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, target);
  glBlitFramebuffer(0, 0, width_, height_, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                    has_size(width, height) ? GL_NEAREST : GL_LINEAR);
  glBindFramebuffer(GL_FRAMEBUFFER, target);
}

void FrameBuffer::read_pixels(unsigned buffer_bit, unsigned format, unsigned type,
                              void* pixels) const {
  std::optional<FrameBuffer> resolved;
  if (samples_ > 1) {
    resolved.emplace(width_, height_, 1);
    glDisable(GL_SCISSOR_TEST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, name_);
    glBlitFramebuffer(0, 0, width_, height_, 0, 0, width_, height_, buffer_bit, GL_NEAREST);
  }
  glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved ? resolved->name_ : name_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width_, height_, format, type, pixels);
}

Image FrameBuffer::read_color() const {
  Image image(width_, height_, 3);
  read_pixels(GL_COLOR_BUFFER_BIT, GL_RGB, GL_UNSIGNED_BYTE, image.bytes.data());
  flip_rows(image.bytes, height_);
  return image;
}

std::vector<float> FrameBuffer::read_depth() const {
  std::vector<float> depth(static_cast<std::size_t>(width_) * height_);
  read_pixels(GL_DEPTH_BUFFER_BIT, GL_DEPTH_COMPONENT, GL_FLOAT, depth.data());
  flip_rows(depth, height_);
  return depth;
}

}  // namespace spokecity
