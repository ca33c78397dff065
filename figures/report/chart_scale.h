#pragma once

#include "figures/report/chart.h"

namespace spokecity {

/// An axis's range and its ticks.
class ChartScale {
 public:
  struct Tick {
    double value = 0;
    std::string text;
  };

  /// `values` are the data along it.
  ChartScale(const ChartAxis& axis, std::vector<double> values);

  bool shows(double value) const;
  const std::vector<Tick>& ticks() const { return ticks_; }

  /// From 0 at the axis's start to 1 at its end. Far outside it is held back, so that no coordinate
  /// is absurd.
  double share(double value) const;

 private:
  double along(double value) const;
  void add_round_ticks(const ChartAxis& axis);

  bool logarithmic_;
  double low_ = 0;
  double high_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace spokecity
