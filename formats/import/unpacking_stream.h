#pragma once

#include <istream>
#include <memory>
#include <string>
#include <string_view>

namespace spokecity {

/// Whether a file that starts so is gzip or bzip2.
bool is_packed(std::string_view start);

/// The bytes of a file in GDAL's file systems, unpacked if need be. Reading throws InputError where
/// they are cut short or fail their checksum. `name` is for messages.
std::unique_ptr<std::istream> open_unpacked(const std::string& path, const std::string& name);

}  // namespace spokecity
