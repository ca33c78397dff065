#pragma once

#include <map>

#include "world/meshing/instance.h"
#include "world/meshing/models/model_builder.h"

namespace spokecity {

struct PropCoat {
  Color color;
  Finish finish = Finish::matt;
};

/// In the prop's own colour, times `shade`.
inline PropCoat dyed_coat(double shade = 1) {
  return {shaded(Color{}, shade), Finish::dyed};
}
inline constexpr PropCoat painted_coat{Color{}, Finish::paint};
inline constexpr PropCoat galvanised_coat{rgb(0x8f9497)};
inline constexpr PropCoat concrete_coat{rgb(0xa19e96)};
inline constexpr PropCoat black_coat{rgb(0x1c1d1f)};
inline constexpr PropCoat white_coat{rgb(0xe6e6e2)};

/// What a model's function says besides its faces. It says the same at every level.
struct PropTraits {
  /// `ModelLevel::error` of the second level, and of the third if there is one.
  std::vector<double> errors{0.05};
  std::vector<Lamp> lamps;
  std::vector<Vec3> wire_anchors;
  std::optional<Color> color;  ///< The variant's, in place of the model's.
};

/// Gathers one level of detail of a prop's model, in parts. Each part becomes a solid that is
/// fitted round its faces at all levels, so nothing can be drawn outside the solids.
class PropBuilder {
 public:
  /// A panel of a run goes from x = 0 to `length`.
  explicit PropBuilder(int level, double length = 0) : level_(level), length_(length) {}

  int level() const { return level_; }
  bool fine() const { return level_ == 0; }
  double length() const { return length_; }

  /// What follows belongs to this part. Parts count from 0, from the ground up.
  void part(int number) { part_ = number; }

  /// The faces of the current part, which take the finish from here on.
  ModelBuilder& faces(Finish finish);

  void box(const Vec3& low, const Vec3& high, const PropCoat& coat);

  /// Round at the first level, and three-sided or four-sided after it.
  void tube(const Vec3& from, double from_radius, const Vec3& to, double to_radius,
            const PropCoat& coat);
  void tube(const Vec3& from, const Vec3& to, double radius, const PropCoat& coat) {
    tube(from, radius, to, radius, coat);
  }

  /// An upright tube whose foot is sunk, so that it meets sloping ground.
  void post(const Vec2& place, double height, double radius, const PropCoat& coat) {
    tube(at_height(place, -0.3), at_height(place, height), radius, coat);
  }

  /// A member of a lattice: always three-sided.
  void strut(const Vec3& from, const Vec3& to, double radius, const PropCoat& coat);

  /// A convex face that is seen from both sides.
  void sheet(ModelBuilder::Section corners, const PropCoat& coat);

  /// A regular polygon that faces +x, with a corner `turn` from the top.
  void disc(const Vec3& center, double radius, int sides, const PropCoat& coat, double turn = 0);

  /// One mesh for each part, by number.
  std::map<int, Mesh> finish() const;

  PropTraits traits;

 private:
  int level_;
  double length_;
  int part_ = 0;
  std::map<int, std::map<Finish, ModelBuilder>> parts_;
};

/// Adds one mesh's triangles to another.
void append_prop_mesh(Mesh& whole, const Mesh& part);

}  // namespace spokecity
