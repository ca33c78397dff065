#include "pipeline/reports/report.h"

namespace spokecity {

Report& Report::add(Entry entry) {
  entries_.push_back(std::move(entry));
  return *this;
}

Report& Report::number(std::string key, double value, std::string unit, int decimals) {
  return add({std::move(key), value, std::move(unit), decimals});
}

Report& Report::numbers(std::string key, std::vector<double> values, std::string unit,
                        int decimals) {
  return add({std::move(key), std::move(values), std::move(unit), decimals});
}

Report& Report::count(std::string key, std::uint64_t value) {
  return add({std::move(key), value});
}

Report& Report::text(std::string key, std::string_view value) {
  return add({std::move(key), std::string(value)});
}

Report& Report::truth(std::string key, bool value) {
  return add({std::move(key), value});
}

Report& Report::group(std::string key, Report members) {
  return add({std::move(key), std::vector{std::move(members)}, "", 0, true});
}

Report& Report::list(std::string key, std::vector<Report> items) {
  return add({std::move(key), std::move(items)});
}

}  // namespace spokecity
