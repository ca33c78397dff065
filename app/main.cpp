#include <malloc.h>

#include "app/cli/command.h"
#include "formats/gdal/gdal_process.h"
#include "pipeline/process/program_guards.h"

int main(int argc, char** argv) {
#ifdef __GLIBC__
  // Textures and frames are large and short-lived, and fresh pages are slow: keep what is freed.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
#endif
  spokecity::guard_program();
  spokecity::take_over_gdal();
  return spokecity::run_command_line(argc, argv);
}
