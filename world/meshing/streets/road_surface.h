#pragma once

#include "world/geometry/box_index.h"
#include "world/meshing/road_pieces.h"

// What each road of a city of full detail is made of. It follows from the road alone.
namespace spokecity {

enum class Paving { asphalt, cracked, concrete };
inline constexpr Names<3> paving_names{"asphalt", "cracked", "concrete"};

/// The lines along a road.
enum class LaneLines { unmarked, minor, major, major_4 };
inline constexpr Names<4> lane_lines_names{"unmarked", "minor", "major", "major-4"};

struct RoadSurface {
  Paving paving = Paving::asphalt;
  LaneLines lines = LaneLines::unmarked;
  Color tone;        ///< Multiplies its textures: new asphalt is dark, and old asphalt pale.
  double phase = 0;  ///< How far into its texture it starts, in metres.

  /// Such as "cracked-minor": across the image is from kerb to kerb.
  std::string lane_texture() const;
};

RoadSurface surface_of(const Road& road);

/// The tone of the carriageway at each point. Roads' tones blend where they meet, so that a
/// junction has no edge.
class RoadTones {
 public:
  explicit RoadTones(const std::vector<RoadPiece>& pieces);

  Color at(const Vec2& point) const;

 private:
  struct Segment {
    Vec2 from;
    Vec2 to;
    double half_width;
    Id road;
    Color tone;
  };

  std::vector<Segment> segments_;  ///< Those of one road are together.
  BoxIndex boxes_{48};
};

}  // namespace spokecity
