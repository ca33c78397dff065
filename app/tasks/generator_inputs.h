#pragma once

#include <filesystem>

#include "app/tasks/ground.h"
#include "world/meshing/texture_catalogue.h"

// What `generate` and `region` both build on: ground, textures and an orthophoto.
namespace spokecity {

struct GeneratorInputs {
  Ground ground;
  TextureCatalogue catalogue;
  std::filesystem::path textures;  ///< Each is empty if it was not given.
  std::filesystem::path imagery;
};

/// A command's own options, and then those that choose these inputs.
OptionSpecs with_generator_inputs(OptionSpecs own);

/// Throws InputError for a bad value or a missing catalogue or orthophoto, without opening a file.
void check_generator_inputs(const OptionValues& values);

GeneratorInputs load_generator_inputs(const OptionValues& values, const Box2& bounds,
                                      std::uint64_t seed, Warnings& warnings);

/// Gives a new city the inputs' origin and files, and takes out the ground cover that would hide
/// its orthophoto.
void attach_generator_inputs(City& city, const GeneratorInputs& inputs);

}  // namespace spokecity
