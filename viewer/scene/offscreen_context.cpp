#include "viewer/scene/offscreen_context.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <fmt/core.h>

#include <stdexcept>

namespace spokecity {

OffscreenContext::OffscreenContext() {
  display_ = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  if (display_ != EGL_NO_DISPLAY && eglInitialize(display_, nullptr, nullptr) &&
      eglBindAPI(EGL_OPENGL_API)) {
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, nullptr);
  }
  if (context_ == EGL_NO_CONTEXT ||
      !eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_)) {
    throw std::runtime_error(fmt::format(
        "cannot draw without a display (EGL error {:#x}); install libegl-mesa0 and libgl1-mesa-dri",
        eglGetError()));
  }
}

OffscreenContext::~OffscreenContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

}  // namespace spokecity
