#include <cairo-pdf.h>
#include <cairo.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "figures/cairo_access.h"
#include "figures/map/map_drawing.h"

namespace spokecity {
namespace {

void require_cairo_success(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw std::runtime_error(std::string("cannot draw the map: ") + cairo_status_to_string(status));
}

void use_font(cairo_t* cairo, const MapFont& font) {
  cairo_select_font_face(cairo, map_font_family,
                         font.italic ? CAIRO_FONT_SLANT_OBLIQUE : CAIRO_FONT_SLANT_NORMAL,
                         font.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(cairo, font.size);
}

/// Nothing if Cairo does not take the bytes for text.
std::optional<double> cairo_text_width(const std::string& text, const MapFont& font) {
  const CairoContext context = unhinted_context(cairo_pixels(CAIRO_FORMAT_A8, 1, 1));
  use_font(context.get(), font);
  cairo_text_extents_t extents;
  cairo_text_extents(context.get(), text.c_str(), &extents);
  if (cairo_status(context.get()) == CAIRO_STATUS_INVALID_STRING) return std::nullopt;
  return extents.x_advance;
}

void paint_mark(cairo_t* cairo, const MapShape& shape) {
  for (const Polyline& line : shape.lines) {
    cairo_new_sub_path(cairo);
    for (const Vec2& point : line) cairo_line_to(cairo, point.x(), point.y());
    if (shape.closed) cairo_close_path(cairo);
  }
  if (shape.fill) {
    use_color(cairo, *shape.fill, shape.opacity);
    cairo_fill_preserve(cairo);
  }
  if (shape.stroke) {
    use_color(cairo, *shape.stroke, shape.opacity);
    cairo_set_line_width(cairo, shape.width);
    cairo_set_dash(cairo, &shape.dash, shape.dash > 0 ? 1 : 0, 0);
    cairo_stroke(cairo);
  }
  cairo_new_path(cairo);
}

void paint_mark(cairo_t* cairo, const MapDots& dots) {
  use_color(cairo, dots.fill);
  std::size_t count = 0;
  for (const Vec3& circle : dots.circles) {
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, circle.x(), circle.y(), circle.z(), 0, 2 * pi);
    if (++count % 200 == 0) cairo_fill(cairo);
  }
  cairo_fill(cairo);
}

void paint_mark(cairo_t* cairo, const MapRaster& raster) {
  const Image& image = raster.image;
  const CairoSurface surface = cairo_pixels(CAIRO_FORMAT_ARGB32, image.width, image.height);
  require_cairo_success(cairo_surface_status(surface.get()));
  unsigned char* bytes = cairo_image_surface_get_data(surface.get());
  for (std::size_t at = 0; at < image.bytes.size(); at += 4, bytes += 4) {
    const std::uint32_t alpha = image.bytes[at + 3];
    std::uint32_t word = alpha;
    for (int channel = 0; channel < 3; ++channel)
      word = word << 8 | image.bytes[at + channel] * alpha / 255;
    std::memcpy(bytes, &word, 4);
  }
  cairo_surface_mark_dirty(surface.get());
  cairo_translate(cairo, raster.box.min().x(), raster.box.min().y());
  cairo_scale(cairo, raster.box.sizes().x() / image.width, raster.box.sizes().y() / image.height);
  cairo_set_source_surface(cairo, surface.get(), 0, 0);
  cairo_pattern_set_filter(cairo_get_source(cairo), CAIRO_FILTER_BILINEAR);
  cairo_paint(cairo);
}

void paint_mark(cairo_t* cairo, const MapText& text) {
  cairo_translate(cairo, text.center.x(), text.center.y());
  cairo_rotate(cairo, text.angle);
  use_font(cairo, text.font);
  if (text.halo) {
    cairo_move_to(cairo, -text.width / 2, text.baseline());
    cairo_text_path(cairo, text.text.c_str());
    use_color(cairo, Color{}, map_halo_opacity);
    cairo_set_line_width(cairo, map_halo_width);
    cairo_stroke(cairo);
  }
  use_color(cairo, text.color);
  cairo_move_to(cairo, -text.width / 2, text.baseline());
  // In pixels, glyphs would each be moved to a whole one, which makes small text ragged.
  if (cairo_surface_get_type(cairo_get_target(cairo)) == CAIRO_SURFACE_TYPE_IMAGE) {
    cairo_text_path(cairo, text.text.c_str());
    cairo_fill(cairo);
  } else {
    cairo_show_text(cairo, text.text.c_str());
    cairo_new_path(cairo);
  }
}

void paint_drawing(const CairoSurface& surface, const MapDrawing& drawing, double scale) {
  const CairoContext context = unhinted_context(surface);
  cairo_t* cairo = context.get();
  use_color(cairo, Color{});
  cairo_paint(cairo);
  cairo_scale(cairo, scale, scale);
  cairo_translate(cairo, -drawing.page.min().x(), -drawing.page.min().y());
  cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  for (const MapGroup& group : drawing.groups) {
    cairo_reset_clip(cairo);
    if (group.clipped) {
      cairo_rectangle(cairo, 0, 0, drawing.frame.max().x(), drawing.frame.max().y());
      cairo_clip(cairo);
    }
    for (const MapMark& mark : group.marks) {
      cairo_save(cairo);
      std::visit([&](const auto& which) { paint_mark(cairo, which); }, mark);
      cairo_restore(cairo);
    }
  }
  require_cairo_success(cairo_status(cairo));
}

}  // namespace

MapText set_text(std::string text, const MapFont& font, double most_width) {
  std::ranges::replace_if(text, [](unsigned char byte) { return byte < ' ' || byte == 127; }, ' ');
  const auto shorten_to = [&](std::size_t size) {
    while (size > 0 && (static_cast<unsigned char>(text[size]) & 0xc0) == 0x80) --size;
    text.resize(size);
  };
  constexpr std::size_t most_bytes = 400;
  if (text.size() > most_bytes) shorten_to(most_bytes);
  std::optional<double> width = cairo_text_width(text, font);
  if (!width || text.find("\xef\xbf\xbe") != text.npos || text.find("\xef\xbf\xbf") != text.npos) {
    std::ranges::replace_if(text, [](unsigned char byte) { return byte > 127; }, '?');
    width = cairo_text_width(text, font);
  }
  std::string ellipsis;
  while (*width > most_width && !text.empty()) {
    ellipsis = "\u2026";
    shorten_to(text.size() - 1);
    width = cairo_text_width(text + ellipsis, font);
  }
  return {.text = text + ellipsis, .font = font, .width = *width};
}

Image map_image(const MapDrawing& drawing, double pixel_ratio) {
  const Eigen::Array2i size =
      (drawing.page.sizes() * pixel_ratio).array().round().max(1).cast<int>();
  const CairoSurface surface = cairo_pixels(CAIRO_FORMAT_RGB24, size.x(), size.y());
  paint_drawing(surface, drawing, pixel_ratio);
  cairo_surface_flush(surface.get());
  Image image(size.x(), size.y(), 3);
  const unsigned char* bytes = cairo_image_surface_get_data(surface.get());
  for (std::size_t at = 0; at < image.bytes.size(); at += 3, bytes += 4) {
    std::uint32_t word = 0;
    std::memcpy(&word, bytes, 4);
    for (int channel = 0; channel < 3; ++channel)
      image.bytes[at + channel] = word >> (16 - 8 * channel);
  }
  return image;
}

std::string map_pdf(const MapDrawing& drawing, double pixel_ratio) {
  const double points = pixel_ratio * 72 / 96;
  std::string bytes;
  const auto append = [](void* file, const unsigned char* data, unsigned int length) {
    static_cast<std::string*>(file)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  const Vec2 size = drawing.page.sizes() * points;
  const CairoSurface surface(
      cairo_pdf_surface_create_for_stream(append, &bytes, size.x(), size.y()),
      cairo_surface_destroy);
  // A date would make every run's bytes differ.
  cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
  paint_drawing(surface, drawing, points);
  cairo_surface_finish(surface.get());
  require_cairo_success(cairo_surface_status(surface.get()));
  return bytes;
}

}  // namespace spokecity
