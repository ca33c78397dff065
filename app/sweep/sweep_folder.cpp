#include "app/sweep/sweep_folder.h"

#include <fmt/core.h>

#include "app/sweep/json_file.h"
#include "app/sweep/study_file.h"
#include "formats/files/file_io.h"
#include "world/base/input_error.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

/// All that decides a sweep's results.
OrderedJson sweep_definition(const Study& study) {
  return {{"spokecity", version()}, {"study", study_as_json(study)}, {"inputs", study.inputs}};
}

/// What differs, and the remedy. `place` is a JSON pointer into a sweep's definition.
std::string mismatch_at(const std::string& place, const std::filesystem::path& claim) {
  if (place == "/spokecity")
    return "another release began it; give a new folder, or use that release";
  if (place.starts_with("/inputs/")) {
    return fmt::format("{} has changed since it began; give a new folder, or restore that file",
                       OrderedJson::json_pointer(place).back());
  }
  return fmt::format(
      "{} in its sweep.json differs; give a new folder, or resume with {} as the study", place,
      claim.string());
}

}  // namespace

StudySource read_study_source(const std::filesystem::path& path, Warnings& warnings) {
  const OrderedJson json = read_json(path);
  if (!json.contains("spokecity")) return {study_from_json(json, path)};
  try {
    StudySource source{study_from_json(json.at("study"), path)};
    if (json.at("spokecity") != version()) {
      warnings.push_back(fmt::format("{} was made by release {}, and this is {}", path.string(),
                                     json["spokecity"].get<std::string>(), version()));
    }
    for (const auto& [file, checksum] : source.study.inputs) {
      if (json.at("inputs").value(file, checksum) == checksum) continue;
      warnings.push_back(fmt::format("{} has changed since {} was made", file, path.string()));
    }
    for (const OrderedJson& entry : json.value("cases", OrderedJson::array())) {
      CaseRecord record = record_from_json(entry);
      if (record.status >= CaseStatus::killed) continue;
      source.recorded[entry.at("case").get<std::size_t>()] = std::move(record);
    }
    return source;
  } catch (const InputError&) {
    throw;
  } catch (const std::exception&) {
    throw InputError("{}: it is not a whole sweep record; give the study file", path.string());
  }
}

std::filesystem::path claim_sweep_folder(const Study& study, const std::filesystem::path& folder) {
  std::error_code error;
  create_directories(folder, error);
  if (error) throw InputError("{}: cannot make this folder ({})", folder.string(), error.message());

  // Shards start together, so the folder is listed first: whatever one of them has put there
  // since, it put there after the claim.
  bool holds_files = false;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    holds_files = holds_files || !entry.path().filename().string().starts_with('.');
  }
  std::filesystem::path claim = folder / "sweep.json";
  const OrderedJson wanted = sweep_definition(study);
  if (!exists(claim)) {
    if (holds_files) {
      throw InputError("{}: it holds files that are not a sweep's; give a new or empty folder",
                       folder.string());
    }
    write_file(claim, json_file_text(wanted));
    return claim;
  }
  const OrderedJson found = read_json(claim);
  const auto without_plots = [](OrderedJson definition) {
    if (definition.contains("study")) definition["study"].erase("plots");
    return definition;
  };
  const OrderedJson changes = OrderedJson::diff(without_plots(found), without_plots(wanted));
  if (!changes.empty()) {
    throw InputError("{}: it holds a different sweep: {}", folder.string(),
                     mismatch_at(changes[0]["path"].get<std::string>(), claim));
  }
  if (found != wanted) write_file(claim, json_file_text(wanted));
  return claim;
}

void write_sweep_record(const Study& study, const std::vector<CaseRecord>& records,
                        const std::filesystem::path& path) {
  OrderedJson json = sweep_definition(study);
  OrderedJson& cases = json["cases"];
  for (std::size_t i = 0; i < records.size(); ++i) {
    cases.push_back(record_as_json(case_of(study, i + 1), records[i], false));
  }
  write_file(path, json_file_text(json));
}

}  // namespace spokecity
