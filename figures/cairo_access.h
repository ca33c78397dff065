#pragma once

#include <cairo.h>

#include <memory>

#include "world/base/color.h"

namespace spokecity {

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;
using CairoContext = std::unique_ptr<cairo_t, decltype(&cairo_destroy)>;

inline CairoSurface cairo_pixels(cairo_format_t format, int width, int height) {
  return {cairo_image_surface_create(format, width, height), cairo_surface_destroy};
}

inline CairoContext cairo_context(const CairoSurface& surface) {
  return {cairo_create(surface.get()), cairo_destroy};
}

inline void use_color(cairo_t* cairo, Color color, double opacity = 1) {
  cairo_set_source_rgba(cairo, color.red / 255.0, color.green / 255.0, color.blue / 255.0, opacity);
}

}  // namespace spokecity
