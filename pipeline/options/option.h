#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>

#include "world/base/input_error.h"

namespace spokecity {

using Paths = std::vector<std::filesystem::path>;

/// An option's name with dashes, as files store it.
std::string key_of(std::string_view name);

enum class FileUse { none, read, written };

/// What a front end shows of an option's values.
struct ValueKind {
  std::string form;  ///< As in "METRES", "E,N" or "a|b|c". Empty for a switch.
  std::optional<Range> range;
  std::vector<std::string> choices;  ///< The only values allowed, if there are any.
  FileUse file_use = FileUse::none;
};

/// A kind of value: its text, and what it may be. `name` is the option, for an InputError.
template <typename Value>
struct ValueForm {
  ValueKind kind;
  std::function<Value(const Message& name, std::string_view text)> parse;
  std::function<std::string(const Value&)> text;
  std::function<void(const Message& name, const Value&)> check;  ///< These two may be empty.
  std::function<Paths(const Value&)> files;
};

/// Why an option would have no effect.
struct Objection {
  Message text;
  bool fatal = true;  ///< Otherwise any text is a warning.
};

/// One member of a struct of options, by name. The member's value when it is bound is the default,
/// and the struct must outlive the binding.
class Option {
 public:
  /// The member is a Value, an optional one, or a vector of them, which makes it repeatable.
  template <typename Member, typename Value>
  Option(std::string name, Member& member, const ValueForm<Value>& form, std::string help);

  std::string name;  ///< In snake_case.
  std::string help;
  ValueKind kind;
  std::string default_text;
  bool is_repeatable = false;
  bool is_required = false;
  bool is_argument = false;           ///< A command line gives it by its place, without its name.
  std::vector<std::string> needed;    ///< The options that must be given with it,
  std::vector<std::string> excluded;  ///< and those that must not.

  Option& repeatable();  ///< For a list, which each further text then extends.
  Option& required();
  Option& argument();
  Option& needs(std::string other);
  Option& excludes(std::string other);

  /// The default to show for a member that is left empty.
  Option& usually(std::string text);

  /// `why` follows the name, as in "has no effect without @lidar".
  Option& only_if(std::function<bool()> applies, const Message& why);
  Option& objecting(std::function<std::optional<Objection>(const Option&)> objection);

  std::string key() const { return key_of(name); }
  Message label() const { return is_argument ? Message(name) : Message::option(name); }

  /// The help, with any range.
  std::string description() const;

  /// Parses a value into the member. Throws InputError if the text is not of its form.
  void set(std::string_view text);

  /// What `set` was given, with choices in their own spelling.
  const std::vector<std::string>& typed() const { return typed_; }

  /// The member's values; none if it is empty.
  std::vector<std::string> texts() const { return texts_(); }
  Paths files() const { return files_(); }

  std::optional<Objection> objection() const;
  bool applies() const { return !objection(); }

  /// Throws InputError for a value that is not allowed.
  void check() const { check_(label()); }

 private:
  template <typename Value, typename Member>
  static std::span<const Value> values_in(const Member& member) {
    if constexpr (std::is_same_v<Member, std::vector<Value>>) {
      return member;
    } else if constexpr (std::is_same_v<Member, std::optional<Value>>) {
      return member ? std::span(&*member, 1) : std::span<const Value>();
    } else if constexpr (requires { member.empty(); }) {
      return {&member, member.empty() ? 0U : 1U};
    } else {
      return {&member, 1};
    }
  }

  std::vector<std::string> typed_;
  std::function<void(const Message& name, std::string_view text, bool first)> store_;
  std::function<std::vector<std::string>()> texts_;
  std::function<Paths()> files_;
  std::function<void(const Message& name)> check_;
  std::function<std::optional<Objection>(const Option&)> objection_;
};

template <typename Member, typename Value>
Option::Option(std::string name, Member& member, const ValueForm<Value>& form, std::string help)
    : name(std::move(name)),
      help(std::move(help)),
      kind(form.kind),
      is_repeatable(std::is_same_v<Member, std::vector<Value>>) {
  store_ = [&member, parse = form.parse](const Message& label, std::string_view text,
                                         [[maybe_unused]] bool first) {
    Value value = parse(label, text);
    if constexpr (std::is_same_v<Member, std::vector<Value>>) {
      if (first) member.clear();
      member.push_back(std::move(value));
    } else if constexpr (requires { member.insert(member.end(), value.begin(), value.end()); }) {
      if (first) member.clear();
      member.insert(member.end(), value.begin(), value.end());
    } else {
      member = std::move(value);
    }
  };
  texts_ = [&member, text = form.text] {
    std::vector<std::string> texts;
    for (const Value& value : values_in<Value>(member)) texts.push_back(text(value));
    return texts;
  };
  files_ = [&member, files_of = form.files] {
    Paths files;
    for (const Value& value : values_in<Value>(member)) {
      for (auto& file : files_of ? files_of(value) : Paths()) files.push_back(std::move(file));
    }
    return files;
  };
  check_ = [&member, check = form.check](const Message& label) {
    if (!check) return;
    for (const Value& value : values_in<Value>(member)) check(label, value);
  };
  if (const auto usual = texts(); !usual.empty()) default_text = usual.front();
}

}  // namespace spokecity
