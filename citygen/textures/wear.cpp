#include "citygen/textures/wear.h"

#include "world/base/noise.h"

namespace spokecity::paint {

Vec2 point_within(Canvas& canvas, const Patch& patch) {
  const double x = canvas.random().uniform(patch.x, patch.right());
  return {x, canvas.random().uniform(patch.y, patch.bottom())};
}

void draw_crack(Canvas& canvas, Vec2 from, double course, double length, double width,
                const Ink& color, double opacity) {
  constexpr double step = 0.22;
  Random& random = canvas.random();
  double veer = 0;
  for (int left = static_cast<int>(length / step); left > 0; --left) {
    veer = 0.6 * veer + random.uniform(-0.6, 0.6);
    const Vec2 to = from + step * rotation_vector(course + veer);
    canvas.stroke(from, to, width, color, opacity * random.uniform(0.6, 1));
    from = to;
  }
}

void spatter(Canvas& canvas, const Patch& patch, int count, double size, const Ink& color,
             double opacity) {
  Random& random = canvas.random();
  for (int spot = 0; spot < count; ++spot) {
    const Vec2 center = point_within(canvas, patch);
    const double across = size * random.uniform(0.15, 0.5);
    const double down = across * random.uniform(0.7, 1.4);
    canvas.blot(Patch{center.x(), center.y(), 0, 0}.inset(-across, -down), color,
                opacity * random.uniform(0.3, 1), 0.8);
  }
}

void draw_manhole(Canvas& canvas, const Vec2& center) {
  const Patch middle{center.x(), center.y(), 0, 0};
  canvas.blot(middle.inset(-0.75), ink(0x5c5a58), 0.3, 0.6);
  canvas.blot(middle.inset(-0.46), ink(0x9a968e), 0.7);
  canvas.blot(middle.inset(-0.36), ink(0x3e3a36));
  canvas.blot(middle.inset(-0.3), ink(0x625a52));
}

void draw_worn_paint(Canvas& canvas, const Patch& patch, double wear) {
  const std::uint64_t seed = canvas.random().next();
  const int columns = static_cast<int>(patch.width / 0.17) + 1;
  const int rows = static_cast<int>(patch.height / 0.17) + 1;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const Patch cell = patch.cell(column, columns, row, rows);
      const double thin = 0.35 + 0.9 * gradient_noise(seed, cell.x / 0.9, cell.y / 2.3) +
                          canvas.random().uniform(-0.2, 0.3);
      // Cells overlap a little, or their smooth edges would show as a grid.
      canvas.fill(cell.inset(column > 0 ? -0.01 : 0, -0.012), ink(0xf6f4ec),
                  std::clamp(0.97 - wear * thin, 0.1, 0.97));
    }
  }
}

void relay_patches(Canvas& canvas, int count, double size, double strength) {
  Random& random = canvas.random();
  for (int patch = 0; patch < count; ++patch) {
    const Vec2 corner = point_within(canvas, canvas.whole());
    const double width = size * random.uniform(0.15, 1);
    const double height = size * random.uniform(0.15, 1);
    canvas.shade({corner.x(), corner.y(), width, height}, 1 + strength * random.uniform(-1, 0.8));
  }
}

}  // namespace spokecity::paint
