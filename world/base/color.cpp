#include "world/base/color.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::uint8_t channel(double value) {
  return std::lround(std::clamp(value, 0.0, 255.0));
}

}  // namespace

Color mixed(Color a, Color b, double t) {
  t = std::clamp(t, 0.0, 1.0);
  const auto between = [t](double from, double to) { return channel(from + (to - from) * t); };
  return {between(a.red, b.red), between(a.green, b.green), between(a.blue, b.blue)};
}

Color shaded(Color color, double factor) {
  return {channel(color.red * factor), channel(color.green * factor), channel(color.blue * factor)};
}

double linear_from_srgb(double value) {
  return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

double srgb_from_linear(double value) {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
}

std::optional<Color> parse_color(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('#')) text.remove_prefix(1);
  if (text.size() != 6) return std::nullopt;
  std::uint32_t hex = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(&text.front(), end, hex, 16).ptr != end) return std::nullopt;
  return rgb(hex);
}

std::string color_text(Color color) {
  return fmt::format("{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

}  // namespace spokecity
