#pragma once

#include <string>
#include <string_view>

namespace spokecity {

/// Tags, comments and attributes together. Each takes about 100 bytes once parsed.
inline constexpr std::size_t most_xml_nodes = 80'000'000;

/// Throws InputError for what tinyxml2 would misread or pass over without a word, and for a
/// document with too many tags or attributes. Other faults are left for tinyxml2 to find.
void screen_xml(std::string_view text, const std::string& file);

}  // namespace spokecity
