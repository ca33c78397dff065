#include "citygen/textures/canvas.h"

#include <bit>
#include <cassert>

#include "world/geometry/polyline.h"

namespace spokecity::paint {
namespace {

/// Where a pixel lies between two neighbouring points of a lattice that wraps round.
struct LatticeSpan {
  int before = 0;
  int after = 0;
  float weight = 0;
};

std::vector<LatticeSpan> lattice_spans(int pixels, int points, double shift) {
  std::vector<LatticeSpan> spans(pixels);
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const double place = static_cast<double>(pixel) * points / pixels + shift;
    const int whole = static_cast<int>(place);
    const auto t = static_cast<float>(place - whole);
    spans[pixel] = {whole % points, (whole + 1) % points, t * t * (3 - 2 * t)};
  }
  return spans;
}

}  // namespace

Canvas::Canvas(double width, double height, int columns, int rows, const Random& random)
    : width_(width),
      height_(height),
      columns_(columns),
      rows_(rows),
      across_(columns / width),
      down_(rows / height),
      random_(random),
      pixels_(static_cast<std::size_t>(columns) * rows, Ink::Zero()) {
  assert(std::has_single_bit(pixels_.size()));
}

template <typename Visit>
void Canvas::for_each_pixel(const Patch& patch, Visit visit) {
  const double left = patch.x * across_;
  const double right = patch.right() * across_;
  const double top = patch.y * down_;
  const double bottom = patch.bottom() * down_;
  if (right <= left || bottom <= top) return;
  const int first = static_cast<int>(std::floor(left));
  const int last = static_cast<int>(std::ceil(right)) - 1;
  const double first_cover = std::min(first + 1.0, right) - left;
  const double last_cover = right - last;
  const double step = 1 / across_;
  for (int row = static_cast<int>(std::floor(top)); row < bottom; ++row) {
    const double cover = std::min(row + 1.0, bottom) - std::max<double>(row, top);
    const double y = (row + 0.5) / down_;
    Ink* line = &pixels_[static_cast<std::size_t>(row & (rows_ - 1)) * columns_];
    const auto at = [&](int column, double share) {
      visit(line[column & (columns_ - 1)], (column + 0.5) * step, y, share);
    };
    at(first, cover * first_cover);
    for (int column = first + 1; column < last; ++column) at(column, cover);
    if (last > first) at(last, cover * last_cover);
  }
}

void Canvas::clear(const Ink& color) {
  std::ranges::fill(pixels_, color);
}

void Canvas::fill(const Patch& patch, const Ink& color, double opacity) {
  for_each_pixel(patch, [color, opacity](Ink& pixel, double, double, double cover) {
    pixel = blend(pixel, color, cover * opacity);
  });
}

void Canvas::fill_down(const Patch& patch, const Ink& top, const Ink& bottom) {
  const double rate = 1 / patch.height;
  for_each_pixel(patch, [=](Ink& pixel, double, double y, double cover) {
    pixel = blend(pixel, blend(top, bottom, std::clamp((y - patch.y) * rate, 0.0, 1.0)), cover);
  });
}

void Canvas::shade_down(const Patch& patch, double top, double bottom) {
  const double rate = 1 / patch.height;
  for_each_pixel(patch, [=](Ink& pixel, double, double y, double cover) {
    const double factor = top + (bottom - top) * std::clamp((y - patch.y) * rate, 0.0, 1.0);
    pixel = lit(pixel, 1 + (factor - 1) * cover);
  });
}

void Canvas::shade_across(const Patch& patch, double left, double right) {
  const double rate = 1 / patch.width;
  for_each_pixel(patch, [=](Ink& pixel, double x, double, double cover) {
    const double factor = left + (right - left) * std::clamp((x - patch.x) * rate, 0.0, 1.0);
    pixel = lit(pixel, 1 + (factor - 1) * cover);
  });
}

void Canvas::blot(const Patch& patch, const Ink& color, double opacity, double softness) {
  const Vec2 radii(patch.width / 2, patch.height / 2);
  const Vec2 center = Vec2(patch.x, patch.y) + radii;
  const double fade = std::max(softness, 1 / std::min(radii.x() * across_, radii.y() * down_));
  for_each_pixel(patch, [&](Ink& pixel, double x, double y, double) {
    const double reach = (Vec2(x, y) - center).cwiseQuotient(radii).norm();
    pixel = blend(pixel, color, opacity * std::clamp((1 - reach) / fade, 0.0, 1.0));
  });
}

void Canvas::stroke(const Vec2& from, const Vec2& to, double width, const Ink& color,
                    double opacity) {
  const double pixel_size = 2 / (across_ + down_);
  const Vec2 least = from.cwiseMin(to);
  const Vec2 size = from.cwiseMax(to) - least;
  const Patch box = Patch{least.x(), least.y(), size.x(), size.y()}.inset(-width / 2 - pixel_size);
  for_each_pixel(box, [&](Ink& pixel, double x, double y, double) {
    const double inside = width / 2 - distance_to_segment({x, y}, from, to);
    pixel = blend(pixel, color, opacity * std::clamp(inside / pixel_size + 0.5, 0.0, 1.0));
  });
}

// Value noise, which can be blended a row at a time; gradient noise at every pixel would take most
// of the time that painting does.
std::vector<float> Canvas::clouds(double across, double down, int octaves) {
  std::vector<float> field(pixels_.size());
  float strength = 0.75F;
  for (int octave = 0; octave < octaves; ++octave, across /= 2.3, down /= 2.3, strength *= 0.65F) {
    const int nx = std::clamp<int>(std::lround(width_ / across), 1, columns_ / 2);
    const int ny = std::clamp<int>(std::lround(height_ / down), 1, rows_ / 2);
    const auto column_spans = lattice_spans(columns_, nx, random_.uniform());
    const auto row_spans = lattice_spans(rows_, ny, random_.uniform());
    Eigen::ArrayXXf lattice(nx, ny);
    for (float& value : lattice.reshaped()) value = static_cast<float>(random_.uniform(-1, 1));
    lattice = (lattice - lattice.mean()) * strength;
    Eigen::ArrayXXf lines(columns_, ny);
    for (int line = 0; line < ny; ++line) {
      for (int column = 0; column < columns_; ++column) {
        const LatticeSpan& span = column_spans[column];
        const float before = lattice(span.before, line);
        lines(column, line) = before + (lattice(span.after, line) - before) * span.weight;
      }
    }
    Eigen::Map<Eigen::ArrayXXf> sum(field.data(), columns_, rows_);
    for (int row = 0; row < rows_; ++row) {
      const LatticeSpan& span = row_spans[row];
      sum.col(row) +=
          lines.col(span.before) * (1 - span.weight) + lines.col(span.after) * span.weight;
    }
  }
  return field;
}

void Canvas::mottle(double across, double down, double strength, int octaves) {
  const std::vector<float> field = clouds(across, down, octaves);
  const Ink step = Ink(1, 1, 1, 0) * static_cast<float>(strength);
  for (std::size_t i = 0; i < pixels_.size(); ++i) pixels_[i] *= 1 + step * field[i];
}

void Canvas::stain(const Ink& color, double size, double cover, double opacity) {
  const std::vector<float> field = clouds(size, size, 5);
  const auto threshold = static_cast<float>(0.5 - 1.4 * cover);
  for (std::size_t i = 0; i < pixels_.size(); ++i) {
    const float share = std::min(std::max((field[i] - threshold) * 2.2F, 0.0F), 1.0F);
    pixels_[i] = blend(pixels_[i], color, share * opacity);
  }
}

void Canvas::grain(double strength) {
  const Ink step = Ink(1, 1, 1, 0) * static_cast<float>(strength / 127.5);
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < pixels_.size(); ++i, bits >>= 8) {
    if (i % 8 == 0) bits = random_.next();
    pixels_[i] *= 1 + step * (static_cast<float>(bits & 255) - 127.5F);
  }
}

Image Canvas::image() const {
  Image image(columns_, rows_, 4);
  const float* values = pixels_.front().data();
  std::transform(values, values + image.bytes.size(), image.bytes.data(), [](float value) {
    const float raised = value + 0.5F;
    return std::clamp(static_cast<int>(raised), 0, 255);
  });
  return image;
}

}  // namespace spokecity::paint
