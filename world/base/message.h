#pragma once

#include <fmt/core.h>

#include <functional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace spokecity {

/// How a front end shows an option's name: "block_size" may become `--block-size` or "Block size".
using Spelling = std::function<std::string(std::string_view option)>;

/// The name in backticks.
std::string spell_as_keyword(std::string_view option);

class Message;

/// A format whose arguments may be Messages, which take "{}".
template <typename... Args>
using MessageFormat = fmt::format_string<
    std::conditional_t<std::is_same_v<Args, Message>, const std::string&, const Args&>...>;

/// Text for a user that may name options, without saying how they are spelt. A string literal
/// names one with an at sign, as in "raise @max_height". No other text is searched for one, so a
/// user's words stay as they are.
class Message {
 public:
  Message() = default;
  Message(std::string text) : marked_(std::move(text)) {}

  template <std::size_t Size>
  Message(const char (&literal)[Size]) : marked_(mark_options(literal)) {}

  template <typename First, typename... Rest>
  Message(MessageFormat<First, Rest...> format, const First& first, const Rest&... rest)
      : Message(formatted(format, first, rest...)) {}

  /// Just an option's name.
  static Message option(std::string_view name);

  /// What the constructor does with a format that has been checked already.
  template <typename... Args>
  static Message formatted(fmt::string_view format, const Args&... args) {
    return fmt::vformat(mark_options({format.data(), format.size()}),
                        fmt::make_format_args(argument(args)...));
  }

  bool empty() const { return marked_.empty(); }
  std::string text(const Spelling& spell = spell_as_keyword) const;
  explicit operator std::string() const { return text(); }

  /// The options that it names, in order. The first is the one at fault, where one is.
  std::vector<std::string> options() const;

  /// For another process, where `Message(std::string)` reads it back.
  const std::string& serialized() const { return marked_; }

  auto operator<=>(const Message&) const = default;

 private:
  static std::string mark_options(std::string_view literal);

  static const std::string& argument(const Message& message) { return message.marked_; }
  template <typename Value>
  static const Value& argument(const Value& value) {
    return value;  // NOLINT(bugprone-return-const-ref-from-parameter): used within the expression.
  }

  std::string marked_;
};

}  // namespace spokecity
