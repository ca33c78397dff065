#pragma once

#include <string>
#include <string_view>

namespace spokecity {

/// Throws InputError for what tinyxml2 would misread or pass over without a word, and for a
/// document with too many tags or attributes. Other faults are left for tinyxml2 to find.
void screen_xml(std::string_view text, const std::string& file);

}  // namespace spokecity
