#include "figures/report/chart_scale.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "figures/round_step.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

std::string tick_number(double value) {
  return fmt::format("{}{:.10g}", value < 0 ? "\u2212" : "", std::abs(value));
}

std::string power_of_ten_text(int exponent) {
  constexpr Names<10> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) text += raised.at(digit - '0');
  return text;
}

}  // namespace

ChartScale::ChartScale(const ChartAxis& axis, std::vector<double> values)
    : logarithmic_(axis.logarithmic) {
  if (!axis.categories.empty()) {
    low_ = -0.5;
    high_ = static_cast<double>(axis.categories.size()) - 0.5;
    for (const std::string& name : axis.categories) {
      ticks_.push_back({static_cast<double>(ticks_.size()), name});
    }
    return;
  }
  values.insert(values.end(), axis.ticks.begin(), axis.ticks.end());
  std::erase_if(values, [&](double value) { return !shows(value); });
  if (values.empty()) values = {1};
  low_ = along(axis.least.value_or(std::ranges::min(values)));
  high_ = along(axis.most.value_or(std::ranges::max(values)));
  if (high_ - low_ <= 1e-9 * std::abs(low_)) {
    const double pad = std::max(0.1 * std::abs(low_), 0.5);
    high_ = low_ + pad;
    if (!axis.least) low_ -= pad;
  }
  if (axis.ticks.empty()) {
    add_round_ticks(axis);
    return;
  }
  const double margin = 0.07 * (high_ - low_);
  if (!axis.least) low_ -= margin;
  if (!axis.most) high_ += margin;
  for (const double value : axis.ticks) {
    if (shows(value)) ticks_.push_back({value, tick_number(value)});
  }
}

void ChartScale::add_round_ticks(const ChartAxis& axis) {
  double step = round_step((high_ - low_) / 6);
  if (logarithmic_) step = std::max(step, 1.0);
  if (!axis.least) low_ = step * std::floor(low_ / step);
  if (!axis.most) high_ = step * std::ceil(high_ / step);
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  const double first = std::ceil(low_ / step - 1e-9);
  for (int i = 0; first + i <= high_ / step + 1e-9; ++i) {
    const double place = (first + i) * step + 0.0;
    const double value = logarithmic_ ? std::pow(10, place) : place;
    std::string text = tick_number(value);
    if (logarithmic_ && (low_ < -3 || high_ > 4)) {
      text = power_of_ten_text(static_cast<int>(std::lround(place)));
    } else if (!logarithmic_ && decimals > 0 && decimals <= 6) {
      text = fmt::format("{}{:.{}f}", value < 0 ? "\u2212" : "", std::abs(value), decimals);
    }
    ticks_.push_back({value, std::move(text)});
  }
}

bool ChartScale::shows(double value) const {
  return std::isfinite(along(value));
}

double ChartScale::share(double value) const {
  return std::clamp((along(value) - low_) / (high_ - low_), -20.0, 20.0);
}

double ChartScale::along(double value) const {
  return logarithmic_ ? std::log10(value) : value;
}

}  // namespace spokecity
