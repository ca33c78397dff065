#include "formats/import/map_source.h"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <algorithm>
#include <atomic>
#include <set>

#include "formats/files/file_io.h"
#include "formats/files/text_file.h"
#include "formats/gdal/gdal_network.h"
#include "formats/gdal/gdal_process.h"
#include "formats/import/unpacking_stream.h"
#include "world/base/input_error.h"
#include "world/base/text_values.h"

namespace spokecity {
namespace {

constexpr std::size_t largest_unpacked_map = std::size_t{2} << 30;

bool has_ending_among(const std::filesystem::path& path,
                      std::initializer_list<std::string_view> endings) {
  return std::ranges::find(endings, ending_of(path)) != endings.end();
}

bool holds_text(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// From the first letter that is no byte-order mark, space or record separator.
std::string_view map_text_of(std::string_view head) {
  return head.substr(std::min(head.find_first_not_of("\xEF\xBB\xBF \t\r\n\x1E"), head.size()));
}

/// The name of the top element, without its prefix.
std::string_view xml_root_of(std::string_view text) {
  while (text.starts_with("<?") || text.starts_with("<!")) {
    const std::size_t end = text.find(text.starts_with("<!--") ? "-->" : ">");
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  if (!text.starts_with('<')) return {};
  const std::string_view name = text.substr(1, text.find_first_of(" \t\r\n/>") - 1);
  return name.substr(name.find(':') + 1);
}

MapFormat map_format_of(std::string_view head) {
  if (holds_text(head.substr(0, 20), "OSMHeader")) return MapFormat::osm_pbf;
  const std::string_view text = map_text_of(head);
  const std::string_view root = xml_root_of(text);
  if (root == "osm" || root == "osmChange") return MapFormat::osm_xml;
  if (root == "CityModel" || (!root.empty() && holds_text(text, "opengis.net/citygml/building"))) {
    return MapFormat::city_gml;
  }
  if (!text.starts_with('{')) return MapFormat::layers;
  const bool is_geojson = holds_text(text, "\"coordinates\"");
  if (holds_text(text, "\"CityObjects\"")) return MapFormat::city_json;
  if (is_geojson) return MapFormat::layers;
  if (holds_text(text, "\"CityJSON") || holds_text(text, "\"vertices\"")) {
    return MapFormat::city_json;
  }
  return holds_text(text, "\"elements\"") ? MapFormat::osm_json : MapFormat::layers;
}

std::string map_head_of(const MapFile& file) {
  std::string head(1 << 16, '\0');
  const auto in = open_map_bytes(file);
  in->read(head.data(), static_cast<std::streamsize>(head.size()));
  head.resize(in->gcount());
  return head;
}

/// As it is stored.
std::string first_bytes_of(const std::string& path) {
  std::string bytes(4, '\0');
  VSILFILE* file = VSIFOpenL(path.c_str(), "rb");
  if (file == nullptr) return "";
  bytes.resize(VSIFReadL(bytes.data(), 1, bytes.size(), file));
  VSIFCloseL(file);
  return bytes;
}

std::filesystem::path unpacked_name_of(const std::filesystem::path& path) {
  return has_ending_among(path, {".gz", ".bz2"}) ? path.stem() : path.filename();
}

std::string whole_map_file(const MapFile& file) {
  std::string bytes;
  std::string chunk(1 << 20, '\0');
  for (const auto in = open_map_bytes(file); *in;) {
    in->read(chunk.data(), static_cast<std::streamsize>(chunk.size()));
    if (bytes.size() + in->gcount() > largest_unpacked_map) {
      throw InputError("{}: it holds over 2 GiB, too much to unpack in memory; unpack it first",
                       file.name);
    }
    bytes.append(chunk, 0, in->gcount());
  }
  return bytes;
}

/// The file keeps its name, as GDAL names a layer after it.
void move_into_memory(MapFile& file, std::string bytes) {
  static std::atomic<std::uint64_t> count = 0;
  const std::string path =
      fmt::format("/vsimem/spokecity_map_{}/{}", ++count, unpacked_name_of(file.path).string());
  const std::shared_ptr<std::string> held(new std::string(std::move(bytes)),
                                          [path](const std::string* each) {
                                            VSIRmdirRecursive(CPLGetPath(path.c_str()));
                                            VSIUnlink(path.c_str());
                                            delete each;
                                          });
  VSIFCloseL(VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(held->data()),
                                  held->size(), FALSE));
  file.memory = held;
  file.path = path;
}

MapFile described_map_file(std::string name, std::string path) {
  MapFile file{std::move(name), std::move(path)};
  file.head = map_head_of(file);
  if (file.head.starts_with("\xFF\xFE") || file.head.starts_with("\xFE\xFF")) {
    move_into_memory(file, decode_text(whole_map_file(file), file.name));
    file.head = map_head_of(file);
  }
  file.format = map_format_of(file.head);
  return file;
}

bool is_city_model(const MapFile& file) {
  return file.format == MapFormat::city_gml || file.format == MapFormat::city_json;
}

bool is_web_page(const MapFile& file) {
  return lower_case(xml_root_of(map_text_of(file.head))) == "html";
}

/// Tiles come in numbers, and one whose download failed would leave a hole in the city.
void require_downloaded(const std::vector<MapFile>& files) {
  for (const MapFile& file : files) {
    if (!has_ending_among(unpacked_name_of(file.name),
                          {".gml", ".xml", ".json", ".jsonl", ".citygml", ".cityjson"})) {
      continue;
    }
    if (!file.head.empty() && !is_web_page(file)) continue;
    throw InputError("{}: it is {}; download the tile again, or remove it", file.name,
                     file.head.empty() ? Message("empty") : Message("a web page"));
  }
}

/// The datasets among a folder's entries. Tables and plain XML or JSON count only if nothing else
/// does, as they mostly describe the rest.
std::vector<MapFile> datasets_among(const CPLStringList& entries, const std::string& name,
                                    const std::string& folder) {
  std::set<std::filesystem::path> paths;
  for (int i = 0; i < entries.size(); ++i) paths.insert(entries[i]);
  std::set<std::filesystem::path> folders;
  std::vector<MapFile> sure;
  std::vector<MapFile> doubtful;
  for (const std::filesystem::path& path : paths) {
    const std::filesystem::path inner = unpacked_name_of(path);
    if (inner.string().starts_with('.')) continue;
    if (has_ending_among(path, {".shp", ".tab", ".gdbtable"})) {
      if (!folders.insert(path.parent_path()).second) continue;
      const std::string tail = path.has_parent_path() ? "/" + path.parent_path().string() : "";
      sure.push_back({name + tail, folder + tail});
      continue;
    }
    const bool is_map =
        has_ending_among(inner, {".osm", ".pbf", ".geojson", ".geojsonl", ".geojsons", ".gml",
                                 ".citygml", ".cityjson", ".gpkg", ".fgb", ".kml", ".mif"});
    if (!is_map && !has_ending_among(inner, {".xml", ".json", ".jsonl", ".csv"})) continue;
    MapFile file = described_map_file(name + "/" + path.string(), folder + "/" + path.string());
    const bool known =
        is_map || file.format != MapFormat::layers || holds_text(file.head, "\"coordinates\"");
    (known ? sure : doubtful).push_back(std::move(file));
  }
  if (std::ranges::any_of(sure, is_city_model)) {
    require_downloaded(sure);
    require_downloaded(doubtful);
  }
  return sure.empty() ? doubtful : sure;
}

std::string zip_root_of(const std::string& path) {
  const bool plain = ending_of(path) == ".zip" && !path.starts_with("/vsizip/");
  return plain ? "/vsizip/" + path : "/vsizip/{" + path + "}";
}

CPLStringList entries_of_zip(const std::string& name, const std::string& root) {
  CPLStringList entries(VSIReadDirRecursive(root.c_str()));
  if (entries.empty()) throw InputError("{}: it is cut short or damaged; copy it again", name);
  return entries;
}

/// The city models among the entries, and in their zip files down to `depth` archives.
void add_model_tiles(const CPLStringList& entries, const std::string& name,
                     const std::string& folder, int depth, std::vector<MapFile>& tiles) {
  for (MapFile& file : datasets_among(entries, name, folder)) {
    if (is_city_model(file)) tiles.push_back(std::move(file));
  }
  std::set<std::filesystem::path> paths;
  for (int i = 0; i < entries.size(); ++i) paths.insert(entries[i]);
  for (const std::filesystem::path& path : paths) {
    if (ending_of(path) != ".zip" || path.filename().string().starts_with('.')) continue;
    const std::string inner = name + "/" + path.string();
    if (depth == 0) throw InputError("{}: it lies in too many archives; unpack them", inner);
    const std::string root = zip_root_of(folder + "/" + path.string());
    add_model_tiles(entries_of_zip(inner, root), inner, root, depth - 1, tiles);
  }
}

/// A tile that lies unpacked beside its archive counts once.
std::vector<MapFile> model_tiles_under(const std::string& name, const std::string& folder) {
  std::vector<MapFile> found;
  add_model_tiles(CPLStringList(VSIReadDirRecursive(folder.c_str())), name, folder, 2, found);
  std::set<std::tuple<std::filesystem::path, std::size_t, std::int64_t>> seen;
  std::vector<MapFile> tiles;
  for (MapFile& file : found) {
    VSIStatBufL status{};
    if (VSIStatL(file.path.c_str(), &status) != 0 ||
        seen.emplace(std::filesystem::path(file.name).filename(),
                     std::hash<std::string>()(file.head), status.st_size)
            .second) {
      tiles.push_back(std::move(file));
    }
  }
  return tiles;
}

std::vector<MapFile> datasets_in_zip(const std::string& name, const std::string& path) {
  const std::string root = zip_root_of(path);
  std::vector<MapFile> files = datasets_among(entries_of_zip(name, root), name, root);
  if (std::ranges::all_of(files, is_city_model)) files = model_tiles_under(name, root);
  if (files.empty()) {
    throw InputError("{}: it holds no map of a usual format; unpack it, and give the file", name);
  }
  if (files.size() == 1 || std::ranges::all_of(files, is_city_model)) return files;
  std::vector<std::string> inner;
  inner.reserve(files.size());
  for (const MapFile& file : files) {
    inner.push_back(file.name.size() > name.size() ? file.name.substr(name.size() + 1)
                                                   : "Shapefiles");
  }
  throw InputError("{}: it holds several maps; unpack it, and give {}", name,
                   list_of_choices(std::vector<std::string_view>(inner.begin(), inner.end())));
}

/// A leading @ keeps other drivers from objecting to an option.
CPLStringList map_open_options(std::string_view text) {
  CPLStringList options;
  options.AddString("@WRITE_GFS=NO");
  options.AddString("@KEEP_GEOM_COLUMNS=NO");
  // Google's smaller tiles have no header, and the shape in their fifth column.
  const bool headless = holds_text(text.substr(0, text.find('\n')), "POLYGON");
  if (headless) options.AddString("@HEADERS=NO");
  options.AddString(headless ? "@GEOM_POSSIBLE_NAMES=field_5"
                             : "@GEOM_POSSIBLE_NAMES=geometry,geom,the_geom,wkt_geom,geometry_wkt");
  return options;
}

[[noreturn]] void refuse_map_file(const MapFile& file) {
  if (file.head.starts_with("PAR1")) {
    throw InputError("{}: this GDAL cannot read Parquet; download or convert it as GeoJSON",
                     file.name);
  }
  if (is_web_page(file)) {
    throw InputError("{}: it is a web page, perhaps a server's error; download the map again",
                     file.name);
  }
  for (const std::string_view start : {"7z\xBC\xAF", "Rar!",
                                       "\xFD"
                                       "7zXZ",
                                       "\x28\xB5\x2F\xFD"}) {
    if (!file.head.starts_with(start)) continue;
    throw InputError("{}: only zip, gzip and bzip2 are unpacked; unpack it first", file.name);
  }
  fail_in_gdal(
      fmt::format("{}: cannot read it as vector data; give a whole OSM, GeoJSON, Shapefile, "
                  "GeoPackage, CityGML, CityJSON or other file that GDAL reads",
                  file.name));
}

}  // namespace

std::vector<MapFile> find_map_files(const std::filesystem::path& source) {
  require_plain_path(source);
  const std::string name = source.string();
  std::error_code error;
  const bool is_folder = is_directory(source, error);
  if (!is_folder) require_readable(source);
  const std::string path = absolute(source).string();
  if (is_folder) {
    std::vector<MapFile> files =
        datasets_among(CPLStringList(VSIReadDir(path.c_str())), name, path);
    if (std::ranges::all_of(files, is_city_model)) {
      files = model_tiles_under(name, path);
      if (!files.empty()) return files;
    } else if (std::ranges::any_of(files, is_city_model)) {
      throw InputError("{}: it holds a city model and other maps; give one file, or move the rest",
                       name);
    }
    return {{name, path}};
  }
  if (first_bytes_of(path) == "PK\x03\x04" &&
      !has_ending_among(source, {".kmz", ".xlsx", ".ods"})) {
    return datasets_in_zip(name, path);
  }
  return {described_map_file(name, path)};
}

std::unique_ptr<std::istream> open_map_bytes(const MapFile& file) {
  return open_unpacked(file.path, file.name);
}

GdalDataset open_map_layers(MapFile& file) {
  if (!file.head.empty() && is_packed(first_bytes_of(file.path))) {
    move_into_memory(file, whole_map_file(file));
  }
  const std::string_view text = map_text_of(file.head);
  std::vector<const char*> drivers = local_drivers();
  std::erase_if(drivers, [&](const char* driver) {
    if (driver == nullptr) return false;
    // The OSM driver drops features without a word, and Microsoft calls its GeoJSON lines .csv.
    return std::string_view(driver) == "OSM" ||
           (std::string_view(driver) == "CSV" && text.starts_with('{'));
  });
  if (!gdal_is_ours()) require_local_sources(file.path);
  CPLErrorReset();
  GdalDataset dataset(GDALOpenEx(file.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                                 drivers.data(), map_open_options(text).List(), nullptr));
  if (!dataset) refuse_map_file(file);
  return dataset;
}

}  // namespace spokecity
