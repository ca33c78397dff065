#pragma once

#include "world/meshing/models/vehicle_design.h"

// The body of a car, a van, a bus or a truck's cab: a rounded shell under a glazed cabin.
namespace spokecity {

enum CoachTrim : unsigned {
  sunroof = 1,
  glass_roof = 2,
  dark_roof = 4,
  roof_rails = 8,
  blind_sides = 16,  ///< No windows behind the front doors.
  roof_ribs = 32,
  load_bed = 64,
  taxi_sign = 128,
  ladder_rack = 256,
};

/// Metres. Places are along x from the middle.
struct CoachShape {
  double half_length;
  double half_width;
  double waist;  ///< The heights of the windows' lower edge,
  double eaves;  ///< and their upper edge.
  double roof;
  double wheel;  ///< Radius.
  double front_axle;
  double rear_axle;
  double scuttle;    ///< Where the windscreen starts,
  double brow;       ///< and ends.
  double post;       ///< The pillar behind the front doors.
  double roof_end;   ///< Where the rear window starts,
  double deck;       ///< and ends.
  double roundness;  ///< 1 for a modern car, 0 for a box.
  unsigned trim = 0;
};

void add_coach_body(ModelBuilder& model, const CoachShape& shape, const BodyStyle& style);

/// That body on two axles.
VehicleDesign coach_design(const CoachShape& shape);

}  // namespace spokecity
