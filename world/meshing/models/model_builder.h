#pragma once

#include <functional>
#include <span>

#include "world/meshing/mesh.h"

namespace spokecity {

/// Gathers the coloured faces of a small rigid model, in the body's axes.
class ModelBuilder {
 public:
  using Section = std::vector<Vec3>;

  /// The colour of the face between a section and the next, from one of its points to the next.
  using Paint = std::function<Color(std::size_t section, std::size_t point)>;

  /// A convex face, counter-clockwise from outside. One with no area is dropped.
  void add_face(Section corners, Color color);

  /// A closed skin over convex sections with equal numbers of points, which may run either way.
  /// Its ends take the colours of the first and last faces.
  void add_loft(const std::vector<Section>& sections, const Paint& paint);
  void add_loft(const std::vector<Section>& sections, Color color);

  /// A body with mirror symmetry. Each section gives its left half from the bottom up, and sections
  /// run from the rear to the front. `paint` gets a face's middle and its place up the section; the
  /// ends are made of level bands.
  void add_hull(const std::vector<Section>& halves,
                const std::function<Color(const Vec3& middle, std::size_t band)>& paint);

  void add_box(const Vec3& center, const Vec3& size, Color color);
  void add_ellipsoid(const Vec3& center, const Vec3& radii, Color color, int sides = 8);

  struct Turning {
    double along;  ///< Metres from the origin along the axis.
    double radius;
    Color color;  ///< From here to the next.
  };

  /// A solid of revolution.
  void add_turned(const Vec3& origin, const Vec3& axis, const std::vector<Turning>& profile,
                  int sides);

  /// A tapering rod with rounded ends.
  void add_limb(const Vec3& from, double from_radius, const Vec3& to, double to_radius,
                Color color);

  /// A tyre and its rim, standing at z = 0 with its outer face at `y`.
  void add_wheel(double x, double y, double radius, double width);

  /// Scales all that has been added about the origin.
  void scale(double factor);

  Box3 bounds() const;

  /// Shades smoothly across all edges but sharp ones.
  Mesh finish(SemanticClass semantic) const;

 private:
  struct Face {
    Section corners;
    Color color;
    Vec3 normal;  ///< As long as twice the area.
  };

  std::vector<Face> faces_;
};

}  // namespace spokecity
