#include "app/cli/command.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <tbb/global_control.h>

#include <cstdlib>
#include <map>

#include "app/cli/terminal.h"
#include "formats/city/city_file.h"
#include "formats/files/file_io.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

struct Registered {
  std::string summary;
  std::unique_ptr<Command> command;
};

std::map<std::string, Registered>& registry() {
  static std::map<std::string, Registered> commands;
  return commands;
}

/// Names the nearest command or flag to a word that is neither.
[[noreturn]] void reject_word(const CLI::App& app, const std::string& word) {
  std::vector<std::string> names;
  if (app.get_parent() == nullptr && !word.starts_with('-')) {
    for (const auto& entry : registry()) names.push_back(entry.first);
  } else if (word.starts_with("--")) {
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
  } else {
    throw InputError("\"{}\" was not expected here; see --help", word);
  }
  const std::vector<std::string_view> views(names.begin(), names.end());
  throw InputError(R"("{}" is not known; did you mean "{}"? See --help)", word,
                   nearest_name(word, views));
}

void reject_leftovers(const CLI::App& app) {
  if (const auto words = app.remaining(); !words.empty()) reject_word(app, words.front());
  for (const CLI::App* command : app.get_subcommands()) reject_leftovers(*command);
}

/// The existing files that the flags which write, or those which do not, name. A city names its
/// terrain too.
std::vector<std::filesystem::path> files_named_by(const CLI::App& command, bool written) {
  std::vector<std::filesystem::path> files;
  for (const CLI::Option* flag : command.get_options()) {
    const auto writers = Names<4>{"--output", "--tum", "--screenshot", "--flow"};
    if (find_name(flag->get_name(), writers).has_value() != written) continue;
    const bool takes_city = flag->get_name() == "city" || flag->get_type_name() == "FILE.cit";
    for (const std::filesystem::path file : flag->results()) {
      files.push_back(file);
      if (takes_city || ending_of(file) == ".cit") files.push_back(terrain_path_for(file));
    }
  }
  std::error_code missing;
  std::erase_if(files, [&](const auto& file) { return !is_regular_file(file, missing); });
  return files;
}

void refuse_to_replace_inputs(const CLI::App& command) {
  for (const std::filesystem::path& output : files_named_by(command, true)) {
    for (const std::filesystem::path& input : files_named_by(command, false)) {
      if (!equivalent(input, output)) continue;
      throw InputError("the output would replace {}, which is being read; give it another name",
                       input.string());
    }
  }
}

/// `--threads` sets it, so that the programs which a command starts keep to the limit too.
constexpr const char* threads_variable = "SPOKECITY_THREADS";

std::size_t parse_threads(std::string_view source, std::string_view text) {
  int threads = 0;
  parse_value(source, text, threads);
  require_within(source, threads, 1, 4096);
  return threads;
}

void declare_general_flags(Flags& flags, bool& dry_run) {
  const auto limit_threads = [](std::string_view flag, std::string_view text) {
    setenv(threads_variable, std::to_string(parse_threads(flag, text)).c_str(), 1);
  };
  flags.add_parsed("--threads", "N", "Use at most this many cores", limit_threads)
      .shows_default("all");
  flags.add_switch("--dry-run", dry_run, "Check the flags and stop");
}

int parse_and_run(int argc, const char* const* argv) {
  CLI::App app("Seeded 3D cities for UAV simulation, planner benchmarks and vision datasets.",
               "spokecity");
  app.set_version_flag("--version", fmt::format("spokecity {}", version()));
  app.get_formatter()->column_width(34);
  app.require_subcommand(0, 1);
  bool dry_run = false;
  for (auto& [name, entry] : registry()) {
    Flags flags(*app.add_subcommand(name, entry.summary));
    entry.command->declare(flags);
    declare_general_flags(flags, dry_run);
  }
  app.footer(
      "Lengths are in metres, times in seconds and angles in degrees.\n"
      "Run `spokecity COMMAND --help` for a command's flags, or start with `spokecity demo`.");
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    reject_leftovers(app);
    throw InputError("{}; see --help", error.what());
  }
  if (app.get_subcommands().empty()) {
    fmt::print(stderr, "{}", app.help());
    return exit_bad_input;
  }
  std::optional<tbb::global_control> limit;
  if (const char* threads = std::getenv(threads_variable)) {
    limit.emplace(tbb::global_control::max_allowed_parallelism,
                  parse_threads(threads_variable, threads));
  }
  Command& command = *registry().at(app.get_subcommands().front()->get_name()).command;
  refuse_to_replace_inputs(*app.get_subcommands().front());
  command.check();
  return dry_run ? exit_done : command.run();
}

}  // namespace

Flag& Flag::required() {
  option_->required()->default_str("");
  return *this;
}

Flag& Flag::repeatable() {
  option_->take_all();
  if (option_->get_positional()) option_->expected(1, -1)->allow_extra_args();
  return *this;
}

Flag& Flag::excludes(const Flag& other) {
  option_->excludes(other.option_);
  return *this;
}

Flag& Flag::needs(const Flag& other) {
  option_->needs(other.option_);
  return *this;
}

Flag& Flag::shows_default(const std::string& text) {
  option_->default_str(text);
  return *this;
}

Flag& Flag::describe(const std::string& form, const std::string& help) {
  option_->type_name(form)->description(help);
  return *this;
}

bool Flag::given() const {
  return option_->count() > 0;
}

Flag Flags::add_parsed(const std::string& names, const std::string& form, const std::string& help,
                       Parse parse) {
  const auto parse_all = [name = names.substr(names.rfind(',') + 1),
                          parse = std::move(parse)](const CLI::results_t& texts) {
    for (const std::string& text : texts) parse(name, text);
    return true;
  };
  return Flag(*app_->add_option(names, CLI::callback_t(parse_all), help)->type_name(form));
}

Flag Flags::add_switch(const std::string& names, bool& value, const std::string& help) {
  return Flag(*app_->add_flag_callback(names, [&value] { value = true; }, help));
}

void Flags::add_json(bool& value) {
  add_switch("--json", value, "Print the result as JSON");
}

void Flags::add_example(const std::string& example) {
  const std::string before = app_->get_footer();
  app_->footer((before.empty() ? "Examples:" : before) + "\n  " + example);
}

bool register_command(const std::string& name, const std::string& summary,
                      std::unique_ptr<Command> command) {
  return registry().emplace(name, Registered{summary, std::move(command)}).second;
}

int run_command_line(int argc, const char* const* argv) {
  try {
    const int status = parse_and_run(argc, argv);
    if (std::fflush(stdout) != 0) throw InputError("cannot write the result to standard output");
    return status;
  } catch (const std::bad_alloc&) {
    fmt::print(stderr, "spokecity: out of memory; try a smaller city or a coarser resolution\n");
  } catch (const InputError& error) {
    fmt::print(stderr, "spokecity: {}\n", error.message().text(spell_as_flag));
  } catch (const std::exception& error) {
    fmt::print(stderr, "spokecity: {}\n", error.what());
  }
  return exit_bad_input;
}

}  // namespace spokecity
