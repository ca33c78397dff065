#include <cairo-pdf.h>
#include <cairo.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "figures/cairo_access.h"
#include "figures/map/map_drawing.h"
#include "figures/shaped_text.h"

namespace spokecity {
namespace {

void require_cairo_success(cairo_status_t status) {
  if (status == CAIRO_STATUS_SUCCESS) return;
  throw std::runtime_error(std::string("cannot draw the map: ") + cairo_status_to_string(status));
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
    cairo_set_dash(cairo, shape.dashes.data(), static_cast<int>(shape.dashes.size()), 0);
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
  const Vec2 start(-text.width / 2, text.baseline());
  if (text.halo) {
    trace_text(cairo, text.text, text.font, start);
    use_color(cairo, Color{}, map_halo_opacity);
    cairo_set_line_width(cairo, map_halo_width);
    cairo_stroke(cairo);
  }
  use_color(cairo, text.color);
  paint_text(cairo, text.text, text.font, start);
}

void paint_drawing(const CairoSurface& surface, const MapDrawing& drawing, double scale) {
  const CairoContext context = cairo_context(surface);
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
  constexpr std::size_t most_bytes = 1200;
  if (text.size() > most_bytes) {
    std::size_t size = most_bytes;
    while (size > 0 && (static_cast<unsigned char>(text[size]) & 0xc0) == 0x80) --size;
    text.resize(size);
  }
  text = printable_line(std::move(text));
  TextMeasure measure = measure_text(text, font);
  if (measure.width > most_width) {
    const auto cut_at = [&](std::size_t size) { return text.substr(0, size) + "\u2026"; };
    const auto fits = [&](std::size_t size) {
      return measure_text(cut_at(size), font).width <= most_width;
    };
    const std::vector<std::size_t> starts = grapheme_starts(text);
    text = cut_at(std::partition_point(starts.begin() + 1, starts.end(), fits)[-1]);
    measure = measure_text(text, font);
  }
  return {.text = std::move(text),
          .font = font,
          .width = measure.width,
          .right_to_left = measure.right_to_left,
          .lacks_glyphs = measure.lacks_glyphs};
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
