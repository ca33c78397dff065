#include "app/sweep/steps.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "app/cli/command.h"
#include "pipeline/export/export_world.h"

namespace spokecity {
namespace {

std::string setting_of(const Settings& settings, std::string_view name) {
  const auto found = std::ranges::find(settings, name, &Settings::value_type::first);
  return found != settings.end() ? found->second : "";
}

std::string output_of(const StudyStep& step, const Settings& options) {
  if (step.command == "generate") return step.name + ".cit";
  if (step.command == "traffic") return step.name + ".tgt";
  if (step.command == "plan" || step.command == "fly") return step.name + ".csv";
  if (step.command == "map") return step.name + ".png";
  const auto format = find_name(setting_of(options, "format"), export_format_names);
  if (step.command != "export" || !format) return step.name;
  return step.name + std::string(export_extension(static_cast<ExportFormat>(*format)));
}

std::optional<std::size_t> latest_before(const Study& study, std::size_t step,
                                         std::string_view command) {
  while (step-- > 0) {
    if (study.steps[step].command == command) return step;
  }
  return std::nullopt;
}

/// The earlier step of that name, if it makes a path or a flight that a camera can go along.
std::optional<std::size_t> route_named(const Study& study, std::size_t step,
                                       std::string_view name) {
  while (step-- > 0) {
    const StudyStep& earlier = study.steps[step];
    if (earlier.name == name && (earlier.command == "plan" || earlier.command == "fly"))
      return step;
  }
  return std::nullopt;
}

}  // namespace

bool is_set_by_sweep(std::string_view command, std::string_view option) {
  return option == "output" || option == "json" || option == "help" || option == "threads" ||
         option == "dry-run" || (command == "generate" && option == "seed");
}

bool names_input_file(const Study& study, const std::string& command, std::string_view option,
                      std::string_view value) {
  if (option == "camera" && route_named(study, study.steps.size(), value)) return false;
  const auto step = make_command(command);
  for (Option& each : step->options()) {
    if (each.key() != option || each.kind.file_use != FileUse::read) continue;
    try {
      each.set(value);
    } catch (const InputError&) {
      return false;  // The check of the study reports it.
    }
    return !each.files().empty();
  }
  return false;
}

bool holds_timings(const Study& study, const std::filesystem::path& file) {
  const auto step = std::ranges::find(study.steps, file.begin()->string(), &StudyStep::name);
  return step != study.steps.end() && step->command == "bench" && file.stem() != "queries";
}

bool is_timing_column(std::string_view column) {
  // Deeper down, a plain "time" is a moment in a simulation, such as a crash's.
  const std::string_view key = column.substr(column.find('.') + 1);
  return key == "time" || key.ends_with("_time") || key.ends_with("_per_second");
}

StepCommand command_for(const Study& study, const StudyCase& chosen, std::size_t step) {
  const std::string& command = study.steps[step].command;
  const Settings& options = chosen.options[step];
  const auto has = [&](std::string_view name) { return !setting_of(options, name).empty(); };
  StepCommand built{{command}};
  const auto take_output_of = [&](std::optional<std::size_t> earlier, const std::string& flag) {
    if (!earlier) return false;
    built.words.push_back(flag + output_of(study.steps[*earlier], chosen.options[*earlier]));
    built.needs.push_back(*earlier);
    return true;
  };
  const auto plan = has("path") ? std::nullopt : latest_before(study, step, "plan");
  const auto traffic = has("targets") ? std::nullopt : latest_before(study, step, "traffic");

  if (step > 0) take_output_of(0, "");
  bool moves_targets = has("targets");
  if (command == "fly" && !has("follow")) take_output_of(plan, "");
  if (command == "map") take_output_of(plan, "--path=");
  if (command == "render" || command == "export" || (command == "fly" && has("follow"))) {
    moves_targets = take_output_of(traffic, "--targets=") || moves_targets;
  }
  if (command == "fly" && plan && !has("follow") && !has("vehicle")) {
    const std::string vehicle = setting_of(chosen.options[*plan], "vehicle");
    if (!vehicle.empty()) built.words.push_back("--vehicle=" + vehicle);
  }
  for (const auto& [name, value] : options) {
    if (const auto lender = name == "camera" ? route_named(study, step, value) : std::nullopt) {
      take_output_of(lender, "--camera=");
    } else {
      built.words.push_back(
          command == "fly" && name == "path" ? value : fmt::format("--{}={}", name, value));
    }
  }
  const bool draws = (command != "export" && command != "map") || moves_targets;
  if (draws && !has("seed")) built.words.push_back(fmt::format("--seed={}", chosen.seed.seed));
  built.words.insert(built.words.end(), {"-o", output_of(study.steps[step], options), "--json"});
  return built;
}

std::string last_message(std::string_view err) {
  std::string_view line = split(trimmed(err), '\n').back();
  constexpr std::string_view program = "spokecity: ";
  if (line.starts_with(program)) line.remove_prefix(program.size());
  return std::string(line);
}

}  // namespace spokecity
