#pragma once

#include <initializer_list>
#include <string>

#include "world/geometry/vectors.h"

// Rounded numbers for bulky text formats: no exponent, no trailing zeros, no "-0", and several
// times as fast as a general formatter. `decimals` is from 0 to 9.
namespace spokecity {

void append_decimals(std::string& text, std::initializer_list<double> values, int decimals,
                     char separator = ' ');

std::string decimal_text(std::initializer_list<double> values, int decimals, char separator = ' ');

/// "x y z", to a tenth of a millimetre.
std::string point_text(const Vec3& point);

}  // namespace spokecity
