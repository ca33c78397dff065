#include <mujoco/mujoco.h>

#include "tests/app/export/readers.h"

namespace spokecity {

Surface3 surface_of(const std::vector<GazeboShape>& shapes) {
  Surface3 surface;
  for (const GazeboShape& shape : shapes) {
    for (std::size_t i = 2; i < shape.corners.size(); i += 3) {
      const auto corner = [&](std::size_t back) { return Vec3(shape.corners[i - back].data()); };
      surface.push_back({corner(2), corner(1), corner(0)});
    }
    const Vec2 middle(shape.position.data());
    const Ring lid = corners_of(Rectangle{middle, shape.box[0], shape.box[1], shape.yaw});
    const auto corner = [&](int i) {
      return at_height(lid[i], shape.position[2] + shape.box[2] / 2);
    };
    surface.push_back({corner(0), corner(1), corner(2)});
    surface.push_back({corner(0), corner(2), corner(3)});
  }
  return surface;
}

MujocoWorld::MujocoWorld(const std::filesystem::path& file) {
  std::array<char, 1000> message{};
  model.reset(mj_loadXML(file.c_str(), nullptr, message.data(), message.size()), mj_deleteModel);
  if (!model || message[0] != 0) throw std::runtime_error(message.data());
  data.reset(mj_makeData(model.get()), mj_deleteData);
  mj_forward(model.get(), data.get());
}

double MujocoWorld::top_at(const Vec2& place) const {
  const Vec3 from = at_height(place, 2000);
  const Vec3 down(0, 0, -1);
  int geom = 0;
  return from.z() -
         mj_ray(model.get(), data.get(), from.data(), down.data(), nullptr, 1, -1, &geom);
}

}  // namespace spokecity
