#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "world/base/color.h"
#include "world/base/image.h"
#include "world/geometry/polyline.h"

// A finished map or chart as a list of marks in the page's pixels, and the files that it can
// become.
namespace spokecity {

/// Lines with round ends and joins, or rings filled by the non-zero winding rule.
struct MapShape {
  std::vector<Polyline> lines;
  bool closed = false;
  std::optional<Color> fill;
  std::optional<Color> stroke;
  double width = 1;
  double opacity = 1;
  std::vector<double> dashes;  ///< The lengths of dashes and gaps by turns; none for a solid line.
};

/// Filled circles: x, y and radius.
struct MapDots {
  std::vector<Vec3> circles;
  Color fill;
};

/// Red, green, blue and alpha, stretched smoothly over a box.
struct MapRaster {
  Image image;
  Box2 box;
};

inline constexpr const char* map_font_family = "DejaVu Sans";
inline constexpr double map_halo_width = 2.6;
inline constexpr double map_halo_opacity = 0.8;
inline constexpr Color map_ink = rgb(0x26262a);

struct MapFont {
  double size = 10;
  bool bold = false;
  bool italic = false;
};

/// One line of text, as `set_text` makes it.
struct MapText {
  std::string text;
  MapFont font;
  double width = 0;
  Vec2 center{0, 0};
  double angle = 0;  ///< Clockwise on the page.
  Color color = map_ink;
  bool halo = false;
  bool right_to_left = false;
  bool lacks_glyphs = false;  ///< No font has some letter, which Cairo draws as a box.

  /// From the centre down to the baseline.
  double baseline() const { return 0.35 * font.size; }

  /// Round the letters and their halo.
  std::array<Vec2, 4> corners() const {
    // Slanted letters lean out past their advance.
    const double overhang = font.italic ? 0.3 * font.size : 0;
    const Vec2 along = rotation_vector(angle) * (width + overhang + map_halo_width) / 2;
    const Vec2 down = left_of(rotation_vector(angle)) * (0.6 * font.size + map_halo_width / 2);
    return {center - along - down, center + along - down, center + along + down,
            center - along + down};
  }
};

/// Measures any bytes as text, cut short with an ellipsis where wider than `most_width`. What is
/// not printable UTF-8 is replaced.
MapText set_text(std::string text, const MapFont& font, double most_width = 400);

using MapMark = std::variant<MapShape, MapDots, MapRaster, MapText>;

struct MapGroup {
  std::string_view name;
  bool clipped = true;  ///< To the frame.
  std::vector<MapMark> marks;
};

struct MapLabel {
  std::string_view kind;  ///< "town", "territory", "district", "water", "street" or "contour".
  MapText text;
};

struct MapDrawing {
  Box2 frame;                    ///< The window, whose top left corner is 0, 0.
  Box2 page;                     ///< With the margins and the legend.
  std::vector<MapGroup> groups;  ///< From the bottom up.
  std::vector<MapLabel> labels;  ///< The names on the map, which are also in a group.
};

/// The page as RGB, with `pixel_ratio` pixels to each of its own.
Image map_image(const MapDrawing& drawing, double pixel_ratio = 1);

/// A one-page PDF, with `pixel_ratio` pixels of 1/96 inch to each of the page's.
std::string map_pdf(const MapDrawing& drawing, double pixel_ratio = 1);

}  // namespace spokecity
