#include "app/sweep/split_datasets.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <fstream>

#include "formats/dataset/folder.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

namespace fs = std::filesystem;

/// The step's finished datasets, from the sweep's folder, by split.
using SplitDatasets = std::map<std::string, std::vector<fs::path>>;

nlohmann::ordered_json read_coco_of(const fs::path& dataset) {
  auto coco = nlohmann::ordered_json::parse(std::ifstream(dataset / "coco.json"), nullptr, false);
  if (coco.is_object() && coco.contains("images") && coco.contains("annotations")) return coco;
  throw InputError("{}: cannot read it; remove its case's folder and run the sweep again",
                   (dataset / "coco.json").string());
}

/// Pictures are named from the sweep's folder, and numbered through all the cities.
void write_joined_coco(const fs::path& path, const fs::path& folder,
                       const std::vector<fs::path>& datasets) {
  StagedFile file(path);
  nlohmann::ordered_json images = nlohmann::ordered_json::array();
  std::map<int, nlohmann::ordered_json> categories;
  std::size_t annotations = 0;
  file.write(R"({"info":{"description":"Rendered by Spokecity"},"licenses":[],"annotations":[)");
  for (const fs::path& dataset : datasets) {
    nlohmann::ordered_json coco = read_coco_of(folder / dataset);
    for (const auto& category : coco["categories"]) categories[category["id"]] = category;
    for (auto& annotation : coco["annotations"]) {
      annotation["id"] = ++annotations;
      annotation["image_id"] = images.size() + annotation["image_id"].get<std::size_t>();
      file.write((annotations == 1 ? "\n" : ",\n") + annotation.dump());
    }
    for (auto& image : coco["images"]) {
      image["id"] = images.size();
      image["file_name"] = (dataset / image["file_name"].get<std::string>()).string();
      images.push_back(std::move(image));
    }
  }
  nlohmann::ordered_json listed = nlohmann::ordered_json::array();
  for (auto& [id, category] : categories) listed.push_back(std::move(category));
  file.write(
      fmt::format("],\n\"categories\":{},\n\"images\":{}}}\n", listed.dump(), images.dump()));
  file.commit();
}

/// `format` is "yolo" or "obb". Nothing is written unless every city has it, with the same classes.
void write_joined_yolo(const fs::path& path, const fs::path& folder, const SplitDatasets& splits,
                       const std::string& format) {
  std::optional<std::string> names;
  std::string text;
  for (const auto& [split, datasets] : splits) {
    text += fmt::format("{}:\n", nlohmann::json(split == "validation" ? "val" : split).dump());
    for (const fs::path& dataset : datasets) {
      if (!exists(folder / dataset / format / "data.yaml")) return;
      std::string own = read_file(folder / dataset / format / "data.yaml", 1 << 20);
      own.erase(0, own.find("names:"));
      if (names && own != *names) return;
      names = own;
      text += fmt::format("  - {}\n",
                          nlohmann::json(("../.." / dataset / format / "images").string()).dump());
    }
  }
  write_file(path, text + names.value_or(""));
}

}  // namespace

void write_split_datasets(const Study& study, const fs::path& folder) {
  const auto total = static_cast<std::size_t>(count_cases(study));
  for (const StudyStep& step : study.steps) {
    if (step.command != "render" || study.seeds.front().split.empty()) continue;
    SplitDatasets splits;
    for (std::size_t number = 1; number <= total; ++number) {
      const StudyCase chosen = case_of(study, number);
      const fs::path dataset = chosen.folder() / step.name;
      if (exists(folder / dataset / "coco.json")) splits[chosen.seed.split].push_back(dataset);
    }
    if (splits.empty()) continue;
    const fs::path joined = folder / "datasets" / step.name;
    create_dataset_folder(joined);
    for (const auto& [split, datasets] : splits)
      write_joined_coco(joined / (split + ".json"), folder, datasets);
    for (const std::string format : {"yolo", "obb"})
      write_joined_yolo(joined / (format + ".yaml"), folder, splits, format);
  }
}

}  // namespace spokecity
