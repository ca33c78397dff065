#include "figures/shaped_text.h"

#include <pango/pangocairo.h>
#include <pango/pangofc-fontmap.h>
#include <unistd.h>

#include <algorithm>
#include <mutex>

#include "figures/font_fallback.h"

namespace spokecity {
namespace {

/// All text is shaped at this size and then scaled, so Pango loads each font once.
constexpr double shaping_size = 256;

template <typename Object>
using PangoOwned = std::unique_ptr<Object, decltype(&g_object_unref)>;

/// Null stands for Fontconfig's current fonts.
PangoContext* new_shaping_context(FcConfig* fonts) {
  const PangoOwned<PangoFontMap> map(pango_cairo_font_map_new_for_font_type(CAIRO_FONT_TYPE_FT),
                                     g_object_unref);
  if (fonts != nullptr) pango_fc_font_map_set_config(PANGO_FC_FONT_MAP(map.get()), fonts);
  PangoContext* context = pango_font_map_create_context(map.get());
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(context, FALSE);
  // Otherwise the user's locale would choose among fonts and letter forms.
  pango_context_set_language(context, pango_language_from_string("en"));
  return context;
}

PangoOwned<PangoLayout> layout_in(PangoContext* context, const std::string& text,
                                  const MapFont& font) {
  PangoOwned<PangoLayout> layout(pango_layout_new(context), g_object_unref);
  PangoFontDescription* face = pango_font_description_new();
  pango_font_description_set_family_static(face, map_font_family);
  pango_font_description_set_weight(face, font.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_font_description_set_style(face, font.italic ? PANGO_STYLE_OBLIQUE : PANGO_STYLE_NORMAL);
  pango_font_description_set_absolute_size(face, shaping_size * PANGO_SCALE);
  pango_layout_set_font_description(layout.get(), face);
  pango_font_description_free(face);
  pango_layout_set_single_paragraph_mode(layout.get(), TRUE);
  pango_layout_set_text(layout.get(), text.data(), static_cast<int>(text.size()));
  return layout;
}

/// A laid-out line. Pango's objects are not thread-safe, so only one exists at a time.
class ShapedLine {
 public:
  ShapedLine(const std::string& text, const MapFont& font) {
    // They are never freed. A forked child makes its own, as a font map may own a thread.
    static struct {
      pid_t process = 0;
      PangoContext* usual = nullptr;
      std::optional<PangoContext*> wider;
    } contexts;
    if (contexts.process != getpid()) contexts = {getpid(), new_shaping_context(nullptr)};
    layout_ = layout_in(contexts.usual, text, font);
    if (!lacks_glyphs()) return;
    if (!contexts.wider) {
      const FontConfig fonts = own_and_system_fonts();
      contexts.wider = fonts ? new_shaping_context(fonts.get()) : nullptr;
    }
    if (*contexts.wider != nullptr) layout_ = layout_in(*contexts.wider, text, font);
  }

  PangoLayout* layout() const { return layout_.get(); }
  PangoLayoutLine* line() const { return pango_layout_get_line_readonly(layout(), 0); }
  bool lacks_glyphs() const { return pango_layout_get_unknown_glyphs_count(layout()) > 0; }

 private:
  static inline std::mutex mutex_;
  std::scoped_lock<std::mutex> lock_{mutex_};
  PangoOwned<PangoLayout> layout_{nullptr, g_object_unref};
};

void draw_shaped_line(cairo_t* cairo, const std::string& text, const MapFont& font,
                      const Vec2& start, void (*draw)(cairo_t*, PangoLayoutLine*)) {
  cairo_save(cairo);
  cairo_translate(cairo, start.x(), start.y());
  cairo_scale(cairo, font.size / shaping_size, font.size / shaping_size);
  cairo_move_to(cairo, 0, 0);
  draw(cairo, ShapedLine(text, font).line());
  cairo_restore(cairo);
}

}  // namespace

std::string printable_line(std::string bytes) {
  std::ranges::replace(bytes, '\0', ' ');
  if (g_utf8_validate(bytes.c_str(), -1, nullptr) == FALSE) {
    std::ranges::replace_if(bytes, [](unsigned char byte) { return byte > 127; }, '?');
  }
  std::string line;
  for (const char* at = bytes.c_str(); *at != 0; at = g_utf8_next_char(at)) {
    const gunichar letter = g_utf8_get_char(at);
    const GUnicodeType type = g_unichar_type(letter);
    if (type == G_UNICODE_CONTROL || type == G_UNICODE_LINE_SEPARATOR ||
        type == G_UNICODE_PARAGRAPH_SEPARATOR) {
      line += ' ';
    } else if ((letter & 0xfffe) == 0xfffe || (letter >= 0xfdd0 && letter <= 0xfdef)) {
      line += '?';  // A noncharacter, which XML or Cairo may refuse.
    } else {
      line.append(at, g_utf8_next_char(at) - at);
    }
  }
  return line;
}

TextMeasure measure_text(const std::string& text, const MapFont& font) {
  const ShapedLine shaped(text, font);
  PangoRectangle box;
  pango_layout_line_get_extents(shaped.line(), nullptr, &box);
  return {pango_units_to_double(box.width) * font.size / shaping_size,
          shaped.line()->resolved_dir == PANGO_DIRECTION_RTL, shaped.lacks_glyphs()};
}

std::vector<std::size_t> grapheme_starts(const std::string& text) {
  const ShapedLine shaped(text, {});
  int count = 0;
  const PangoLogAttr* letter = pango_layout_get_log_attrs_readonly(shaped.layout(), &count);
  std::vector<std::size_t> starts{0};
  for (const char* at = text.c_str(); *at != 0; at = g_utf8_next_char(at), ++letter) {
    if (at != text.c_str() && letter->is_cursor_position != 0) starts.push_back(at - text.c_str());
  }
  return starts;
}

void trace_text(cairo_t* cairo, const std::string& text, const MapFont& font, const Vec2& start) {
  draw_shaped_line(cairo, text, font, start, pango_cairo_layout_line_path);
}

void paint_text(cairo_t* cairo, const std::string& text, const MapFont& font, const Vec2& start) {
  // In pixels, glyphs would each be moved to a whole one, which makes small text ragged.
  if (cairo_surface_get_type(cairo_get_target(cairo)) == CAIRO_SURFACE_TYPE_IMAGE) {
    trace_text(cairo, text, font, start);
    cairo_fill(cairo);
  } else {
    draw_shaped_line(cairo, text, font, start, pango_cairo_show_layout_line);
    cairo_new_path(cairo);
  }
}

}  // namespace spokecity
