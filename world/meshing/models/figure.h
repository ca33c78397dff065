#pragma once

#include "world/meshing/models/vehicle_design.h"

// A person in pieces that can be posed. Measures are for one 1.75 m tall who stands upright.
namespace spokecity {

inline constexpr double figure_hip = 0.92;
inline constexpr double figure_shoulder = 1.395;
inline constexpr double figure_ankle = 0.08;
inline constexpr double figure_bone = 0.4215;  ///< The length of a thigh, and of a shin.

/// The ends of the sole, along x from the ankle.
inline constexpr double figure_heel = -0.055;
inline constexpr double figure_toe = 0.155;

struct Figure {
  double scale = 1;  ///< Its height over 1.75 m. The functions below do not apply it.
  double build = 1;  ///< Multiplies its girth.
  Color top;
  Color skin;
  Color hair;  ///< Or a hat.
  Color trousers;
  Color shoes;
  std::optional<Color> bag;
  bool long_hair = false;
  bool bare_arms = false;
  bool bare_shins = false;
  bool long_coat = false;

  /// From its middle to a shoulder joint.
  double half_span() const { return std::min(0.2 * build, 0.235 / scale); }
};

/// Variants count from 1.
Figure figure_of(std::uint32_t variant, Color top);

/// From the hips up, without arms.
void add_figure_trunk(ModelBuilder& model, const Figure& figure, Fineness fineness);

/// Through the shoulder, the elbow and the wrist.
void add_figure_arm(ModelBuilder& model, const Figure& figure, const std::array<Vec3, 3>& joints,
                    Fineness fineness);

void add_figure_thigh(ModelBuilder& model, const Figure& figure, const Vec3& hip, const Vec3& knee,
                      Fineness fineness);

/// With a level foot.
void add_figure_shin(ModelBuilder& model, const Figure& figure, const Vec3& knee, const Vec3& ankle,
                     Fineness fineness);

}  // namespace spokecity
