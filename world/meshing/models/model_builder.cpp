#include "world/meshing/models/model_builder.h"

#include <algorithm>

namespace spokecity {
namespace {

Vec3 area_normal_of(const ModelBuilder::Section& corners) {
  Vec3 normal(0, 0, 0);
  for (std::size_t i = 2; i < corners.size(); ++i) {
    normal += (corners[i - 1] - corners[0]).cross(corners[i] - corners[0]);
  }
  return normal;
}

Vec3 middle_of_section(const ModelBuilder::Section& corners) {
  Vec3 sum(0, 0, 0);
  for (const Vec3& corner : corners) sum += corner;
  return sum / static_cast<double>(corners.size());
}

Vec3 mirrored_across(const Vec3& point) {
  return {point.x(), -point.y(), point.z()};
}

}  // namespace

void ModelBuilder::add_face(Section corners, Coat coat) {
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.front() == corners.back()) corners.pop_back();
  const Vec3 normal = area_normal_of(corners);
  if (normal.norm() <= 1e-9) return;
  faces_.push_back({std::move(corners), coat.color, coat.finish, normal});
}

void ModelBuilder::add_face_pair(Section corners, Coat coat) {
  add_face(corners, coat);
  std::reverse(corners.begin() + 1, corners.end());
  std::ranges::transform(corners, corners.begin(), mirrored_across);
  add_face(std::move(corners), coat);
}

void ModelBuilder::add_loft(const std::vector<Section>& sections, const Paint& paint) {
  const Vec3 axis = middle_of_section(sections.back()) - middle_of_section(sections.front());
  const bool backwards = area_normal_of(sections[sections.size() / 2]).dot(axis) < 0;
  const auto add = [&](Section corners, Coat coat) {
    if (backwards) std::ranges::reverse(corners);
    add_face(std::move(corners), coat);
  };
  for (std::size_t i = 0; i + 1 < sections.size(); ++i) {
    const Section& here = sections[i];
    const Section& next = sections[i + 1];
    for (std::size_t j = 0; j < here.size(); ++j) {
      const std::size_t k = (j + 1) % here.size();
      add({here[j], here[k], next[k], next[j]}, paint(i, j));
    }
  }
  add({sections.front().rbegin(), sections.front().rend()}, paint(0, 0));
  add(sections.back(), paint(sections.size() - 2, 0));
}

void ModelBuilder::add_loft(const std::vector<Section>& sections, Coat coat) {
  add_loft(sections, [coat](std::size_t, std::size_t) { return coat; });
}

void ModelBuilder::add_hull(const std::vector<Section>& halves,
                            const std::function<Coat(const Vec3&, std::size_t)>& paint) {
  const auto add = [&](Section corners, std::size_t band) {
    const Coat coat = paint(middle_of_section(corners), band);
    add_face(std::move(corners), coat);
  };
  const auto right = mirrored_across;
  const Section& rear = halves.front();
  const Section& front = halves.back();
  for (std::size_t j = 0; j + 1 < rear.size(); ++j) {
    for (std::size_t i = 0; i + 1 < halves.size(); ++i) {
      const Section& here = halves[i];
      const Section& next = halves[i + 1];
      add({here[j], here[j + 1], next[j + 1], next[j]}, j);
      add({right(here[j]), right(next[j]), right(next[j + 1]), right(here[j + 1])}, j);
    }
    add({rear[j], right(rear[j]), right(rear[j + 1]), rear[j + 1]}, j);
    add({front[j], front[j + 1], right(front[j + 1]), right(front[j])}, j);
  }
}

void ModelBuilder::add_box(const Vec3& center, const Vec3& size, Coat coat) {
  std::vector<Section> ends(2);
  for (const Vec2& corner : corners_of(Rectangle{plan_of(center), size.x(), size.y()})) {
    ends[0].push_back(at_height(corner, center.z() - size.z() / 2));
    ends[1].push_back(at_height(corner, center.z() + size.z() / 2));
  }
  add_loft(ends, coat);
}

void ModelBuilder::add_ellipsoid(const Vec3& center, const Vec3& radii, Coat coat, int sides) {
  const int bands = std::max(sides / 2, 4);
  std::vector<Section> rings(bands + 1);
  for (int band = 0; band <= bands; ++band) {
    const double across = band == bands ? 0 : std::sin(pi * band / bands);
    for (int side = 0; side < sides; ++side) {
      const Vec2 out = across * rotation_vector(2 * pi * side / sides);
      const Vec3 unit = at_height(out, -std::cos(pi * band / bands));
      rings[band].emplace_back(center + unit.cwiseProduct(radii));
    }
  }
  add_loft(rings, coat);
}

void ModelBuilder::add_turned(const Vec3& origin, const Vec3& axis,
                              const std::vector<Turning>& profile, int sides) {
  const Vec3 along = axis.normalized();
  const Vec3 u = along.unitOrthogonal();
  const Vec3 v = along.cross(u);
  std::vector<Section> rings(profile.size());
  for (std::size_t i = 0; i < profile.size(); ++i) {
    for (int side = 0; side < sides; ++side) {
      const Vec2 out = profile[i].radius * rotation_vector(2 * pi * side / sides);
      rings[i].emplace_back(origin + along * profile[i].along + u * out.x() + v * out.y());
    }
  }
  add_loft(rings, [&](std::size_t ring, std::size_t) { return profile[ring].coat; });
}

void ModelBuilder::add_tube(const Vec3& from, const Vec3& to, double radius, Coat coat, int sides) {
  const Vec3 along = (to - from).normalized();
  const Vec3 u = radius * along.unitOrthogonal();
  const Vec3 v = along.cross(u);
  const auto out = [&](int side) -> Vec3 {
    const Vec2 turned = rotation_vector(2 * pi * (side % sides) / sides);
    return u * turned.x() + v * turned.y();
  };
  for (int side = 0; side < sides; ++side) {
    add_face({from + out(side), from + out(side + 1), to + out(side + 1), to + out(side)}, coat);
  }
}

void ModelBuilder::add_limb(const Vec3& from, double from_radius, const Vec3& to, double to_radius,
                            Coat coat) {
  const double length = (to - from).norm();
  add_turned(from, to - from,
             {{-0.7 * from_radius, 0.55 * from_radius, coat},
              {0, from_radius, coat},
              {length, to_radius, coat},
              {length + 0.7 * to_radius, 0.55 * to_radius, coat}},
             7);
}

void ModelBuilder::add_wheel(double x, double y, double radius, double width) {
  constexpr Coat tyre{rgb(0x202022), Finish::matt};
  constexpr Coat rim{rgb(0xc4c7cb), Finish::metal};
  constexpr int sides = 16;
  const Vec3 outward(0, std::copysign(1.0, y), 0);
  const Vec3 hub(x, y, radius);
  add_turned(hub, outward,
             {{-width, radius, tyre},
              {-0.03, radius, tyre},
              {0, radius * 0.88, tyre},
              {0, radius * 0.64, rim},
              {-0.008, radius * 0.56, rim}},
             sides);
  // The dark gaps between five spokes.
  for (int gap = 0; gap < 5; ++gap) {
    const auto corner = [&](double turn, double share) {
      const Vec2 out = share * radius * rotation_vector(-outward.y() * 2 * pi * (gap + turn) / 5);
      return Vec3(hub + Vec3(out.x(), 0, out.y()));
    };
    add_face({corner(0, 0.2), corner(-0.28, 0.53), corner(0.28, 0.53)},
             {rgb(0x333538), Finish::matt});
  }
}

void ModelBuilder::add_model(const ModelBuilder& other, const Eigen::Affine3d& transform) {
  for (const Face& face : other.faces_) {
    Section corners = face.corners;
    for (Vec3& corner : corners) corner = transform * corner;
    add_face(std::move(corners), {face.color, face.finish});
  }
}

void ModelBuilder::scale(double factor) {
  for (Face& face : faces_) {
    for (Vec3& corner : face.corners) corner *= factor;
  }
}

Box3 ModelBuilder::bounds() const {
  Box3 box;
  for (const Face& face : faces_) {
    for (const Vec3& corner : face.corners) box.extend(corner);
  }
  return box;
}

Mesh ModelBuilder::finish(SemanticClass semantic) const {
  struct Corner {
    std::array<double, 3> place;
    std::size_t face;
    std::size_t meeting = 0;  ///< Where those at its place start in `by_place`.
    std::optional<std::uint32_t> vertex;
  };
  std::vector<Corner> corners;
  std::vector<Vec3> unit_normals(faces_.size());
  for (std::size_t face = 0; face < faces_.size(); ++face) {
    unit_normals[face] = faces_[face].normal.normalized();
    for (const Vec3& p : faces_[face].corners) corners.push_back({{p[0], p[1], p[2]}, face});
  }
  std::vector<Corner*> by_place(corners.size());
  std::ranges::transform(corners, by_place.begin(), [](Corner& corner) { return &corner; });
  std::ranges::stable_sort(by_place, {}, &Corner::place);
  for (std::size_t i = 1; i < by_place.size(); ++i) {
    by_place[i]->meeting =
        by_place[i]->place == by_place[i - 1]->place ? by_place[i - 1]->meeting : i;
  }

  Mesh mesh;
  const double sharp = std::cos(radians(56));
  const auto vertex_of = [&](Corner& corner) {
    if (corner.vertex) return *corner.vertex;
    std::size_t end = corner.meeting;
    Vec3 sum(0, 0, 0);
    for (; end < by_place.size() && by_place[end]->meeting == corner.meeting; ++end) {
      const std::size_t other = by_place[end]->face;
      if (unit_normals[other].dot(unit_normals[corner.face]) > sharp) sum += faces_[other].normal;
    }
    const Face& face = faces_[corner.face];
    const Eigen::Vector3f normal = sum.normalized().cast<float>();
    for (std::size_t i = corner.meeting; i < end; ++i) {
      const std::optional<std::uint32_t> known = by_place[i]->vertex;
      if (!known) continue;
      const Vertex& vertex = mesh.vertices[*known];
      if (vertex.color == face.color && vertex.finish == face.finish && vertex.normal == normal) {
        return corner.vertex.emplace(*known);
      }
    }
    const Eigen::Vector3f position = Vec3(corner.place.data()).cast<float>();
    mesh.vertices.push_back({position, normal, {0, 0}, face.color, face.finish});
    return corner.vertex.emplace(mesh.vertices.size() - 1);
  };
  std::size_t first = 0;
  for (const Face& face : faces_) {
    for (std::size_t i = 2; i < face.corners.size(); ++i) {
      mesh.triangles.push_back({vertex_of(corners[first]), vertex_of(corners[first + i - 1]),
                                vertex_of(corners[first + i])});
    }
    first += face.corners.size();
  }
  mesh.labels.assign(mesh.triangles.size(), {semantic});
  return mesh;
}

}  // namespace spokecity
