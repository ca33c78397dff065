#include "app/demo.h"

#include <fmt/core.h>

#include <fstream>

#include "app/cli/command.h"
#include "app/viewer_program.h"
#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "pipeline/process/child_process.h"
#include "pipeline/process/program_guards.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr std::string_view demo_view = "town.cit --targets life.tgt --path path.csv";
constexpr std::string_view demo_script = "commands.sh";
constexpr std::string_view demo_script_head = "#!/bin/sh\n# The commands that made this folder.\n";

struct DemoStep {
  std::string key;
  std::string command;  ///< Its last word is the file that it makes.
};

std::vector<std::string> demo_words(std::string_view command) {
  const auto pieces = split(command, ' ');
  return {pieces.begin(), pieces.end()};
}

bool holds_earlier_demo(const std::filesystem::path& folder) {
  std::string head(demo_script_head.size(), '\0');
  std::ifstream(folder / demo_script).read(head.data(), std::ssize(head));
  return head == demo_script_head;
}

std::vector<DemoStep> demo_steps(std::uint64_t seed) {
  std::vector<DemoStep> steps{
      {"city", fmt::format("generate --seed {} --detail full -o town.cit", seed)},
      {"height_map", "heightmap town.cit -o map.tif"},
      {"path", "plan town.cit --start -900,-900,60 --goal 900,900,60 -o path.csv"},
      {"targets", "traffic town.cit --cars 200 --buses 20 --pedestrians 300 -o life.tgt"},
      {"tracks", "targets life.tgt --city town.cit --duration 30 --rate 1 -o tracks.csv"},
      {"map", "map town.cit --path path.csv -o map.png"}};
  if (viewer_program()) {
    steps.push_back({"picture", fmt::format("view {} --screenshot town.png", demo_view)});
  }
  return steps;
}

}  // namespace

void check_demo_folder(const std::filesystem::path& folder) {
  if (exists(folder) && !is_directory(folder)) {
    throw InputError("{}: this is not a folder; give a new folder with -o", folder.string());
  }
  if (holds_earlier_demo(folder)) return;
  std::vector<std::filesystem::path> names{demo_script, terrain_path_for("town.cit")};
  for (const DemoStep& step : demo_steps(0)) names.emplace_back(demo_words(step.command).back());
  for (const std::filesystem::path& name : names) {
    if (!exists(folder / name)) continue;
    throw InputError("{} is not an earlier demo's; give a new folder with -o",
                     (folder / name).string());
  }
}

Report make_demo(const std::filesystem::path& folder, std::uint64_t seed) {
  const std::vector<DemoStep> steps = demo_steps(seed);
  std::string script(demo_script_head);
  for (const DemoStep& step : steps) script += fmt::format("spokecity {}\n", step.command);
  std::error_code reported_by_writing;
  create_directories(folder, reported_by_writing);
  write_file(folder / demo_script, script);

  Report report;
  for (const DemoStep& step : steps) {
    print_to_stderr(fmt::format("$ spokecity {}\n", step.command));
    std::vector<std::string> words = demo_words(step.command);
    words.insert(words.begin(), own_program().string());
    const ChildOutcome outcome = run_child(words, folder);
    print_to_stderr(fmt::format("{}{}\n", outcome.err, outcome.out));
    if (outcome.status != exit_done) {
      throw InputError("the demo stopped at `{}`, with exit status {}", words[1], outcome.status);
    }
    report.text(step.key, (folder / words.back()).string());
  }
  return report;
}

Settings demo_view_settings() {
  return {{"city", "town.cit"}, {"targets", "life.tgt"}, {"path", "path.csv"}};
}

}  // namespace spokecity
