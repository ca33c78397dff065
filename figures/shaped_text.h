#pragma once

#include <cairo.h>

#include <string>
#include <vector>

#include "figures/map/map_drawing.h"

// A line of text in any script, shaped by Pango. It is unhinted, so it is as wide as was measured
// at any scale and in any format. All of it is thread-safe, and works after a fork.
namespace spokecity {

/// Any bytes as one line of UTF-8, which the functions below need. Control characters become
/// spaces, and in what is not UTF-8 every byte beyond ASCII becomes a question mark.
std::string printable_line(std::string bytes);

struct TextMeasure {
  double width = 0;
  bool right_to_left = false;  ///< By its first letter that has a direction.
  bool lacks_glyphs = false;   ///< No font has some letter, which is drawn as a box.
};

TextMeasure measure_text(const std::string& text, const MapFont& font);

/// The byte offsets at which it can be cut without parting a letter from its marks: 0, and on up to
/// the start of the last letter.
std::vector<std::size_t> grapheme_starts(const std::string& text);

/// Adds the letters' outlines to the path. `start` is the left end of the baseline.
void trace_text(cairo_t* cairo, const std::string& text, const MapFont& font, const Vec2& start);

/// Paints them in the current colour. In a PDF they stay text.
void paint_text(cairo_t* cairo, const std::string& text, const MapFont& font, const Vec2& start);

}  // namespace spokecity
