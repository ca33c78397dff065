#include "app/sweep/case_record.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "app/sweep/json_file.h"
#include "app/sweep/steps.h"
#include "formats/files/file_io.h"
#include "pipeline/process/child_process.h"
#include "world/base/input_error.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

void add_flattened(const std::string& column, const OrderedJson& value, CaseRecord& record) {
  if (value.is_boolean()) record.results.emplace_back(column, value.get<bool>() ? 1.0 : 0.0);
  if (value.is_number()) record.results.emplace_back(column, value.get<double>());
  if (value.is_string()) record.results.emplace_back(column, value.get<std::string>());
  if (!value.is_structured()) return;
  for (const auto& item : value.items()) {
    // An object in a list goes by its first text, such as a planner's name, and not by its place.
    OrderedJson member = item.value();
    std::string key = item.key();
    if (value.is_array() && member.is_object() && !member.empty() && member.front().is_string()) {
      key = member.front().get<std::string>();
      member.erase(member.begin());
    }
    add_flattened(fmt::format("{}.{}", column, key), member, record);
  }
}

/// With each input file's checksum for its path, as shards may have run on different machines.
std::string portable_command(std::string command,
                             const std::map<std::string, std::string>& inputs) {
  std::erase(command, '\'');
  // Backwards, so that a path comes before any that it starts with.
  for (const auto& [file, checksum] : inputs | std::views::reverse) {
    std::string path = shell_word(file);
    std::erase(path, '\'');
    for (std::size_t at = 0; (at = command.find(path, at)) != std::string::npos;) {
      command.replace(at, path.size(), checksum);
      at += checksum.size();
    }
  }
  return command;
}

/// How a stored case differs from what the study would run, if it does.
std::optional<std::string> foreign_sign(const Study& study, const StudyCase& chosen,
                                        const CaseRecord& record, const OrderedJson& stored) {
  if (const std::string release = stored.value("spokecity", std::string(version()));
      release != version()) {
    return fmt::format("release {} ran it", release);
  }
  const std::map<std::string, std::string> inputs = stored.value("inputs", study.inputs);
  std::vector<std::string> own;
  own.reserve(study.steps.size());
  for (std::size_t step = 0; step < study.steps.size(); ++step) {
    own.push_back("spokecity " + shell_line(command_for(study, chosen, step).words));
  }
  for (const std::string& command : record.commands) {
    const std::string portable = portable_command(command, inputs);
    const auto is_it = [&](const std::string& each) {
      return portable_command(each, study.inputs) == portable;
    };
    if (std::ranges::any_of(own, is_it)) continue;
    const bool same_words = std::ranges::count(own, command) > 0;
    return fmt::format("it ran `{}`{}", command, same_words ? " with other input files" : "");
  }
  // A step that fails stops those that need it.
  if (record.status == CaseStatus::done && record.commands.size() != own.size()) {
    return fmt::format("it ran {} commands, and this study has {}", record.commands.size(),
                       own.size());
  }
  return std::nullopt;
}

}  // namespace

void add_results(const std::string& step, std::string_view printed, CaseRecord& record) {
  OrderedJson results = OrderedJson::parse(printed, nullptr, false);
  // A map lists each label that it drew. They have no names to be columns by.
  if (results.is_object()) results.erase("labels");
  add_flattened(step, results, record);
}

const ResultValue* result_of(const CaseRecord& record, const std::string& column) {
  for (const auto& [name, value] : record.results) {
    if (name == column) return &value;
  }
  return nullptr;
}

std::optional<std::string> first_difference(const CaseRecord& again, const CaseRecord& recorded) {
  if (again.status != recorded.status) return "the status";
  const auto [ours, theirs] = std::ranges::mismatch(again.checksums, recorded.checksums);
  const bool we_have_more = ours != again.checksums.end();
  if (theirs != recorded.checksums.end()) {
    return we_have_more ? std::min(ours->first, theirs->first) : theirs->first;
  }
  if (we_have_more) return ours->first;
  for (const auto& [column, value] : again.results) {
    const ResultValue* before = result_of(recorded, column);
    if (before != nullptr && *before != value && !is_timing_column(column)) return column;
  }
  return std::nullopt;
}

OrderedJson record_as_json(const StudyCase& chosen, const CaseRecord& record, bool timings) {
  OrderedJson results = OrderedJson::object();
  for (const auto& [column, value] : record.results) {
    if (!timings && is_timing_column(column)) continue;
    results[column] = std::visit([](const auto& held) { return OrderedJson(held); }, value);
  }
  return {{"case", chosen.number},
          {"seed", chosen.seed.seed},
          {"folder", chosen.folder().string()},
          {"status", name_of(record.status, case_status_names)},
          {"message", record.message},
          {"commands", record.commands},
          {"results", results},
          {"sha256", record.checksums}};
}

CaseRecord record_from_json(const OrderedJson& json) {
  const auto status = find_name(json.at("status").get<std::string>(), case_status_names);
  CaseRecord record{static_cast<CaseStatus>(status.value()), json.at("message"),
                    json.at("commands")};
  record.checksums = json.at("sha256");
  for (const auto& item : json.at("results").items())
    add_flattened(item.key(), item.value(), record);
  return record;
}

void write_case_record(const Study& study, const StudyCase& chosen, const CaseRecord& record,
                       const std::filesystem::path& case_folder) {
  OrderedJson json = record_as_json(chosen, record, true);
  json["spokecity"] = version();
  json["inputs"] = study.inputs;
  write_file(case_folder / "case.json", json_file_text(json));
}

CaseRecord read_case_record(const Study& study, const StudyCase& chosen,
                            const std::filesystem::path& sweep_folder) {
  const std::filesystem::path path = sweep_folder / chosen.folder() / "case.json";
  if (!exists(path)) return {};
  CaseRecord record;
  std::optional<std::string> foreign;
  try {
    const OrderedJson stored = read_json(path);
    record = record_from_json(stored);
    foreign = foreign_sign(study, chosen, record, stored);
  } catch (const std::exception&) {
    throw InputError("{}: it is damaged; remove its folder and run the sweep again", path.string());
  }
  if (!foreign) return record;
  throw InputError("{}: this is not case {} of this study: {}; move that folder away",
                   path.parent_path().string(), chosen.number, *foreign);
}

}  // namespace spokecity
