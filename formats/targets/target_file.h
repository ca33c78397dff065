#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "world/target_limits.h"

// The `.tgt` format, as docs/targets.md describes it.
namespace spokecity {

/// `text` is UTF-8, and `file` its name for messages.
std::vector<Target> parse_targets(std::string_view text, const std::string& file);
std::vector<Target> read_targets(const std::filesystem::path& path);

/// Parsing the text gives the targets back.
std::string targets_text(const std::vector<Target>& targets);
void write_targets(const std::vector<Target>& targets, const std::filesystem::path& path);

}  // namespace spokecity
