#pragma once

#include <vector>

#include "world/base/random.h"
#include "world/meshing/instance.h"

// The shapes of vehicles. Each stands on z = 0, faces along x and is centred on the origin.
// Variants count from 1. Here 0 is the same as 1, and those beyond the last start again.
namespace spokecity {

inline constexpr std::uint32_t taxi_variant = 16;

/// Added to a bus's variant that `draw_vehicle_look` gives, it puts the doors on the left.
inline constexpr std::uint32_t left_door_bus_offset = 4;

/// The variants of a pedestrian.
inline constexpr std::uint32_t figure_count = 20;

/// 0 for a sphere.
std::uint32_t variant_count(TargetKind kind);

/// With no rider and its lamps off. Its body is white `Finish::paint`, for an instance to tint.
/// Not for spheres or pedestrians.
Model parked_vehicle_model(TargetKind kind, std::uint32_t variant);

/// One to three boxes that hold every level of that model. No mesh is built.
std::vector<Box3> vehicle_hulls(TargetKind kind, std::uint32_t variant);

struct VehicleLook {
  std::uint32_t variant = 1;
  Color color;
};

/// A shape and a colour, each about as often as in real streets. For a pedestrian, a figure and the
/// colour of a shirt or coat.
VehicleLook draw_vehicle_look(TargetKind kind, Random& random);

}  // namespace spokecity
