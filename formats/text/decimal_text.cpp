#include "formats/text/decimal_text.h"

#include <array>
#include <cmath>
#include <cstdint>

#include "world/base/input_error.h"

namespace spokecity {

void append_decimals(std::string& text, std::initializer_list<double> values, int decimals,
                     char separator) {
  constexpr std::array scales{1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  for (const double& value : values) {
    if (&value != values.begin()) text += separator;
    const double scaled = std::rint(value * scales.at(decimals));
    require_argument(std::abs(scaled) < 1e18, "a number is too large to write, or is not finite");
    auto digits = static_cast<std::uint64_t>(std::abs(scaled));
    int places = decimals;
    for (; places > 0 && digits % 10 == 0; --places) digits /= 10;

    std::array<char, 24> buffer;
    char* const end = buffer.data() + buffer.size();
    char* first = end;
    for (int written = 0; digits > 0 || written <= places; ++written, digits /= 10) {
      if (written == places && places > 0) *--first = '.';
      *--first = static_cast<char>('0' + digits % 10);
    }
    if (scaled < 0) *--first = '-';
    text.append(first, end - first);
  }
}

std::string decimal_text(std::initializer_list<double> values, int decimals, char separator) {
  std::string text;
  append_decimals(text, values, decimals, separator);
  return text;
}

std::string point_text(const Vec3& point) {
  return decimal_text({point.x(), point.y(), point.z()}, 4);
}

}  // namespace spokecity
