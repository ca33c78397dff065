#pragma once

#include "pipeline/options/value_forms.h"
#include "world/base/progress.h"

// Options by name, for whatever has text: flags, forms, study files and the records in files.
namespace spokecity {

/// `options_of(options)`, declared beside each struct of options, binds one to its members.
using OptionTable = std::vector<Option>;

OptionTable joined(std::initializer_list<OptionTable> tables);

/// By its name or its key. Throws InputError, suggesting the nearest, if there is none.
Option& option_named(OptionTable& table, std::string_view name);

/// Just these, in this order; or all the others.
OptionTable only(OptionTable table, std::initializer_list<std::string_view> names);
OptionTable without(OptionTable table, std::initializer_list<std::string_view> names);

/// With `Option::only_if` on each.
OptionTable all_only_if(OptionTable table, const std::function<bool()>& applies,
                        const Message& why);

void set_options(OptionTable& table, const Settings& given);

/// Throws InputError for a value that is not allowed, among the options that apply.
void check_values(const OptionTable& table);

/// The same, and refuses or warns of an option that was set from text but has no effect.
void check_typed(const OptionTable& table, Warnings& warnings);

/// Throws InputError if an option was set without one that it needs, or with one that it excludes.
void check_companions(const OptionTable& table);

/// Throws InputError if a file that is written is also one that is read.
void refuse_to_replace_inputs(const OptionTable& table);

/// The options that apply and have a value, in the table's order.
Settings settings_of(const OptionTable& table);

/// Those that were set from text, as they were typed.
Settings typed_settings(const OptionTable& table);

/// A file's record of the options that made it, with values as their user typed them.
Settings respelled(Settings record, const Settings& typed);

template <typename Options>
void check_values_of(Options options) {
  check_values(options_of(options));
}

/// Typed options from names and texts, such as a form's or a study's.
template <typename Options>
Options options_from(const Settings& given, Warnings& warnings, Options options = {}) {
  OptionTable table = options_of(options);
  set_options(table, given);
  check_typed(table, warnings);
  return options;
}

template <typename Options>
Options options_from(const Settings& given, Options options = {}) {
  Warnings unheard;
  return options_from(given, unheard, std::move(options));
}

}  // namespace spokecity
