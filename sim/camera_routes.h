#pragma once

#include <functional>
#include <optional>

#include "sim/camera.h"
#include "world/city.h"
#include "world/path.h"

// Where a camera goes. A route keeps references to the world that it was made for.
namespace spokecity {

struct CameraRoute {
  std::size_t frames = 0;
  double rate = 0;  ///< Frames a second, on average.

  std::function<TimedPose(std::size_t index, double delay)> pose_of_frame;

  /// The time of a frame, and the pose then of what carries the camera; or both `delay` seconds on.
  TimedPose at(std::size_t index, double delay = 0) const { return pose_of_frame(index, delay); }
};

struct WalkOptions {
  Vec2 start{0, 0};  ///< The walk starts on the nearest pavement.
  double speed = 1.4;
  double eye_height = 1.65;
  std::uint64_t seed = 1;
};

/// A place on a pavement with much to see: one of the best few, chosen by the seed. Nothing if the
/// city has no roads.
std::optional<Vec2> lively_pavement(const City& city, std::uint64_t seed);

CameraRoute walking_route(const World& world, const WalkOptions& options, std::size_t frames,
                          double rate);

struct SurveyOptions {
  Vec2 center{0, 0};
  double altitude = 120;  ///< Above the ground beneath the camera.
  double overlap = 0.7;   ///< Of a picture taken straight down with the next on its line.
  double side_overlap = 0.7;
  double speed = 10;
};

/// Lines north and south by turns, from the west. Without `frames` they cover the city. Fewer
/// frames cover less of it round the centre, at the same overlaps, and more start it again.
CameraRoute survey_route(const World& world, const Intrinsics& intrinsics,
                         const SurveyOptions& options, std::optional<std::size_t> frames);

/// One level turn round `subject`, counter-clockwise from the south, looking at it.
CameraRoute orbit_route(const Vec3& subject, double radius, double up, std::size_t frames,
                        double rate);

/// Along the path at a steady speed, level, and turning gradually through its corners. The frames
/// are `1 / rate` seconds apart, up to its end.
CameraRoute path_route(const Path& path, double speed, double rate);

/// Frames `1 / rate` seconds apart, from the track's first time to its last.
CameraRoute resampled_route(Track track, double rate);

/// A frame for each pose. The camera is still at each, unless they are `joined` into a motion.
CameraRoute listed_route(Track track, bool joined = false);

}  // namespace spokecity
