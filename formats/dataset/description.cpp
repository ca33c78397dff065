#include "formats/dataset/description.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/dataset/json_values.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

using Description = nlohmann::ordered_json;

constexpr std::string_view dataset_format_name = "spokecity-dataset";
constexpr std::uintmax_t largest_description = 1 << 20;

constexpr std::array<std::array<std::string_view, 2>, 10> dataset_conventions{{
    {"world", "east, north, up in metres; a transverse Mercator on WGS84 at the city's origin"},
    {"camera", "OpenCV: x right, y down, z forward; pixel centres at whole coordinates"},
    {"distortion", "OpenCV: k1, k2, p1, p2, k3; for a fisheye k1, k2, k3, k4"},
    {"depth",
     "float32 metres along the camera's z (along the ray for a fisheye or a panorama), from the "
     "pixel's centre; 0 is sky"},
    {"instance",
     "R + 256 G + 65536 B; an id in the city file, or 15000000 + a target's; 0 is none"},
    {"normals", "float32 unit vectors in the camera's axes, towards the camera; 0 is sky"},
    {"flow",
     "float32 pixels right and down, to the next frame; NaN is behind the next camera or beyond "
     "the lens's model"},
    {"instant",
     "labels and poses are at the frame's time, the middle of the middle row's exposure"},
    {"boxes", "first column, first row, columns, rows"},
    {"body",
     "targets and lidar: x forward, y left, z up; heading clockwise from north, in degrees"},
}};

std::string description_text(const DatasetSpec& spec, bool complete) {
  const Intrinsics& camera = spec.intrinsics;
  Description json;
  json["format"] = dataset_format_name;
  json["version"] = 1;
  json["spokecity"] = version();
  json["complete"] = complete;
  json["frames"] = spec.frames;
  json["width"] = camera.width;
  json["height"] = camera.height;
  json["K"] = Description::parse(camera_matrix_json(camera));
  json["distortion"] = camera.coefficients();
  json["lens"] = name_of(camera.model, lens_model_names);
  json["city"]["name"] = spec.city_name;
  json["city"]["latitude"] = spec.origin.latitude;
  json["city"]["longitude"] = spec.origin.longitude;
  for (std::size_t i = 0; i < spec.class_count; ++i) {
    const Color& color = semantic_palette[i];
    json["classes"][i]["index"] = i;
    json["classes"][i]["name"] = semantic_class_names[i];
    json["classes"][i]["color"] = std::array<int, 3>{color.red, color.green, color.blue};
  }
  for (const auto& [name, meaning] : dataset_conventions) {
    json["conventions"][std::string(name)] = meaning;
  }
  json["options"] = Description::object();
  for (const auto& [name, value] : spec.options) {
    Description& option = json["options"][name];
    option = option.is_null() ? value : option.get<std::string>() + "," + value;
  }
  json["fingerprint"] = spec.fingerprint;
  return json.dump(2, ' ', false, Description::error_handler_t::replace) + '\n';
}

/// Null unless it is ours.
Description stored_description(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / description_path;
  std::error_code error;
  if (std::filesystem::file_size(path, error) > largest_description || error) return nullptr;
  const auto shallow = [](int depth, auto /*event*/, const Description& /*value*/) {
    return depth < 8;
  };
  Description json = Description::parse(read_file(path, largest_description), shallow, false);
  const bool ours =
      json.is_object() && json["format"] == dataset_format_name && json["options"].is_object();
  return ours ? std::move(json) : Description();
}

}  // namespace

void write_description(const std::filesystem::path& folder, const DatasetSpec& spec,
                       bool complete) {
  write_file(folder / description_path, description_text(spec, complete));
}

bool holds_dataset(const std::filesystem::path& folder) {
  return !stored_description(folder).is_null();
}

bool require_same_dataset(const std::filesystem::path& folder, const DatasetSpec& spec) {
  Description stored = stored_description(folder);
  Description wanted = Description::parse(description_text(spec, false));
  const auto refuse = [&folder](const std::string& difference) {
    throw InputError("{}: cannot resume, as {}; repeat the first run's command, or use @overwrite",
                     folder.string(), difference);
  };
  if (stored["spokecity"] != wanted["spokecity"]) {
    refuse(fmt::format("it was started by release {}", stored["spokecity"].dump()));
  }
  Description all_options = wanted["options"];
  all_options.update(stored["options"]);
  for (const auto& option : all_options.items()) {
    const Description& was = stored["options"][option.key()];
    const Description& is = wanted["options"][option.key()];
    if (was == is) continue;
    refuse(fmt::format("its {} was {} and is now {}", option.key(),
                       was.is_null() ? "not given" : was.dump(),
                       is.is_null() ? "not given" : is.dump()));
  }
  if (stored["fingerprint"] != wanted["fingerprint"]) {
    refuse("the city, its ground, its textures, the targets or the camera's file has changed");
  }
  return stored["complete"] == true;
}

}  // namespace spokecity
