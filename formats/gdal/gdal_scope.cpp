#include "formats/gdal/gdal_scope.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>

#include <clocale>
#include <cstdlib>
#include <mutex>

#include "formats/gdal/gdal_network.h"
#include "formats/gdal/gdal_process.h"

namespace spokecity {
namespace {

constexpr std::array<GdalOption, 4> guest_gdal_options{{
    // No remote file has this name, or one of no extensions. The streaming file systems read only
    // the second.
    {"CPL_VSIL_CURL_ALLOWED_FILENAME", ""},
    {"CPL_VSIL_CURL_ALLOWED_EXTENSIONS", ""},
    // GDAL's own workers would be outside the scope.
    {"GDAL_NUM_THREADS", "1"},
    {"VRT_NUM_THREADS", "1"},
}};

/// GDAL's defaults for the options by which a host would change what we read or write.
constexpr std::array<GdalOption, 14> gdal_defaults{{
    {"CHECK_WITH_INVERT_PROJ", "NO"},
    {"GDAL_DISABLE_READDIR_ON_OPEN", "NO"},
    {"GDAL_GEOREF_SOURCES", "PAM,INTERNAL,TABFILE,WORLDFILE,XML"},
    {"GDAL_RASTERIO_RESAMPLING", "NEAREST"},
    {"GDAL_TIFF_ENDIANNESS", "NATIVE"},
    {"GTIFF_FORCE_RGBA", "NO"},
    {"GTIFF_IGNORE_READ_ERRORS", "NO"},
    {"GTIFF_IMPLICIT_JPEG_OVR", "YES"},
    {"GTIFF_POINT_GEO_IGNORE", "NO"},
    {"GTIFF_SRS_SOURCE", ""},
    {"OGR_ARC_STEPSIZE", "4"},
    {"OGR_CT_OP_SELECTION", "PROJ"},
    {"OSR_WKT_FORMAT", "DEFAULT"},
    {"SHAPE_RESTORE_SHX", "NO"},
}};

thread_local bool inside_gdal_scope = false;

/// `options` are the thread's own, which hide the process's.
void use_our_gdal_options(CPLStringList options) {
  for (const auto& [name, value] : gdal_defaults) {
    if (CPLGetConfigOption(name, nullptr) == nullptr) continue;
    // The programs obey the environment, so a library call does too.
    const char* inherited = std::getenv(name);
    options.SetNameValue(name, inherited != nullptr ? inherited : value);
  }
  for (const auto& [name, value] : our_gdal_options) options.SetNameValue(name, value);
  for (const auto& [name, value] : guest_gdal_options) options.SetNameValue(name, value);
  CPLSetThreadLocalConfigOptions(options.List());
}

/// Registering again would bring back any driver that the host has removed.
void register_drivers_if_none() {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  if (GDALGetDriverCount() == 0) GDALAllRegister();
}

locale_t c_locale() {
  static const locale_t locale = newlocale(LC_ALL_MASK, "C", nullptr);
  return locale;
}

}  // namespace

class GdalScope::BorrowedThread {
 public:
  BorrowedThread() {
    CPLPushErrorHandler(CPLQuietErrorHandler);
    CPLSetCurrentErrorHandlerCatchDebug(FALSE);  // A host that sets CPL_DEBUG wants those.
    register_drivers_if_none();
    use_our_gdal_options(hosts_options_);
    CPLHTTPPushFetchCallback(refuse_fetch, nullptr);
    CPLErrorReset();
    inside_gdal_scope = true;
  }

  ~BorrowedThread() {
    inside_gdal_scope = false;
    CPLHTTPPopFetchCallback();
    CPLSetThreadLocalConfigOptions(hosts_options_.List());
    CPLPopErrorHandler();
    uselocale(hosts_locale_);
  }

  BorrowedThread(const BorrowedThread&) = delete;
  BorrowedThread& operator=(const BorrowedThread&) = delete;

 private:
  CPLErrorStateBackuper hosts_last_error_;
  CPLStringList hosts_options_{CPLGetThreadLocalConfigOptions()};
  locale_t hosts_locale_ = uselocale(c_locale());
};

GdalScope::GdalScope() {
  if (!inside_gdal_scope && !gdal_is_ours()) borrowed_ = std::make_unique<BorrowedThread>();
}

GdalScope::~GdalScope() = default;

}  // namespace spokecity
