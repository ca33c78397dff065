#pragma once

#include "world/base/color.h"
#include "world/base/image.h"
#include "world/meshing/mesh.h"

// Our colours and gloss, as the numbers that other programs' materials take.
namespace spokecity {

/// From sRGB, each from 0 to 1.
Eigen::Vector3f linear_color(Color color);

/// From 0 to 1, for a gloss from 0 to 255.
double roughness_of(double gloss);

/// The mean gloss of a texture, from 0 to 255.
double mean_gloss(const Image& texture);

struct FinishLook {
  std::string_view name;
  double roughness;
  double metallic = 0;
};

const FinishLook& look_of_finish(Finish finish);

}  // namespace spokecity
