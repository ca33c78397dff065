#include "formats/gdal/gdal_process.h"

#include "formats/gdal/gdal_access.h"

namespace spokecity {

void take_over_gdal() {
  set_up_gdal();
}

}  // namespace spokecity
