#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>

namespace spokecity {

/// A quick 64-bit hash, to notice that an input has changed. It is no defence against forgery.
class Digest {
 public:
  /// The bytes of a string, an array or a vector whose elements have no padding.
  template <typename Values>
  void add(const Values& values) {
    const auto bytes = std::as_bytes(std::span(values));
    std::size_t at = 0;
    std::uint64_t word = 0;
    for (; at + sizeof word <= bytes.size(); at += sizeof word) {
      std::memcpy(&word, &bytes[at], sizeof word);
      mix(word);
    }
    for (const std::byte rest : bytes.subspan(at)) mix(static_cast<std::uint64_t>(rest));
    mix(bytes.size());
  }

  std::uint64_t value() const { return state_; }

 private:
  void mix(std::uint64_t word) { state_ = std::rotl((state_ ^ word) * 0x9e3779b97f4a7c15, 29); }

  std::uint64_t state_ = 1;
};

}  // namespace spokecity
