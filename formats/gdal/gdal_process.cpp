#include "formats/gdal/gdal_process.h"

#include <cpl_conv.h>
#include <cpl_vsi_virtual.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <atomic>
#include <cerrno>
#include <memory>
#include <mutex>

#include "formats/gdal/gdal_network.h"
#include "formats/gdal/gdal_scope.h"

namespace spokecity {
namespace {

std::atomic<bool> gdal_taken_over = false;

/// Stands in for a remote file system, and owns it, as GDAL has no way to remove one.
class ClosedFileSystem : public VSIFilesystemHandler {
 public:
  explicit ClosedFileSystem(VSIFilesystemHandler* replaced) : replaced_(replaced) {}

  VSIVirtualHandle* Open(const char*, const char*, bool, CSLConstList) override {
    errno = ENETUNREACH;
    return nullptr;
  }
  int Stat(const char*, VSIStatBufL*, int) override { return -1; }

 private:
  std::unique_ptr<VSIFilesystemHandler> replaced_;
};

void close_network() {
  OSRSetPROJEnableNetwork(FALSE);
  CPLHTTPSetFetchCallback(refuse_fetch, nullptr);
  for (const std::string& prefix : remote_file_systems()) {
    auto* closed = new ClosedFileSystem(VSIFileManager::GetHandler(prefix.c_str()));
    VSIFileManager::InstallHandler(prefix, closed);
    if (prefix == "/vsicurl/") VSIFileManager::InstallHandler("/vsicurl?", closed);
  }
  for (const char* name : connecting_drivers) {
    if (GDALDriverH driver = GDALGetDriverByName(name)) {
      GDALDeregisterDriver(driver);
      GDALDestroyDriver(driver);
    }
  }
}

}  // namespace

void take_over_gdal() {
  // The work waits, so that a command that needs no GDAL does not load its drivers.
  gdal_taken_over = true;
}

void use_own_gdal_data(const std::filesystem::path& gdal, const std::filesystem::path& proj) {
  CPLSetConfigOption("GDAL_DATA", gdal.c_str());
  CPLSetConfigOption("GDAL_DRIVER_PATH", "disable");
  CPLSetConfigOption("GDAL_PYTHON_DRIVER_PATH", "disable");
  const std::array<const char*, 2> folders{proj.c_str(), nullptr};
  OSRSetPROJSearchPaths(folders.data());
}

bool gdal_is_ours() {
  if (!gdal_taken_over) return false;
  static std::once_flag once;
  std::call_once(once, [] {
    CPLSetErrorHandler(CPLQuietErrorHandler);
    for (const auto& [name, value] : our_gdal_options) CPLSetConfigOption(name, value);
    GDALSetCacheMax64(GIntBig{256} << 20);
    GDALAllRegister();
    close_network();
  });
  return true;
}

}  // namespace spokecity
