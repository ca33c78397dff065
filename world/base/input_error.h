#pragma once

#include <memory>
#include <stdexcept>

#include "world/base/message.h"

namespace spokecity {

/// Bad input or usage. The message names the file, the line where there is one, the value and the
/// remedy, as in `town.cit:12: height="-3" must be above 0`.
class InputError : public std::runtime_error {
 public:
  template <typename... Args>
  explicit InputError(MessageFormat<Args...> format, const Args&... args)
      : InputError(std::make_shared<const Message>(Message::formatted(format, args...))) {}

  /// `what()` is this, with options spelt as keywords.
  const Message& message() const { return *message_; }

 private:
  explicit InputError(const std::shared_ptr<const Message>& message)
      : std::runtime_error(message->text()), message_(message) {}

  std::shared_ptr<const Message> message_;
};

/// For what a caller must ensure of its arguments. A library may not end its host with an assert.
inline void require_argument(bool holds, std::string_view rule) {
  if (!holds) throw InputError("{}", rule);
}

/// The values that a number may have, ends included.
struct Range {
  double least = 0;
  double most = 0;
  std::string_view unit;

  /// As in "from 20 to 500 m".
  std::string text() const {
    return fmt::format("from {} to {}{}{}", least, most, unit.empty() ? "" : " ", unit);
  }
};

/// Throws InputError, naming the field, the value and the range, unless the value is within it.
/// The field is whatever makes a Message.
template <typename Field>
void require_within(const Field& field, double value, const Range& range) {
  if (value >= range.least && value <= range.most) return;
  throw InputError("{} is {}; give a value {}", Message(field), value, range.text());
}

template <typename Field>
void require_within(const Field& field, double value, double least, double most,
                    std::string_view unit = "") {
  require_within(field, value, {least, most, unit});
}

}  // namespace spokecity
