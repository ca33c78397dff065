#include "app/tasks/generator_inputs.h"

#include <algorithm>

#include "app/tasks/appearance.h"
#include "app/tasks/city_imagery.h"

namespace spokecity {
namespace {

std::filesystem::path existing_file_setting(const OptionValues& values, std::string_view name) {
  if (!values.has(name)) return {};
  auto path = values.get<std::filesystem::path>(name);
  std::error_code error;
  if (std::filesystem::exists(path, error)) return path;
  throw InputError(R"(--{} is "{}", and there is no such file; check the path)", name,
                   path.string());
}

}  // namespace

OptionSpecs with_generator_inputs(OptionSpecs own) {
  std::ranges::move(ground_options("hills"), std::back_inserter(own));
  own.push_back({"textures", "FILE", "A texture catalogue that adds to the built-in one"});
  own.push_back({"imagery", "FILE", "An orthophoto to drape over the bare ground"});
  return own;
}

void check_generator_inputs(const OptionValues& values) {
  check_ground_options(values);
  existing_file_setting(values, "textures");
  existing_file_setting(values, "imagery");
}

GeneratorInputs load_generator_inputs(const OptionValues& values, const Box2& bounds,
                                      std::uint64_t seed, Warnings& warnings) {
  GeneratorInputs inputs{.textures = existing_file_setting(values, "textures"),
                         .imagery = existing_file_setting(values, "imagery")};
  inputs.catalogue = load_catalogue(inputs.textures);
  inputs.ground = make_ground(values, bounds, seed, warnings);
  World unbuilt{{.size = bounds.sizes(), .center = bounds.center()}};
  attach_generator_inputs(unbuilt.city, inputs);
  check_imagery(unbuilt, warnings);
  return inputs;
}

void attach_generator_inputs(City& city, const GeneratorInputs& inputs) {
  city.origin = inputs.ground.origin;
  city.textures = inputs.textures;
  city.imagery = inputs.imagery;
  uncover_imagery(city);
}

}  // namespace spokecity
