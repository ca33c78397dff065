#pragma once

namespace spokecity {

/// An OpenGL context that needs no display, current on this thread while it lives. It has no
/// surface: whatever draws brings its own frame buffer.
class OffscreenContext {
 public:
  /// Throws std::runtime_error, naming the packages to install, where EGL offers none.
  OffscreenContext();
  ~OffscreenContext();
  OffscreenContext(const OffscreenContext&) = delete;
  OffscreenContext& operator=(const OffscreenContext&) = delete;

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace spokecity
