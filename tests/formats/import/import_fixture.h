#pragma once

#include <cpl_vsi.h>
#include <fmt/format.h>
#include <gdal_utils.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "pipeline/cities/import.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {

inline Ring square_at(double east, double north, double side) {
  return corners_of(Box2(Vec2(east, north), Vec2(east + side, north + side)));
}

/// Writes map files from shapes in metres round an origin.
class Import : public testing::Test {
 protected:
  std::string feature(const std::string& properties, const std::vector<Ring>& rings) const {
    const WorldFrame frame(origin);
    std::vector<std::string> texts;
    for (Ring ring : rings) {
      ring.push_back(ring.front());
      std::vector<std::string> points;
      for (const Vec2& point : ring) {
        const LatLon place = frame.to_geographic(point);
        points.push_back(fmt::format("[{},{}]", place.longitude, place.latitude));
      }
      texts.push_back(fmt::format("[{}]", fmt::join(points, ",")));
    }
    return fmt::format(
        R"({{"type":"Feature","properties":{{{}}},"geometry":{{"type":"Polygon","coordinates":[{}]}}}})",
        properties, fmt::join(texts, ","));
  }

  std::filesystem::path geojson(const std::vector<std::string>& features) const {
    return folder.write(
        "map.geojson",
        fmt::format(R"({{"type":"FeatureCollection","features":[{}]}})", fmt::join(features, ",")));
  }

  /// As ogr2ogr would.
  std::filesystem::path converted(const std::filesystem::path& from, const std::string& name,
                                  std::vector<const char*> arguments) const {
    arguments.push_back(nullptr);
    const GdalDataset source = open_vector(from);
    GDALDatasetH handle = source.get();
    auto* options = GDALVectorTranslateOptionsNew(const_cast<char**>(arguments.data()), nullptr);
    GDALClose(GDALVectorTranslate((folder / name).c_str(), nullptr, 1, &handle, options, nullptr));
    GDALVectorTranslateOptionsFree(options);
    return folder / name;
  }

  /// Through GDAL's "/vsigzip/" or "/vsizip/".
  void write_packed(const std::string& system, const std::string& name,
                    const std::string& bytes) const {
    VSILFILE* file = VSIFOpenL((system + (folder / name).string()).c_str(), "wb");
    ASSERT_NE(file, nullptr) << name;
    VSIFWriteL(bytes.data(), 1, bytes.size(), file);
    VSIFCloseL(file);
  }

  /// Ids are negative and descending, as an editor leaves them. `tags` is "key=value|key=value".
  void way(const Polyline& points, bool closed, std::string_view tags) {
    std::vector<int> ids;
    ids.reserve(points.size() + 1);
    for (const Vec2& point : points) ids.push_back(node(point, ""));
    if (closed) ids.push_back(ids[0]);
    ways += fmt::format(R"(<way id="{}"><nd ref="{}"/>{}</way>)", --last_id,
                        fmt::join(ids, R"("/><nd ref=")"), tag_elements(tags));
  }

  int node(const Vec2& point, std::string_view tags) {
    const LatLon place = osm_frame.to_geographic(point);
    nodes += fmt::format(R"(<node id="{}" lat="{}" lon="{}">{}</node>)", --last_id, place.latitude,
                         place.longitude, tag_elements(tags));
    return last_id;
  }

  static std::string tag_elements(std::string_view tags) {
    std::string elements;
    for (const std::string_view tag : split(tags, '|')) {
      const auto pair = split(tag, '=');
      if (pair.size() == 2) elements += fmt::format(R"(<tag k="{}" v="{}"/>)", pair[0], pair[1]);
    }
    return elements;
  }

  std::filesystem::path osm() const {
    return folder.write("map.osm",
                        R"(<?xml version="1.0"?><osm version="0.6">)" + nodes + ways + "</osm>");
  }

  /// Every city must also pass the city file's own checks, and its summary must add up.
  ImportedWorld run(const std::filesystem::path& file, const Settings& settings = {}) {
    ImportedWorld imported = import_world(file, options_from<ImportOptions>(settings), warnings);
    const City& city = imported.world.city;
    EXPECT_EQ(parse_city(city_text(city, {}, "a.cit"), "a.cit").city.buildings.size(),
              city.buildings.size());
    const ImportSummary& summary = imported.summary;
    std::size_t gone = imported.flooded;
    for (const auto& [reason, count] : summary.buildings.skipped) gone += count;
    EXPECT_EQ(summary.buildings.read + summary.extra_pieces + summary.lone_parts,
              city.buildings.size() + gone);
    return imported;
  }

  static std::map<std::string, double> heights_by_name(const ImportedWorld& imported) {
    std::map<std::string, double> heights;
    for (const Building& each : imported.world.city.buildings)
      heights[each.name] = each.body.height;
    return heights;
  }

  static std::map<std::string, double> areas_by_name(const ImportedWorld& imported) {
    std::map<std::string, double> areas;
    for (const Building& each : imported.world.city.buildings) {
      areas[each.name] += area_of(outline_of(each.body.footprint));
    }
    return areas;
  }

  std::string refusal(const std::filesystem::path& file, const Settings& settings = {}) {
    return refusal_of([&] { run(file, settings); });
  }

  ScratchFolder folder;
  Warnings warnings;
  LatLon origin{47.75, -3.36};
  WorldFrame osm_frame{origin};
  std::string nodes;
  std::string ways;
  int last_id = 0;
};

}  // namespace spokecity
