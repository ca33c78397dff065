#pragma once

#include "formats/text/csv_table.h"
#include "world/path.h"

namespace spokecity {

/// What `read_path` reads, from a table that came from `file`.
Path path_in(const CsvTable& table, const std::filesystem::path& file);

}  // namespace spokecity
