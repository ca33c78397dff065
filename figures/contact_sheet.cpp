#include "figures/contact_sheet.h"

#include <cairo.h>
#include <fmt/format.h>

#include <new>

#include "figures/cairo_access.h"
#include "figures/shaped_text.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

constexpr std::size_t most_contact_rows = 6;
constexpr int contact_panels = 4;
constexpr int contact_panel_width = 400;
constexpr int contact_gap = 4;

double contact_scale(const Intrinsics& intrinsics) {
  return static_cast<double>(contact_panel_width) / std::max(intrinsics.width, intrinsics.height);
}

CairoSurface new_sheet_surface(int width, int height) {
  CairoSurface surface = cairo_pixels(CAIRO_FORMAT_RGB24, width, height);
  if (cairo_surface_status(surface.get()) != CAIRO_STATUS_SUCCESS) throw std::bad_alloc();
  return surface;
}

/// Cairo's rows of 0xRRGGBB need no padding.
std::uint32_t* sheet_pixels(const CairoSurface& surface) {
  cairo_surface_flush(surface.get());
  return reinterpret_cast<std::uint32_t*>(cairo_image_surface_get_data(surface.get()));
}

/// Dark text on a patch of colour whose top left corner is given, unless it would cover another.
void draw_sheet_tag(cairo_t* pen, const Vec2& place, const std::string& text, Color color,
                    std::vector<Box2>& taken) {
  constexpr MapFont font{.size = 11};
  const Vec2 size(measure_text(text, font).width + 6, 14);
  const Vec2 corner(std::max(0.0, std::min(place.x(), contact_panel_width - size.x())),
                    std::max(0.0, place.y()));
  const Box2 patch(corner, corner + size);
  if (std::ranges::any_of(taken, [&](const Box2& other) { return other.intersects(patch); }))
    return;
  taken.push_back(patch);
  use_color(pen, color, 0.88);
  cairo_rectangle(pen, corner.x(), corner.y(), size.x(), size.y());
  cairo_fill(pen);
  use_color(pen, rgb(0x101010));
  paint_text(pen, text, font, corner + Vec2(3, 11));
}

template <typename ColorOf>
void draw_sheet_panel(cairo_t* pen, const Intrinsics& intrinsics, ColorOf color_of) {
  const CairoSurface panel = new_sheet_surface(intrinsics.width, intrinsics.height);
  std::uint32_t* pixels = sheet_pixels(panel);
  for (std::size_t i = 0; i < static_cast<std::size_t>(intrinsics.width) * intrinsics.height; ++i) {
    const Color color = color_of(i);
    pixels[i] = color.red << 16 | color.green << 8 | color.blue;
  }
  cairo_surface_mark_dirty(panel.get());
  cairo_save(pen);
  cairo_scale(pen, contact_scale(intrinsics), contact_scale(intrinsics));
  cairo_set_source_surface(pen, panel.get(), 0, 0);
  cairo_paint(pen);
  cairo_restore(pen);
}

/// The visible box is solid and the full box dashed. The largest few are named.
void draw_sheet_boxes(cairo_t* pen, const SensorFrame& frame, double scale,
                      std::vector<Box2>& tags) {
  constexpr std::size_t most_tags = 6;
  std::vector<std::pair<const TargetSighting*, std::string>> shown;
  const auto add = [&shown](const TargetSighting& one, const std::string& note) {
    if (one.visible_box)
      shown.emplace_back(&one, fmt::format("{} {}", name_of(one.kind, target_kind_names), note));
  };
  for (std::size_t i = 0; i < frame.targets.size(); ++i)
    add(frame.targets[i], std::to_string(i + 1));
  for (const ParkedSighting& parked : frame.parked) add(parked.sighting, "(parked)");
  std::ranges::stable_sort(shown, std::greater(),
                           [](const auto& one) { return one.first->visible_pixels; });
  const auto outline = [&](const PixelBox& box, int dash_count) {
    const double dash = 2;
    cairo_set_dash(pen, &dash, dash_count, 0);
    cairo_rectangle(pen, std::floor(box.left * scale) - 0.5, std::floor(box.top * scale) - 0.5,
                    std::ceil(box.width * scale) + 1, std::ceil(box.height * scale) + 1);
    cairo_stroke(pen);
  };
  cairo_set_line_width(pen, 1);
  for (std::size_t rank = 0; rank < shown.size(); ++rank) {
    const TargetSighting& target = *shown[rank].first;
    const Color color = semantic_palette.at(static_cast<std::size_t>(class_of(target.kind)));
    const PixelBox& box = *target.visible_box;
    use_color(pen, color);
    outline(box, 0);
    if (target.full_box != box) outline(*target.full_box, 1);
    if (rank >= most_tags || (shown.size() > most_tags && box.height * scale < 8)) continue;
    draw_sheet_tag(pen, {box.left * scale - 1, std::floor(box.top * scale) - 15},
                   shown[rank].second, mixed(color, {}, 0.3), tags);
  }
}

/// Of all but the nearest and the farthest few pixels, so that the colours are spent on the rest.
std::pair<float, float> usual_depths(const std::vector<float>& depth) {
  std::vector<float> some;
  for (std::size_t i = 0; i < depth.size(); i += 37) {
    if (depth[i] > 0) some.push_back(depth[i]);
  }
  if (some.empty()) return {1, 2};
  std::ranges::sort(some);
  const float nearest = some[some.size() / 200];
  return {nearest, std::max(some[some.size() * 97 / 100], nearest * 1.05F)};
}

Color sheet_depth_color(float depth, float nearest, float farthest) {
  static const auto ramp = [] {
    constexpr std::array stops{rgb(0xfff3b0), rgb(0xf7a04b), rgb(0xd14a62), rgb(0x742b86),
                               rgb(0x1d1750)};
    std::array<Color, 256> colors;
    for (int i = 0; i < 256; ++i)
      colors[i] = mixed(stops[i / 64], stops[i / 64 + 1], i % 64 / 64.0);
    return colors;
  }();
  if (depth == 0) return rgb(0);
  const float place = std::log(depth / nearest) / std::log(farthest / nearest);
  return ramp[static_cast<std::size_t>(std::clamp(place, 0.0F, 1.0F) * 255)];
}

Color sheet_instance_color(Id id) {
  return id == 0 ? rgb(0x181818) : rgb(Random(id, "").next() | 0x404040);
}

}  // namespace

std::vector<std::size_t> contact_sheet_frames(std::size_t frames) {
  std::vector<std::size_t> chosen(std::min(frames, most_contact_rows));
  for (std::size_t i = 1; i < chosen.size(); ++i)
    chosen[i] = i * (frames - 1) / (chosen.size() - 1);
  return chosen;
}

Image blank_contact_row(const Intrinsics& intrinsics) {
  const auto height = static_cast<int>(std::ceil(intrinsics.height * contact_scale(intrinsics)));
  return {contact_panels * (contact_panel_width + contact_gap) + contact_gap, height + contact_gap,
          3};
}

Image contact_row(const SensorFrame& frame, const Intrinsics& intrinsics) {
  Image row = blank_contact_row(intrinsics);
  const CairoSurface surface = new_sheet_surface(row.width, row.height);
  const CairoContext pen = cairo_context(surface);
  use_color(pen.get(), {});
  cairo_paint(pen.get());

  int place = 0;
  const auto add_panel = [&](const std::string& caption, auto color_of) {
    cairo_save(pen.get());
    cairo_translate(pen.get(), contact_gap + place * (contact_panel_width + contact_gap),
                    contact_gap / 2.0);
    cairo_rectangle(pen.get(), 0, 0, contact_panel_width, row.height - contact_gap);
    cairo_clip(pen.get());
    draw_sheet_panel(pen.get(), intrinsics, color_of);
    std::vector<Box2> tags;
    draw_sheet_tag(pen.get(), {0, 0}, caption, {}, tags);
    if (place++ == 0) draw_sheet_boxes(pen.get(), frame, contact_scale(intrinsics), tags);
    cairo_restore(pen.get());
  };
  const CameraView& view = frame.view;
  const std::pair depths = usual_depths(view.depth);
  add_panel(fmt::format("frame {}, {:.1f} s", frame.index, frame.time), [&](std::size_t i) {
    return Color{view.color.bytes[3 * i], view.color.bytes[3 * i + 1], view.color.bytes[3 * i + 2]};
  });
  add_panel(
      fmt::format("depth, {:.0f} to {:.0f} m", depths.first, depths.second),
      [&](std::size_t i) { return sheet_depth_color(view.depth[i], depths.first, depths.second); });
  add_panel("class", [&](std::size_t i) { return semantic_palette[view.semantic.bytes[i]]; });
  add_panel("instance", [&](std::size_t i) { return sheet_instance_color(view.instance[i]); });

  const std::uint32_t* pixels = sheet_pixels(surface);
  for (std::size_t i = 0; i < row.bytes.size(); ++i)
    row.bytes[i] = pixels[i / 3] >> (16 - i % 3 * 8);
  return row;
}

}  // namespace spokecity
