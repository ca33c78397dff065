// The libraries inside a program that uses GDAL itself.

#include <cpl_conv.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "pipeline/cities/generate.h"
#include "pipeline/cities/import.h"
#include "pipeline/export/export_world.h"
#include "tests/support/loopback_listener.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

class Guest : public testing::Test {
 protected:
  void SetUp() override {
    GDALAllRegister();
    CPLSetErrorHandlerEx([](CPLErr, CPLErrorNum,
                            const char*) { ++*static_cast<int*>(CPLGetErrorHandlerUserData()); },
                         &errors);
    for (const auto& [name, value] : hosts_options) CPLSetConfigOption(name, value);
  }

  void TearDown() override {
    for (const auto& option : hosts_options) CPLSetConfigOption(option.first, nullptr);
    CPLSetErrorHandler(CPLDefaultErrorHandler);
  }

  void expect_host_reaches(const LoopbackListener& listener) {
    VSIStatBufL status;
    EXPECT_NE(VSIStatL(("/vsicurl/" + listener.url()).c_str(), &status), 0);
    EXPECT_TRUE(listener.was_reached());
  }

  const std::map<const char*, const char*> hosts_options{{"GDAL_PAM_ENABLED", "YES"},
                                                         {"GDAL_TIFF_ENDIANNESS", "BIG"},
                                                         {"GDAL_HTTP_TIMEOUT", "1"},
                                                         {"GDAL_HTTP_PROXY", ""}};
  int errors = 0;
  ScratchFolder folder;
  Warnings warnings;
};

TEST_F(Guest, LeavesTheHostsGdalAsItWas) {
  const int drivers = GDALGetDriverCount();
  const GIntBig cache = GDALGetCacheMax64();
  CPLError(CE_Failure, CPLE_AppDefined, "the host's own");

  World world = generate_world({{.size = {300, 300}}}, warnings);
  write_new_world(world, folder / "town.cit");
  export_world(read_world(folder / "town.cit"), folder / "town.gpkg", {}, warnings);
  import_world(folder / "town.gpkg", {}, warnings);
  EXPECT_THROW(make_ground({{folder.write("bad.tif", "II*")}}, world.city.bounds(), 1, warnings),
               InputError);

  EXPECT_EQ(errors, 1);
  EXPECT_STREQ(CPLGetLastErrorMsg(), "the host's own");
  CPLError(CE_Failure, CPLE_AppDefined, "another");
  EXPECT_EQ(errors, 2);
  EXPECT_EQ(GDALGetDriverCount(), drivers);
  EXPECT_NE(GDALGetDriverByName("WMS"), nullptr);
  EXPECT_EQ(GDALGetCacheMax64(), cache);
  for (const auto& [name, value] : hosts_options)
    EXPECT_STREQ(CPLGetConfigOption(name, nullptr), value);
  EXPECT_TRUE(folder.read("town.terrain.tif").starts_with("II"));
}

TEST_F(Guest, IsStillKeptOffTheNetworkThatItsHostKeeps) {
  const LoopbackListener listener;
  const std::string remote = "/vsicurl/" + listener.url();
  folder.write("disguised.tif", vrt_of(remote));
  for (const std::string& name : {listener.url(), remote, std::string("disguised.tif")}) {
    for (const std::string attribute : {"terrain", "imagery"}) {
      const auto city = folder.write(
          "a.cit",
          fmt::format("<city size-east='100' size-north='100' {}='{}'/>", attribute, name));
      EXPECT_THAT(
          refusal_of([&] { export_world(read_world(city), folder / "a.glb", {}, warnings); }),
          HasSubstr(".tif"));
    }
  }
  for (const char* prefix : {"", "/vsicurl/", "/vsicurl_streaming/", "/vsicurl?url=", "WMS:"}) {
    folder.write("inner.vrt", vrt_of(prefix + listener.url()));
    for (const auto& raster :
         {folder / "inner.vrt", folder.write("outer.vrt", vrt_of(folder / "inner.vrt"))}) {
      EXPECT_THROW(make_ground({{raster}, LatLon{}}, Box2(Vec2(0, 0), Vec2(99, 99)), 1, warnings),
                   InputError)
          << prefix;
    }
  }
  EXPECT_FALSE(listener.was_reached());
  expect_host_reaches(listener);
}

}  // namespace
}  // namespace spokecity
