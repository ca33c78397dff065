#pragma once

#include <array>
#include <memory>

namespace spokecity {

struct GdalOption {
  const char* name;
  const char* value;
};

/// What we need of GDAL's configuration, whoever owns the process.
inline constexpr std::array<GdalOption, 3> our_gdal_options{{
    {"GDAL_PAM_ENABLED", "NO"},
    {"GDAL_VRT_ENABLE_PYTHON", "NO"},
    {"GDAL_ERROR_ON_LIBJPEG_WARNING", "TRUE"},  // Otherwise a truncated JPEG is read as grey.
}};

/// Every function that calls GDAL holds one, or is called only by one that does. While it lives,
/// GDAL on this thread prints nothing, writes no .aux.xml files and cannot fetch a URL; then the
/// thread has the host's handlers, options and last error again. Other threads see no change.
///
/// It is a local variable: keep it out of objects, and call no callback or parallel loop under it.
/// One inside another costs nothing, nor does any after `take_over_gdal`.
class GdalScope {
 public:
  GdalScope();
  ~GdalScope();
  GdalScope(const GdalScope&) = delete;
  GdalScope& operator=(const GdalScope&) = delete;

 private:
  class BorrowedThread;
  std::unique_ptr<BorrowedThread> borrowed_;
};

}  // namespace spokecity
