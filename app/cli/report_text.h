#pragma once

#include "pipeline/reports/report.h"

namespace spokecity {

/// A JSON object, or aligned lines for people.
std::string report_text(const Report& report, bool json);

}  // namespace spokecity
