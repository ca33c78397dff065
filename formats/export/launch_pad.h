#pragma once

#include <optional>

#include "formats/export/export_frame.h"
#include "world/base/progress.h"

namespace spokecity {

/// A level slab that stands just proud of the ground: a square, or a runway.
struct LaunchPad {
  UprightBox box;    ///< A vehicle faces along its rotation.
  Vec2 place{0, 0};  ///< Where a vehicle stands.

  Vec3 top() const { return at_height(place, box.center.z() + box.size.z() / 2); }

  /// High enough for the legs of a small multirotor.
  Vec3 spawn() const { return top() + Vec3(0, 0, 0.3); }

  LaunchPad in(const ExportFrame& frame) const {
    return {frame.box(box), plan_of(frame.point(top()))};
  }
};

/// Near the city's centre: if possible on nearly level ground, off the roads and 8 m from every
/// solid. Throws InputError if there is no such room.
LaunchPad find_launch_pad(const World& world, const std::vector<Solid>& solids);

struct LaunchRequest {
  Vec2 place{0, 0};
  Message name;  ///< Of the place, for messages.
  double rotation = 0;
  bool runway = false;
};

/// Takes every place that a mission takes for its home, and throws InputError for one that is not
/// open ground. The pad is as large as there is room for.
LaunchPad place_launch_pad(const World& world, const std::vector<Solid>& solids,
                           const LaunchRequest& request, Warnings& warnings);

/// What the exports for physics engines share. The pad and the landing are in the world frame.
struct LaunchSite {
  LaunchPad pad;
  ExportFrame frame;
  std::optional<Vec2> landing;  ///< A mission's.
};

}  // namespace spokecity
