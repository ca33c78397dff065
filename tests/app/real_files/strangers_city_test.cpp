#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/gdal/gdal_access.h"
#include "tests/support/loopback_listener.h"
#include "tests/support/shell.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class StrangersCity : public testing::Test {
 protected:
  ChildOutcome spokecity(const std::string& arguments) const {
    return run_in(folder, "no_proxy='*' timeout 60 spokecity " + arguments);
  }

  void write_city(const std::string& attributes, const std::string& contents = "") const {
    folder.write("a.cit", fmt::format(R"(<city size-east="100" size-north="100" {}>{}</city>)",
                                      attributes, contents));
  }

  /// Round 0,0, with every pixel 7.
  GdalDataset write_geotiff(const std::string& name) const {
    const GdalCrs crs = crs_from_text("EPSG:4326");
    GdalDataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), (folder / name).c_str(), 64, 64, 1,
                                   GDT_Byte, nullptr));
    std::array<double, 6> terms{-0.032, 0.001, 0, 0.032, 0, -0.001};
    GDALSetGeoTransform(dataset.get(), terms.data());
    GDALSetSpatialRef(dataset.get(), crs.get());
    GDALFillRaster(GDALGetRasterBand(dataset.get(), 1), 7, 0);
    return dataset;
  }

  void TearDown() override {
    EXPECT_FALSE(listener.was_reached());
    listener.knock();
    EXPECT_TRUE(listener.was_reached());
  }

  ScratchFolder folder;
  LoopbackListener listener;
};

TEST_F(StrangersCity, CannotNameAnAddress) {
  folder.write("disguised.tif", vrt_of("/vsicurl/" + listener.url()));
  for (const std::string& name :
       {listener.url(), "/vsicurl/" + listener.url(), std::string("disguised.tif")}) {
    folder.write("textures.txt", fmt::format("{} 0 100 10 10 name=brick-1\n", name));
    for (const std::string& attribute : {"terrain='" + name + "'", "imagery='" + name + "'",
                                         std::string("textures='textures.txt'")}) {
      write_city(attribute, R"(<building points="0,0 9,0 9,9" height="9" texture="brick-1"/>)");
      const ChildOutcome outcome = spokecity("export a.cit -o a.glb");
      EXPECT_EQ(outcome.status, 2) << attribute;
      EXPECT_THAT(outcome.err, HasSubstr(".tif")) << attribute;
    }
  }
}

TEST_F(StrangersCity, CannotLeadOnFromAGeoTiff) {
  write_geotiff("plain.tif");
  for (const char* side_file : {"plain.tif.ovr", "plain.tif.msk"}) {
    folder.write(side_file, vrt_of("/vsicurl/" + listener.url()));
  }
  write_city("terrain='plain.tif' imagery='plain.tif'");
  EXPECT_EQ(spokecity("export a.cit -o a.glb").status, 0);

  GDALSetMetadataItem(write_geotiff("leading.tif").get(), "OVERVIEW_FILE", listener.url().c_str(),
                      "OVERVIEWS");
  write_city("terrain='leading.tif'");
  EXPECT_THAT(spokecity("info a.cit").err, HasSubstr("names another file"));
}

TEST_F(StrangersCity, NotEvenAUsersOwnFilesReachTheNetwork) {
  for (const char* prefix : {"", "/vsicurl/", "/vsicurl_streaming/", "/vsicurl?url=", "WMS:"}) {
    folder.write("remote.vrt", vrt_of(prefix + listener.url()));
    EXPECT_EQ(spokecity("generate --terrain remote.vrt --origin 0,0 -o a.cit").status, 2) << prefix;
  }
  EXPECT_EQ(spokecity("generate --terrain remote.vrt -o a.cit --crs " + listener.url()).status, 2);
  folder.write("linked.geojson",
               fmt::format(R"({{"type":"FeatureCollection","crs":{{"type":"link","properties":)"
                           R"({{"href":"{}"}}}},"features":[]}})",
                           listener.url()));
  EXPECT_EQ(spokecity("import linked.geojson -o a.cit").status, 2);
}

TEST_F(StrangersCity, CannotWriteOutsideTheOutputFolder) {
  std::filesystem::create_directories(folder / "deep/er/out");
  const std::string building =
      R"(<building name="../../x" use="../../x" points="0,0 9,0 9,9" height="9" )";
  const auto files_outside = [&] {
    return run_in(folder, "find . -path ./deep/er/out -prune -o -print | sort").out;
  };
  write_city("");
  const std::string before = files_outside();

  write_city("name='../../../x'", building + R"(/><road name="../../x" points="-40,20 40,20"/>)");
  for (const char* command :
       {"export a.cit --format sdf -o deep/er/out/sdf",
        "export a.cit --format mjcf -o deep/er/out/mjcf", "export a.cit -o deep/er/out/a.obj",
        "export a.cit -o deep/er/out/a.gpkg",
        "render a.cit --frames 1 --size 32x32 -o deep/er/out/set"}) {
    EXPECT_EQ(spokecity(command).status, 0) << command;
  }
  write_city("", building + R"(texture="../../x" roof-texture="../../y"/>)");
  EXPECT_THAT(spokecity("export a.cit -o deep/er/out/b.obj").err, HasSubstr("../../"));
  EXPECT_EQ(files_outside(), before);
}

}  // namespace
}  // namespace spokecity
