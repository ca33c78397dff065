#include "sim/render/mirror_cache.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace spokecity {
namespace {

/// From 1 to 255, by the object and the way that its surface faces.
std::uint8_t mirror_face_of(const kernel::Packet& packet, int lane) {
  std::uint32_t bits = packet.label[lane];
  for (const auto& normal : packet.normal)
    bits = bits * 31 + static_cast<std::uint32_t>(normal[lane] * 7.3F + 8.5F);
  return std::max(1U, bits * 0x9e3779b1U >> 24);
}

float from_upper_half(std::uint16_t bits) {
  return std::bit_cast<float>(std::uint32_t{bits} << 16);
}

}  // namespace

MirrorCache::MirrorCache(int width, int height)
    : stride_(width + 2 + kernel::packet_side),
      entries_(static_cast<std::size_t>(stride_) * (height + 2 + kernel::packet_side)) {}

void MirrorCache::record(int left, int top, const kernel::Packet& packet,
                         const kernel::Packet& reflections) {
  constexpr int side = kernel::packet_side;
  for (int lane = 0; lane < kernel::packet_size; ++lane) {
    if (reflections.rays.active[lane] == 0) continue;
    Entry& entry = entries_[index_of(left + lane % side, top + lane / side)];
    entry.face = mirror_face_of(packet, lane);
    entry.gloss = 255 * packet.gloss[lane];
    for (int channel = 0; channel < 3; ++channel) {
      entry.radiance[channel] =
          (std::bit_cast<std::uint32_t>(reflections.radiance[channel][lane]) + 0x8000) >> 16;
    }
  }
}

float MirrorCache::contrast_at(int x, int y) const {
  const Entry* own = &entries_[index_of(x, y)];
  if (own->face == 0) return 0;
  float most = 0;
  for (const int step : {-stride_, -1, 1, stride_}) {
    const float change = from_upper_half(own[step].radiance[1]) - from_upper_half(own->radiance[1]);
    most = std::max(most, own[step].face == own->face ? std::abs(change) : 0);
  }
  return most * own->gloss / 255;
}

void MirrorCache::lend(int x, int y, float across, float down, const kernel::Packet& packet,
                       int lane, kernel::Packet& reflections) const {
  const std::uint8_t face = mirror_face_of(packet, lane);
  const Entry* own = &entries_[index_of(x, y)];
  const int beside = across < 0 ? -1 : 1;
  const int below = down < 0 ? -stride_ : stride_;
  float sum[3]{};
  float weights = 0;
  const auto add = [&](int step, float share) {
    const float weight = own[step].face == face ? share : 0;
    for (int channel = 0; channel < 3; ++channel)
      sum[channel] += weight * from_upper_half(own[step].radiance[channel]);
    weights += weight;
  };
  across = std::abs(across);
  down = std::abs(down);
  add(0, (1 - across) * (1 - down));
  add(beside, across * (1 - down));
  add(below, (1 - across) * down);
  add(beside + below, across * down);
  if (weights == 0) {
    for (const int step : {-beside, -below, below - beside, beside - below}) add(step, 1);
  }
  if (weights == 0) {
    reflections.rays.active[lane] = 0;
    return;
  }
  for (int channel = 0; channel < 3; ++channel)
    reflections.radiance[channel][lane] = sum[channel] * (1 / weights);
}

}  // namespace spokecity
