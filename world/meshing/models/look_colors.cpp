#include "world/meshing/models/look_colors.h"

#include <numeric>

#include "world/meshing/models/vehicle_design.h"
#include "world/meshing/models/vehicle_models.h"

namespace spokecity {
namespace {

struct SharedColor {
  double share;
  std::uint32_t hex;
};
using SharedColors = std::initializer_list<SharedColor>;

// clang-format off
constexpr SharedColors car_paints{
    {14, 0xeeeeec}, {7, 0xe2e3e2}, {4, 0xe9e5d9},                                   // White
    {11, 0x141517}, {6, 0x1f2024}, {3, 0x191c26},                                   // Black
    {7, 0xb9bcc0}, {5, 0xa3a7ab}, {3, 0xb3b1a9},                                    // Silver
    {5, 0x7d8186}, {6, 0x585c61}, {5, 0x3c3f44}, {2, 0x66727c},                     // Grey
    {3.5, 0x1c2c4e}, {2.5, 0x2f5486}, {2, 0x486582}, {1, 0x86a3ba},                 // Blue
    {3, 0xa81c20}, {2.5, 0x661820}, {1, 0xc9302a},                                  // Red
    {1.8, 0xa99a7e}, {1.3, 0x4c3a2e}, {1.3, 0x24402f}, {0.6, 0x6b7c5c}, {0.6, 0x1f6068},
    {0.5, 0xb45c2c}, {0.4, 0xcfb23e}};
constexpr SharedColors taxi_paints{{5, 0xd4ad38}, {3, 0xeeeeec}, {1, 0x141517}};
constexpr SharedColors van_paints{
    {45, 0xeeeeec}, {20, 0xe2e3e2}, {10, 0xb9bcc0}, {6, 0x585c61}, {5, 0x1f2024}, {4, 0x1c2c4e},
    {3, 0x2f5486}, {3, 0xa81c20}, {3, 0xcfb23e}, {1, 0x24402f}};
constexpr SharedColors truck_paints{
    {50, 0xe9e9e6}, {13, 0x2f5486}, {11, 0xa81c20}, {9, 0xd0681e}, {6, 0xcfb23e}, {5, 0x2b5c3a},
    {6, 0x7d8186}};
constexpr SharedColors bus_paints{
    {4, 0xe9e9e6}, {3, 0xa62e2e}, {3, 0x24589c}, {2, 0x5c9e3c}, {2, 0xcfae44}, {1, 0x2a7f7a}};
constexpr SharedColors cycle_paints{
    {32, 0x17181a}, {16, 0xe6e6e3}, {14, 0xa3a7ab}, {14, 0xa81c20}, {12, 0x2f5486}, {6, 0x3c3f44},
    {3, 0x3f7a4a}, {3, 0xd0a228}};
constexpr SharedColors garment_dyes{
    {18, 0x1c1c1f}, {11, 0x222c44}, {9, 0x45474c}, {8, 0x8b8d90}, {13, 0xdddbd5}, {6, 0xb3a489},
    {6, 0x4b6382}, {5, 0x9db3ca}, {5, 0x4d5238}, {4, 0x594233}, {4, 0x6c252b}, {4, 0xab2c2a},
    {2, 0xcf9ba2}, {2, 0x2c5f9e}, {1.5, 0xcfab3e}, {1.5, 0x34694f}};
// clang-format on

const SharedColors& look_palette(TargetKind kind, std::uint32_t variant) {
  switch (kind) {
    case TargetKind::bus:
      return bus_paints;
    case TargetKind::pedestrian:
      return garment_dyes;
    case TargetKind::van:
      return van_paints;
    case TargetKind::truck:
      return truck_paints;
    case TargetKind::motorcycle:
    case TargetKind::bicycle:
      return cycle_paints;
    default:
      return variant == taxi_variant ? taxi_paints : car_paints;
  }
}

}  // namespace

std::size_t draw_by_share(std::span<const double> shares, Random& random) {
  double left = random.uniform() * std::accumulate(shares.begin(), shares.end(), 0.0);
  for (std::size_t i = 0; i < shares.size(); ++i) {
    left -= shares[i];
    if (left < 0) return i;
  }
  return 0;
}

Color draw_look_color(TargetKind kind, std::uint32_t variant, Random& random) {
  const SharedColors& palette = look_palette(kind, variant);
  return rgb(std::data(palette)[draw_by_share(shares_of(palette), random)].hex);
}

}  // namespace spokecity
