#include "app/cli/command.h"
#include "formats/gdal/gdal_process.h"

int main(int argc, char** argv) {
  spokecity::take_over_gdal();
  return spokecity::run_command_line(argc, argv);
}
