#pragma once

#include <functional>
#include <optional>
#include <span>

#include "world/meshing/mesh.h"

namespace spokecity {

/// A face's colour and finish.
struct Coat {
  constexpr Coat(Color color = {}, Finish finish = Finish::matt) : color(color), finish(finish) {}

  Color color;
  Finish finish;
};

/// Gathers the coloured faces of a small rigid model, in the body's axes.
class ModelBuilder {
 public:
  using Section = std::vector<Vec3>;

  /// The colour of the face between a section and the next, from one of its points to the next.
  using Paint = std::function<Coat(std::size_t section, std::size_t point)>;

  /// A convex face, counter-clockwise from outside. One with no area is dropped.
  void add_face(Section corners, Coat coat);

  /// That face, and its mirror image in y = 0.
  void add_face_pair(Section corners, Coat coat);

  /// A closed skin over convex sections with equal numbers of points, which may run either way.
  /// Its ends take the colours of the first and last faces.
  void add_loft(const std::vector<Section>& sections, const Paint& paint);
  void add_loft(const std::vector<Section>& sections, Coat coat);

  /// A body with mirror symmetry. Each section gives its left half from the bottom up, and sections
  /// run from the rear to the front. `paint` gets a face's middle and its place up the section; the
  /// ends are made of level bands.
  void add_hull(const std::vector<Section>& halves,
                const std::function<Coat(const Vec3& middle, std::size_t band)>& paint);

  void add_box(const Vec3& center, const Vec3& size, Coat coat);
  void add_ellipsoid(const Vec3& center, const Vec3& radii, Coat coat, int sides = 8);

  struct Turning {
    double along;  ///< Metres from the origin along the axis.
    double radius;
    Coat coat;  ///< From here to the next.
  };

  /// A solid of revolution.
  void add_turned(const Vec3& origin, const Vec3& axis, const std::vector<Turning>& profile,
                  int sides);

  /// A prism with open ends.
  void add_tube(const Vec3& from, const Vec3& to, double radius, Coat coat, int sides);

  /// A tapering rod with rounded ends.
  void add_limb(const Vec3& from, double from_radius, const Vec3& to, double to_radius, Coat coat);

  /// A tyre and its rim, standing at z = 0 with its outer face at `y`.
  void add_wheel(double x, double y, double radius, double width);

  /// Another model's faces, moved. The transform does not mirror.
  void add_model(const ModelBuilder& other, const Eigen::Affine3d& transform);

  /// Scales all that has been added about the origin.
  void scale(double factor);

  Box3 bounds() const;

  /// Shades smoothly across all edges but sharp ones.
  Mesh finish(SemanticClass semantic) const;

 private:
  struct Face {
    Section corners;
    Color color;
    Finish finish;
    Vec3 normal;  ///< As long as twice the area.
  };

  std::vector<Face> faces_;
};

}  // namespace spokecity
