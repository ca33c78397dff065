#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <vector>

#include "world/base/color.h"
#include "world/base/image.h"
#include "world/base/random.h"
#include "world/geometry/vectors.h"

namespace spokecity::paint {

/// Red, green and blue in sRGB, then gloss, each from 0 to 255.
using Ink = Eigen::Array4f;

/// `gloss` is from 0 to 1.
inline Ink ink(Color color, double gloss = 0) {
  return {static_cast<float>(color.red), static_cast<float>(color.green),
          static_cast<float>(color.blue), static_cast<float>(255 * gloss)};
}
inline Ink ink(std::uint32_t hex, double gloss = 0) {
  return ink(rgb(hex), gloss);
}

/// The colour times `factor`, with the same gloss.
inline Ink lit(const Ink& color, double factor) {
  const auto f = static_cast<float>(factor);
  return color * Ink(f, f, f, 1);
}

inline Ink blend(const Ink& a, const Ink& b, double t) {
  return a + (b - a) * static_cast<float>(t);
}

/// A rectangle in metres from the picture's top left corner.
struct Patch {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  double right() const { return x + width; }
  double bottom() const { return y + height; }
  double middle() const { return x + width / 2; }

  /// Negative distances grow it.
  Patch inset(double across, double down) const {
    return {x + across, y + down, width - 2 * across, height - 2 * down};
  }
  Patch inset(double all) const { return inset(all, all); }

  /// Strips just inside an edge, and just outside.
  Patch top_strip(double size) const { return {x, y, width, size}; }
  Patch bottom_strip(double size) const { return {x, bottom() - size, width, size}; }
  Patch left_strip(double size) const { return {x, y, size, height}; }
  Patch right_strip(double size) const { return {right() - size, y, size, height}; }
  Patch above(double size) const { return {x, y - size, width, size}; }
  Patch below(double size) const { return {x, bottom(), width, size}; }

  /// One of `columns` by `rows` equal cells.
  Patch cell(int column, int columns, int row = 0, int rows = 1) const {
    return {x + width * column / columns, y + height * row / rows, width / columns, height / rows};
  }
};

/// A picture that is drawn on in metres, with smooth edges. What leaves one side comes back on the
/// other, so whatever is drawn tiles without a seam.
class Canvas {
 public:
  /// `columns` and `rows` are powers of two.
  Canvas(double width, double height, int columns, int rows, const Random& random);

  Patch whole() const { return {0, 0, width_, height_}; }
  Random& random() { return random_; }

  void clear(const Ink& color);
  void fill(const Patch& patch, const Ink& color, double opacity = 1);
  void fill_down(const Patch& patch, const Ink& top, const Ink& bottom);

  /// Multiplies the colours by a factor: one for all, or one that runs down or across the patch.
  void shade(const Patch& patch, double factor) { shade_down(patch, factor, factor); }
  void shade_down(const Patch& patch, double top, double bottom);
  void shade_across(const Patch& patch, double left, double right);

  /// The ellipse in the patch. Its edge fades over the share `softness` of its radius.
  void blot(const Patch& patch, const Ink& color, double opacity = 1, double softness = 0);
  void stroke(const Vec2& from, const Vec2& to, double width, const Ink& color, double opacity = 1);

  /// Brightens and darkens by up to `strength`, in clouds whose largest are `across` by `down`.
  void mottle(double across, double down, double strength, int octaves = 3);

  /// Lays a colour in clouds of about `size` over roughly the share `cover` of the picture.
  void stain(const Ink& color, double size, double cover, double opacity);

  /// Brightens and darkens each pixel by up to `strength`.
  void grain(double strength);

  Image image() const;

 private:
  /// Calls `visit(pixel, x, y, cover)` for each pixel that the patch touches, with its centre in
  /// metres and the share of it that the patch covers.
  template <typename Visit>
  void for_each_pixel(const Patch& patch, Visit visit);

  /// A value for each pixel, mostly within [-1, 1].
  std::vector<float> clouds(double across, double down, int octaves);

  double width_;
  double height_;
  int columns_;
  int rows_;
  double across_;  ///< Pixels a metre.
  double down_;
  Random random_;
  std::vector<Ink> pixels_;
};

}  // namespace spokecity::paint
