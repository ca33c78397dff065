#include "app/sweep/mean_estimate.h"

#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace spokecity {

Estimate estimate_mean(const std::vector<double>& samples, Measure measure) {
  const double count = samples.size();
  const double sum = std::accumulate(samples.begin(), samples.end(), 0.0);
  if (measure == Measure::yes_or_no) return share_of(sum, count);
  const double mean = sum / count;
  if (count < 2) return {mean, std::nan(""), std::nan("")};
  if (measure == Measure::fraction &&
      std::ranges::count(samples, samples[0]) == std::ssize(samples)) {
    // Student's interval would have no width. Wilson's bounds the share of all samples that are
    // like these, and the rest may be anything from 0 to 1.
    const double alike = share_of(count, count).low;
    return {mean, alike * mean, 1 - alike * (1 - mean)};
  }
  double squares = 0;
  for (const double sample : samples) squares += (sample - mean) * (sample - mean);
  const double half = quantile(boost::math::students_t(count - 1), 0.975) *
                      std::sqrt(squares / (count - 1) / count);
  return {mean, measure == Measure::any ? mean - half : std::max(mean - half, 0.0),
          measure == Measure::fraction ? std::min(mean + half, 1.0) : mean + half};
}

}  // namespace spokecity
