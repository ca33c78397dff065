#include "pipeline/options/option.h"

#include <algorithm>

#include "world/base/text_values.h"

namespace spokecity {

Option& Option::repeatable() {
  is_repeatable = true;
  return *this;
}

Option& Option::required() {
  is_required = true;
  return usually("");
}

Option& Option::argument() {
  is_argument = true;
  return *this;
}

Option& Option::needs(std::string other) {
  needed.push_back(std::move(other));
  return *this;
}

Option& Option::excludes(std::string other) {
  excluded.push_back(std::move(other));
  return *this;
}

Option& Option::usually(std::string text) {
  default_text = std::move(text);
  return *this;
}

Option& Option::only_if(std::function<bool()> applies, const Message& why) {
  return objecting([applies = std::move(applies), why](const Option& option) {
    return applies() ? std::nullopt
                     : std::optional(Objection{Message("{} {}", option.label(), why)});
  });
}

Option& Option::objecting(std::function<std::optional<Objection>(const Option&)> objection) {
  objection_ = std::move(objection);
  return *this;
}

std::optional<Objection> Option::objection() const {
  return objection_ ? objection_(*this) : std::nullopt;
}

std::string key_of(std::string_view name) {
  std::string key(name);
  std::ranges::replace(key, '_', '-');
  return key;
}

std::string Option::description() const {
  if (!kind.range) return help;
  return fmt::format("{}; from {} to {}", help, kind.range->least, kind.range->most);
}

void Option::set(std::string_view text) {
  if (!typed_.empty() && !is_repeatable) throw InputError("{} is given twice; keep one", label());
  store_(label(), text, typed_.empty());
  typed_.push_back(kind.choices.empty() ? std::string(text) : texts().back());
}

}  // namespace spokecity
