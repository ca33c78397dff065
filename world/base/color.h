#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace spokecity {

/// sRGB.
struct Color {
  std::uint8_t red = 255;
  std::uint8_t green = 255;
  std::uint8_t blue = 255;

  bool operator==(const Color&) const = default;
};

/// From 0xRRGGBB.
constexpr Color rgb(std::uint32_t hex) {
  return {static_cast<std::uint8_t>(hex >> 16), static_cast<std::uint8_t>(hex >> 8),
          static_cast<std::uint8_t>(hex)};
}

/// `a` at 0 and `b` at 1; `t` is clamped to that range.
Color mixed(Color a, Color b, double t);

/// Each channel times `factor`, clamped.
Color shaded(Color color, double factor);

/// One channel, from 0 to 1 both ways.
double linear_from_srgb(double value);
double srgb_from_linear(double value);

/// Six hexadecimal digits, with or without a leading '#'; or nothing.
std::optional<Color> parse_color(std::string_view text);

/// Six hexadecimal digits.
std::string color_text(Color color);

}  // namespace spokecity
