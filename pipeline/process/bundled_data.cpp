#include "pipeline/process/bundled_data.h"

#include "figures/own_fonts.h"
#include "formats/gdal/gdal_process.h"

namespace spokecity {

void use_bundled_data(const std::filesystem::path& packages) {
  const std::filesystem::path folder = packages / "spokecity" / "bundled";
  std::error_code absent;
  if (!is_regular_file(folder / "proj" / "proj.db", absent)) return;
  use_own_gdal_data(folder / "gdal", folder / "proj");
  use_own_fonts(folder / "fonts");
}

}  // namespace spokecity
