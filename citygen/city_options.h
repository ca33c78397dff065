#pragma once

#include <cstdint>
#include <optional>

#include "citygen/skyline.h"
#include "world/base/input_error.h"

namespace spokecity {

enum class CityLayout { spoke, tensor, voronoi };
inline constexpr Names<3> city_layout_names{"spoke", "tensor", "voronoi"};

enum class CityStyle { varied, classic };
inline constexpr Names<2> city_style_names{"varied", "classic"};

enum class FieldKind { grid, radial, contour };
inline constexpr Names<3> field_kind_names{"grid", "radial", "contour"};

/// One of the fields that the tensor layout blends.
struct BasisField {
  FieldKind kind = FieldKind::grid;
  Vec2 center{0, 0};
  double radius = 1;    ///< Where its weight has fallen to 1/e.
  double rotation = 0;  ///< Of a grid.
};

enum class WaterChoice { both, coast, river, none };
inline constexpr Names<4> water_choice_names{"both", "coast", "river", "none"};

struct CityOptions {
  std::uint64_t seed = 1;
  Vec2 size{2000, 2000};
  Vec2 center{0, 0};
  CityLayout layout = CityLayout::spoke;
  CityStyle style = CityStyle::varied;
  double block_size = 80;  ///< From pavement to pavement.
  double max_height = 150;
  HeightFunction height_function = HeightFunction::gaussian;
  std::optional<double> height_decay;  ///< Call's value for the function if not given.

  int rings = 1;                     ///< Spoke layout, varied style.
  std::vector<BasisField> fields;    ///< Tensor layout; seeded ones if there are none.
  std::optional<WaterChoice> water;  ///< Tensor layout.
  std::optional<double> waterline;   ///< Voronoi layout.
  bool walls = false;                ///< Voronoi layout.
  bool castle_at_any_size = false;   ///< Voronoi layout.

  /// Real ground is reshaped for water only if that is asked for, and a Voronoi district's
  /// elevation is then the ground's alone, without a seeded fall to a shore.
  bool real_ground = false;

  WaterChoice water_used() const {
    return water.value_or(real_ground ? WaterChoice::none : WaterChoice::both);
  }
  double waterline_used() const { return waterline.value_or(real_ground ? 0 : 0.2); }

  Box2 bounds() const { return {center - size / 2, center + size / 2}; }
  Skyline skyline() const;

  /// From one minor street's centre line to the next.
  double street_pitch() const;
};

inline constexpr Range city_side_range{200, 25'000, "m"};
inline constexpr Range block_size_range{20, 500, "m"};
inline constexpr Range max_height_range{8, 1000, "m"};
inline constexpr Range height_decay_range{0.01, 1000};
inline constexpr Range waterline_range{0, 0.6};

/// Throws InputError, naming the option, the value and the bound.
void check_city_options(const CityOptions& options);

}  // namespace spokecity
