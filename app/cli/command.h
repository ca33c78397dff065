#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "world/base/input_error.h"
#include "world/base/text_values.h"
#include "world/geometry/vectors.h"

namespace CLI {
class App;
class Option;
}  // namespace CLI

// Commands declare their flags through this header, so that CLI11, which is slow to compile, is
// compiled once, and so that every value is parsed strictly and every message has one form.
namespace spokecity {

inline constexpr int exit_done = 0;
inline constexpr int exit_no_answer = 1;
inline constexpr int exit_bad_input = 2;

/// Each sets `value` from what was typed for `flag`, or throws InputError. Points are "E,N" and
/// "E,N,H".
void parse_value(std::string_view flag, std::string_view text, double& value);
void parse_value(std::string_view flag, std::string_view text, int& value);
void parse_value(std::string_view flag, std::string_view text, std::uint64_t& value);
void parse_value(std::string_view flag, std::string_view text, std::string& value);
void parse_value(std::string_view flag, std::string_view text, std::filesystem::path& value);
void parse_value(std::string_view flag, std::string_view text, Vec2& value);
void parse_value(std::string_view flag, std::string_view text, Vec3& value);

template <typename Value>
void parse_value(std::string_view flag, std::string_view text, std::optional<Value>& value) {
  parse_value(flag, text, value.emplace());
}

/// The place of what was typed among the choices.
std::size_t parse_choice(std::string_view flag, std::string_view text,
                         std::span<const std::string_view> choices);

/// A flag, or a positional argument if its name has no dashes.
class Flag {
 public:
  explicit Flag(CLI::Option& option) : option_(&option) {}

  Flag& required();
  Flag& repeatable();
  Flag& excludes(const Flag& other);
  Flag& needs(const Flag& other);

  /// The default that help shows.
  Flag& shows_default(const std::string& text);

  /// Replaces the form and the help that it was added with.
  Flag& describe(const std::string& form, const std::string& help);

  /// Whether it was typed, once the command line has been parsed.
  bool given() const;

 private:
  CLI::Option* option_;
};

class Flags {
 public:
  using Parse = std::function<void(std::string_view flag, std::string_view text)>;

  explicit Flags(CLI::App& app) : app_(&app) {}

  /// `names` is as in "-o,--output", and `form` is the value as help shows it, as in "METRES".
  Flag add_parsed(const std::string& names, const std::string& form, const std::string& help,
                  Parse parse);

  /// Help shows a number's or a text's present value as the default.
  template <typename Value>
  Flag add(const std::string& names, const std::string& form, Value& value,
           const std::string& help) {
    Flag flag = add_parsed(names, form, help, [&value](std::string_view name, auto text) {
      parse_value(name, text, value);
    });
    if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>) {
      flag.shows_default(fmt::format("{}", value));
    }
    return flag;
  }

  /// One that may be given many times.
  template <typename Value>
  Flag add(const std::string& names, const std::string& form, std::vector<Value>& values,
           const std::string& help) {
    const auto append = [&values](std::string_view name, std::string_view text) {
      parse_value(name, text, values.emplace_back());
    };
    return add_parsed(names, form, help, append).repeatable();
  }

  /// An enumeration, by the names of its values. `choices` must outlive the command.
  template <typename Enum>
  Flag add_choice(const std::string& names, std::span<const std::string_view> choices, Enum& value,
                  const std::string& help) {
    const auto choose = [&value, choices](std::string_view name, std::string_view text) {
      value = static_cast<Enum>(parse_choice(name, text, choices));
    };
    return add_parsed(names, choice_form(choices), help, choose)
        .shows_default(std::string(choices[static_cast<std::size_t>(value)]));
  }

  /// One that takes no value.
  Flag add_switch(const std::string& names, bool& value, const std::string& help);

  /// `--json`, for a command that prints a Report.
  void add_json(bool& value);

  /// A whole command line, shown at the end of the help.
  void add_example(const std::string& example);

 private:
  static std::string choice_form(std::span<const std::string_view> choices);

  CLI::App* app_;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Flags& flags) = 0;

  /// Throws the InputError that `run` would for a bad value, without the city. It is called
  /// before `run`, and `--dry-run` stops after it.
  virtual void check() {}

  /// Returns the exit status. Throws InputError for bad input.
  virtual int run() = 0;
};

/// Returns true, so that a command's file can register it as the program starts.
bool register_command(const std::string& name, const std::string& summary,
                      std::unique_ptr<Command> command);

/// Runs the registered command that the arguments name, and returns the exit status. Any failure
/// becomes one message on stderr.
int run_command_line(int argc, const char* const* argv);

}  // namespace spokecity
