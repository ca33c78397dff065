#include "app/cli/report_text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace spokecity {
namespace {

using Json = nlohmann::ordered_json;
using Reports = std::vector<Report>;

Json json_of(const Report& report) {
  Json object = Json::object();
  for (const Report::Entry& entry : report.entries()) {
    const auto convert = [&]<typename Value>(const Value& value) -> Json {
      if constexpr (std::is_same_v<Value, Reports>) {
        Json items = Json::array();
        for (const Report& item : value) items.push_back(json_of(item));
        return entry.is_group ? items[0] : items;
      } else {
        return value;
      }
    };
    object[entry.key] = std::visit(convert, entry.value);
  }
  return object;
}

struct ValueText {
  const Report::Entry& entry;

  std::string operator()(double value) const {
    return std::isfinite(value) ? (*this)(std::vector{value}) : "none";
  }
  std::string operator()(std::vector<double> values) const {
    // What rounds to nothing has no sign.
    for (double& value : values)
      value = std::abs(value) < 0.5 / std::pow(10, entry.decimals) ? 0 : value;
    return fmt::format("{:.{}f}{}{}", fmt::join(values, ", "), entry.decimals,
                       entry.unit.empty() ? "" : " ", entry.unit);
  }
  std::string operator()(std::uint64_t value) const { return std::to_string(value); }
  std::string operator()(const std::string& value) const { return value; }
  std::string operator()(bool value) const { return value ? "yes" : "no"; }
  std::string operator()(const Reports& items) const {
    return items.empty() || (entry.is_group && items[0].entries().empty()) ? "none" : "";
  }
};

void append_lines(const Report& report, std::size_t indent, std::string& lines) {
  std::size_t widest = 0;
  for (const auto& entry : report.entries()) widest = std::max(widest, entry.key.size());
  for (const Report::Entry& entry : report.entries()) {
    std::string label = entry.key;
    std::ranges::replace(label, '_', ' ');
    const std::string value = std::visit(ValueText{entry}, entry.value);
    lines +=
        fmt::format("{:{}}{:{}}{}\n", "", indent, label, value.empty() ? 0 : widest + 2, value);
    if (const auto* items = std::get_if<Reports>(&entry.value)) {
      for (const Report& item : *items) {
        const std::size_t start = lines.size();
        append_lines(item, indent + (entry.is_group ? 2 : 4), lines);
        if (!entry.is_group && lines.size() > start) lines[start + indent + 2] = '-';
      }
    }
  }
}

}  // namespace

std::string report_text(const Report& report, bool json) {
  if (json) return json_of(report).dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
  std::string text;
  append_lines(report, 0, text);
  return text;
}

}  // namespace spokecity
