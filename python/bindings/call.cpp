#include "python/bindings/call.h"

#include <map>
#include <thread>

#include "world/base/stopwatch.h"

namespace spokecity::python {
namespace {

constexpr double seconds_between_reports = 0.05;

std::map<std::string, std::function<OptionTable()>>& described_jobs() {
  static std::map<std::string, std::function<OptionTable()>> jobs;
  return jobs;
}

nb::list keyword_rows(const std::string& job) {
  nb::list rows;
  for (const Option& option : described_jobs().at(job)()) {
    rows.append(nb::make_tuple(
        option.name, option.kind.form, option.default_text, option.description(),
        option.is_repeatable, option.kind.file_use != FileUse::none, !option.kind.choices.empty()));
  }
  return rows;
}

}  // namespace

Call::Call(const std::vector<std::pair<std::string, nb::bytes>>& settings, nb::object progress)
    : progress_(std::move(progress)) {
  for (const auto& [name, text] : settings) given_.emplace_back(name, bytes_of(text));
}

void Call::set(OptionTable table) {
  set_options(table, given_);
  check_companions(table);
  check_typed(table, warnings);
  typed = typed_settings(table);
}

void Call::refuse_without(const Message& missing,
                          std::initializer_list<std::string_view> names) const {
  for (const auto& [name, text] : given_) {
    if (std::ranges::count(names, name) == 0) continue;
    throw InputError("{} has no effect without {}", Message::option(name), missing);
  }
}

Progress Call::listener() const {
  // Python runs signal handlers on its main thread alone, so the caller's has turns of its own.
  return [this, caller = std::this_thread::get_id(), age = Stopwatch(),
          last = std::array<double, 2>{}](double fraction) mutable {
    const bool on_caller = std::this_thread::get_id() == caller;
    if (!on_caller && progress_.is_none()) return;
    double& previous = last[on_caller ? 0 : 1];
    const double now = age.seconds();
    if (now < previous + seconds_between_reports) return;
    previous = now;
    const nb::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (!progress_.is_none() && fraction < 1) progress_(fraction);
  };
}

void Call::finish() const {
  if (!progress_.is_none()) progress_(1.0);
}

void describe_job(const std::string& job, const std::function<OptionTable()>& table) {
  described_jobs()[job] = table;
}

const World& world_of(const FlightSite& site) {
  require_argument(site.world() != nullptr, "this needs a city, not a surface model");
  return *site.world();
}

void bind_calls(nb::module_& module) {
  nb::class_<Call>(module, "Call")
      .def(nb::init<const std::vector<std::pair<std::string, nb::bytes>>&, nb::object>(), nb::arg(),
           nb::arg().none())
      .def("warnings", [](const Call& call) {
        nb::list texts;
        for (const Message& warning : call.warnings) texts.append(python_text(warning.text()));
        return texts;
      });
  module.def("describe", keyword_rows);
}

}  // namespace spokecity::python
