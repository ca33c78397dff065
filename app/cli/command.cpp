#include "app/cli/command.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <cstdlib>
#include <list>
#include <map>
#include <utility>

#include "app/cli/report_text.h"
#include "app/cli/terminal.h"
#include "pipeline/process/bundled_data.h"
#include "pipeline/process/child_process.h"
#include "pipeline/process/program_guards.h"
#include "pipeline/process/thread_limit.h"
#include "world/base/version.h"

namespace spokecity {
namespace {

struct Registered {
  CommandInfo info;
  std::function<std::unique_ptr<Command>()> make;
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

std::string flag_name(const Option& option) {
  return option.is_argument ? option.key() : spell_as_flag(option.name);
}

CLI::Option* add_flag(CLI::App& app, Option& option) {
  const std::string names = (option.name == "output" ? "-o," : "") + flag_name(option);
  if (option.kind.form.empty()) {
    return app.add_flag_callback(names, [&option] { option.set("on"); }, option.description());
  }
  const auto set_all = [&option](const CLI::results_t& texts) {
    for (const std::string& text : texts) option.set(text);
    return true;
  };
  CLI::Option* flag = app.add_option(names, CLI::callback_t(set_all), option.description());
  flag->type_name(option.kind.form)->default_str(option.default_text)->required(option.is_required);
  return option.is_repeatable ? flag->take_all() : flag;
}

/// A command with its flags declared.
struct Subcommand {
  std::unique_ptr<Command> command;
  OptionTable own;
  OptionTable general;
  std::optional<int> threads;
  bool dry_run = false;
  CLI::App* flags;

  Subcommand(CLI::App& app, const Registered& entry)
      : command(entry.make()),
        own(command->options()),
        flags(app.add_subcommand(entry.info.name, entry.info.summary)) {
    general = {{"json", command->json, switch_form(), "Print the result as JSON"},
               threads_option(threads),
               {"dry_run", dry_run, switch_form(), "Check the flags and stop"}};
    if (!entry.info.has_report) general = without(general, {"json"});
    for (OptionTable* table : {&own, &general}) {
      for (Option& option : *table) add_flag(*flags, option);
    }
    const auto flag_of = [&](const std::string& name) {
      return flags->get_option(flag_name(option_named(own, name)));
    };
    for (const Option& option : own) {
      for (const std::string& other : option.needed) flag_of(option.name)->needs(flag_of(other));
      for (const std::string& other : option.excluded)
        flag_of(option.name)->excludes(flag_of(other));
    }
    std::string examples = "Examples:";
    for (const std::string& example : entry.info.examples) examples += "\n  " + example;
    flags->footer(examples);
  }

  int run() {
    check_values(general);
    // So that the programs which a command starts keep to the limit too.
    if (threads) setenv(threads_variable, std::to_string(*threads).c_str(), 1);
    const auto limit = thread_limit();
    refuse_to_replace_inputs(own);
    Warnings unheard;
    check_typed(own, unheard);
    command->check();
    if (dry_run) return exit_done;
    // Again, as the check may have settled what the other options depend on.
    check_typed(own, command->warnings);
    command->typed = typed_settings(own);
    try {
      const int status = command->run();
      command->show_warnings();
      return status;
    } catch (...) {
      command->show_warnings();
      throw;
    }
  }
};

int parse_and_run(int argc, const char* const* argv) {
  CLI::App app("Seeded 3D cities for UAV simulation, planner benchmarks and vision datasets.",
               "spokecity");
  app.set_version_flag("--version", fmt::format("spokecity {}", version()));
  app.get_formatter()->column_width(34);
  app.require_subcommand(0, 1);
  std::list<Subcommand> commands;
  for (const auto& entry : registry()) commands.emplace_back(app, entry.second);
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
    print_to_stderr(app.help());
    return exit_bad_input;
  }
  return std::ranges::find(commands, app.get_subcommands().front(), &Subcommand::flags)->run();
}

}  // namespace

void Command::show_warnings() {
  print_warnings(std::exchange(warnings, {}));
}

Progress Command::progress(std::string label) {
  // The line's clock starts after the job's set-up.
  return [this, label = std::move(label), line = Progress()](double fraction) mutable {
    show_warnings();
    if (!line) line = progress_line(label);
    line(fraction);
  };
}

void Command::print(const Report& report) {
  show_warnings();
  fmt::print("{}", report_text(report, json));
}

int Command::no_answer(const Message& why) {
  show_warnings();
  print_to_stderr(fmt::format("spokecity: {}\n", why.text(spell_as_flag)));
  return exit_no_answer;
}

bool register_command(CommandInfo info, std::function<std::unique_ptr<Command>()> make) {
  const std::string name = info.name;
  return registry().emplace(name, Registered{std::move(info), std::move(make)}).second;
}

std::unique_ptr<Command> make_command(const std::string& name) {
  return registry().at(name).make();
}

Option output_option(std::filesystem::path& path, const ValueForm<std::filesystem::path>& form,
                     std::string help) {
  return Option("output", path, form, std::move(help)).required();
}

Option output_option(std::filesystem::path& path, std::string form, std::string help) {
  return output_option(path, file_form(FileUse::written, std::move(form)), std::move(help));
}

int run_command_line(int argc, const char* const* argv) {
  try {
    use_bundled_data(own_program().parent_path().parent_path());
    const int status = parse_and_run(argc, argv);
    if (std::fflush(stdout) != 0) throw InputError("cannot write the result to standard output");
    return status;
  } catch (const std::bad_alloc&) {
    print_to_stderr("spokecity: out of memory; try a smaller city or a coarser resolution\n");
  } catch (const InputError& error) {
    print_to_stderr(fmt::format("spokecity: {}\n", error.message().text(spell_as_flag)));
  } catch (const std::exception& error) {
    print_to_stderr(fmt::format("spokecity: {}\n", error.what()));
  }
  return exit_bad_input;
}

}  // namespace spokecity
