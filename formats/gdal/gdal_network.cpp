#include "formats/gdal/gdal_network.h"

#include <cpl_conv.h>
#include <cpl_minixml.h>
#include <cpl_string.h>
#include <gdal.h>

#include <algorithm>
#include <filesystem>
#include <mutex>
#include <set>

#include "formats/files/text_file.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

bool is_gdal_file(const std::string& name) {
  VSIStatBufL status;
  return VSIStatExL(name.c_str(), &status, VSI_STAT_EXISTS_FLAG) == 0;
}

/// Of a local file. `drivers` ends in a null.
bool is_claimed_by(const std::string& name, const char* const* drivers) {
  // A list of siblings spares GDAL reading the folder for each tile of a mosaic.
  const std::array<const char*, 2> siblings{CPLGetFilename(name.c_str()), nullptr};
  return GDALIdentifyDriverEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VECTOR, drivers,
                              siblings.data()) != nullptr;
}

/// Follows every name in a VRT, and in the VRTs that those lead to.
class SourceScreen {
 public:
  explicit SourceScreen(std::string top) : top_(std::move(top)) {}

  void check_file(const std::string& name, int depth) {
    constexpr int deepest = 32;
    constexpr std::array<const char*, 4> services{"WMS", "WMTS", "WCS", nullptr};
    constexpr std::array<const char*, 3> lists{"VRT", "OGR_VRT", nullptr};
    if (depth > deepest) throw InputError("{}: its sources lead back to itself", top_);
    if (is_claimed_by(name, services.data())) refuse(name);
    if (is_claimed_by(name, lists.data())) {
      const CPLXMLTreeCloser tree(CPLParseXMLFile(name.c_str()));
      check_nodes(tree.get(), std::filesystem::path(name).parent_path(), depth + 1);
    }
    for (const char* ending : {".ovr", ".OVR", ".msk", ".MSK"}) {
      if (is_gdal_file(name + ending)) check_file(name + ending, depth + 1);
    }
  }

 private:
  [[noreturn]] void refuse(const std::string& name) const {
    throw InputError(
        "{}: it leads to \"{}\", which is not local data, and Spokecity does not use the network; "
        "copy the data with gdal_translate or ogr2ogr",
        top_, text_excerpt(name));
  }

  void check_nodes(const CPLXMLNode* node, const std::filesystem::path& folder, int depth) {
    for (; node != nullptr; node = node->psNext) {
      const std::string tag = node->eType == CXT_Text ? "" : lower_case(node->pszValue);
      if (tag == "sourcefilename" || tag == "sourcedataset" || tag == "srcdatasource") {
        check_source(CPLGetXMLValue(node, nullptr, ""), folder, depth);
      }
      check_nodes(node->psChild, folder, depth);
    }
  }

  void check_source(const std::string& name, const std::filesystem::path& folder, int depth) {
    const auto holds = [&](std::string_view part) { return name.find(part) != std::string::npos; };
    for (std::string_view prefix : remote_) {
      prefix.remove_suffix(1);  // As there is "/vsicurl?" too.
      if (holds(prefix)) refuse(name);
    }
    if (!is_plain_or_subdataset(lower_case(name))) refuse(name);
    // Each kind of VRT has its own rule for where a relative name starts.
    for (const std::string& file : {name, (folder / name).string()}) {
      if (seen_.insert(file).second && is_gdal_file(file)) check_file(file, depth);
    }
  }

  /// Not a URL, a database's connection string or inline XML.
  static bool is_plain_or_subdataset(std::string_view name) {
    const auto holds = [&](std::string_view part) { return name.find(part) != std::string::npos; };
    if (holds("<") || holds("http:") || holds("https:") || holds("service=")) return false;
    const std::size_t colon = name.find(':');
    if (colon == std::string::npos || name.find('/') < colon) return true;
    constexpr std::array<std::string_view, 9> containers{
        "csv", "geojson", "gpkg", "gtiff_dir", "hdf4_eos", "hdf4_sds", "hdf5", "netcdf", "zarr"};
    return std::ranges::find(containers, name.substr(0, colon)) != containers.end();
  }

  std::string top_;
  std::vector<std::string> remote_ = remote_file_systems();
  std::set<std::string> seen_;
};

/// Whether it is plainly WGS84, or one of the usual projections of that.
bool needs_no_grid(OGRSpatialReferenceH crs) {
  char* text = nullptr;
  OSRExportToProj4(crs, &text);
  const CPLStringList words(CSLTokenizeString(text != nullptr ? text : ""));
  CPLFree(text);
  const std::string_view projection = words.FetchNameValueDef("+proj", "");
  return (projection == "longlat" || projection == "tmerc" || projection == "utm") &&
         std::string_view(words.FetchNameValueDef("+datum", "")) == "WGS84" &&
         words.FindName("+nadgrids") < 0 && OSRIsCompound(crs) == 0;
}

}  // namespace

std::vector<std::string> remote_file_systems() {
  std::vector<std::string> remote;
  const CPLStringList prefixes(VSIGetFileSystemsPrefixes());
  for (int i = 0; i < prefixes.size(); ++i) {
    const std::string prefix = prefixes[i];
    // The streaming ones call themselves local.
    if (!VSIIsLocal(prefix.c_str()) || prefix.ends_with("_streaming/")) remote.push_back(prefix);
  }
  return remote;
}

CPLHTTPResult* refuse_fetch(const char*, CSLConstList, GDALProgressFunc, void*,
                            CPLHTTPFetchWriteFunc, void*, void*) {
  auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
  result->nStatus = 1;
  result->pszErrBuf = CPLStrdup("Spokecity does not use the network");
  return result;
}

std::vector<const char*> local_drivers() {
  std::vector<const char*> names;
  for (int i = 0; i < GDALGetDriverCount(); ++i) {
    const char* name = GDALGetDriverShortName(GDALGetDriver(i));
    if (std::ranges::count(connecting_drivers, std::string_view(name)) == 0) names.push_back(name);
  }
  names.push_back(nullptr);
  return names;
}

void require_local_sources(const std::string& name) {
  SourceScreen(name).check_file(name, 0);
  CPLErrorReset();
}

std::shared_ptr<void> keep_proj_offline_for(OGRSpatialReferenceH crs) {
  static std::mutex mutex;
  static int holders = 0;
  std::unique_lock lock(mutex);
  if (holders == 0 && OSRGetPROJEnableNetwork() == 0) return nullptr;
  if (crs == nullptr || needs_no_grid(crs)) return nullptr;
  if (holders++ == 0) OSRSetPROJEnableNetwork(FALSE);
  lock.unlock();
  return {&holders, [](void*) {
            const std::scoped_lock releasing(mutex);
            if (--holders == 0) OSRSetPROJEnableNetwork(TRUE);
          }};
}

}  // namespace spokecity
