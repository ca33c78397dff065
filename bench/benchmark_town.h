#pragma once

#include "pipeline/cities/generate.h"

namespace spokecity {

/// The city of `generate --seed 7`.
inline const World& benchmark_town() {
  Warnings warnings;
  static const World world = generate_world({{.seed = 7}}, warnings);
  return world;
}

}  // namespace spokecity
