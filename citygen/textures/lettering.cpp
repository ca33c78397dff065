#include "citygen/textures/lettering.h"

#include <array>

#include "world/base/text_values.h"

namespace spokecity::paint {
namespace {

/// A stroke font. Spaces separate polylines, and each point is two digits: x from 0 to 4, then y
/// (downwards) from 0 to 6.
constexpr std::array<std::string_view, 26> capital_strokes{"062046 1434",
                                                           "06003041423303 3344453606",
                                                           "4130100105163645",
                                                           "00063645413000",
                                                           "40000646 0333",
                                                           "400006 0333",
                                                           "41301001051636454323",
                                                           "0006 4046 0343",
                                                           "2026 1030 1636",
                                                           "4045361605",
                                                           "0006 4004 2246",
                                                           "000646",
                                                           "0600244046",
                                                           "06004640",
                                                           "100105163645413010",
                                                           "06003041423303",
                                                           "100105163645413010 2446",
                                                           "06003041423303 2346",
                                                           "413010010213334445361605",
                                                           "0040 2026",
                                                           "000516364540",
                                                           "002640",
                                                           "0016223640",
                                                           "0046 4006",
                                                           "002340 2326",
                                                           "00400646"};

}  // namespace

void paint_lettering(Canvas& canvas, const Patch& patch, std::string_view text, const Ink& color) {
  const auto count = static_cast<double>(text.size());
  const double advance = std::min(patch.height * 0.95, patch.width / count);
  const Vec2 unit(advance / 6.2, patch.height / 6);
  Vec2 corner(patch.middle() - advance * count / 2 + unit.x(), patch.y);
  for (const char letter : text) {
    const bool known = letter >= 'A' && letter <= 'Z';
    for (const std::string_view line : split(known ? capital_strokes[letter - 'A'] : "", ' ')) {
      const auto point = [&](std::size_t at) -> Vec2 {
        return corner + Vec2(line[at] - '0', line[at + 1] - '0').cwiseProduct(unit);
      };
      for (std::size_t at = 2; at < line.size(); at += 2) {
        canvas.stroke(point(at - 2), point(at), patch.height * 0.16, color);
      }
    }
    corner.x() += advance;
  }
}

}  // namespace spokecity::paint
