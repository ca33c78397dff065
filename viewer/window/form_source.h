#pragma once

#include <memory>

#include "pipeline/options/option_table.h"

namespace spokecity {

/// A table that owns the struct it is bound to.
struct FormOptions {
  OptionTable table;
  std::shared_ptr<void> options;

  /// If there is one, it gives the empty options the values that follow from the others.
  std::function<void()> imply;
};

/// Makes a form's options afresh, at their defaults.
using FormSource = std::function<FormOptions()>;

template <typename Options, typename Bind>
FormSource form_source(const Options& usual, Bind bind) {
  return [usual, bind] {
    const auto options = std::make_shared<Options>(usual);
    return FormOptions{bind(*options), options};
  };
}

template <typename Options>
FormSource form_source(const Options& usual = {}) {
  return form_source(usual, [](Options& options) { return options_of(options); });
}

}  // namespace spokecity
