#pragma once

#include <bit>
#include <string>
#include <string_view>

// Plain values as their bytes in memory, which is how the binary formats want them.
namespace spokecity {

static_assert(std::endian::native == std::endian::little);

template <typename Plain>
void append_bytes(std::string& bytes, const Plain& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Removes it from the front.
template <typename Plain>
Plain take_bytes(std::string_view& bytes) {
  Plain value{};
  bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

}  // namespace spokecity
