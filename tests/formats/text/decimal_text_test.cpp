#include "formats/text/decimal_text.h"

#include <gmock/gmock.h>

#include "world/base/random.h"

namespace spokecity {
namespace {

TEST(DecimalText, ReadsBackWithinItsRounding) {
  EXPECT_EQ(decimal_text({0, -0.0001, 0.05, -1.5, 100, 9.9996}, 3), "0 0 0.05 -1.5 100 10");
  Random random(1, "decimals");
  for (int i = 0; i < 2000; ++i) {
    const int decimals = i % 10;
    const double scale = std::pow(10, random.integer(-6, 5));
    const double value = scale * random.uniform(-1, 1);
    EXPECT_NEAR(std::stod(decimal_text({value}, decimals)), value, 0.52 * std::pow(10, -decimals));
  }
}

}  // namespace
}  // namespace spokecity
