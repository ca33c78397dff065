#pragma once

#include "app/sweep/study.h"

namespace spokecity {

/// Has the commands themselves check every value, and throws InputError for the first bad one.
/// `file` is the study's name for messages.
void check_study(const Study& study, const std::string& file);

}  // namespace spokecity
