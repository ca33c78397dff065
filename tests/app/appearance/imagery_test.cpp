#include "formats/pictures/imagery.h"

#include <gmock/gmock.h>

#include "formats/gdal/gdal_access.h"
#include "formats/pictures/image_encoding.h"
#include "formats/pictures/photograph.h"
#include "pipeline/cities/city_imagery.h"
#include "pipeline/cities/generate.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"

namespace spokecity {
namespace {

using testing::HasSubstr;

constexpr LatLon photo_origin{47, 9};

Box2 square_of(double half_side) {
  return grown(Box2(Vec2(0, 0)), half_side);
}

using Quarters = std::array<std::vector<double>, 4>;

/// 0.02 degrees square round the origin, about 1520 m by 2220 m, with the bands' values in each
/// quarter: north-west, north-east, south-west and south-east.
GdalDataset quartered_photo(const std::filesystem::path& path, GDALDataType type,
                            const Quarters& quarters, const char* driver = "GTiff") {
  const GdalScope gdal;
  const int bands = static_cast<int>(quarters[0].size());
  GdalDataset photo(
      GDALCreate(GDALGetDriverByName(driver), path.c_str(), 64, 64, bands, type, nullptr));
  std::array<double, 6> place{8.99, 0.02 / 64, 0, 47.01, 0, -0.02 / 64};
  GDALSetGeoTransform(photo.get(), place.data());
  GDALSetSpatialRef(photo.get(), crs_from_text("EPSG:4326").get());
  for (int quarter = 0; quarter < 4; ++quarter) {
    for (int band = 0; band < bands; ++band) {
      std::vector<double> values(1024, quarters[quarter][band]);
      EXPECT_EQ(GDALRasterIO(GDALGetRasterBand(photo.get(), band + 1), GF_Write, quarter % 2 * 32,
                             quarter / 2 * 32, 32, 32, values.data(), 32, 32, GDT_Float64, 0, 0),
                CE_None);
    }
  }
  return photo;
}

std::vector<std::string> quarter_colors(const Image& image) {
  std::vector<std::string> colors;
  for (int quarter = 0; quarter < 4; ++quarter) {
    const std::uint8_t* pixel = image.pixel(image.width * (1 + quarter % 2 * 2) / 4,
                                            image.height * (1 + quarter / 2 * 2) / 4);
    EXPECT_EQ(pixel[3], 0);
    colors.push_back(color_text({pixel[0], pixel[1], pixel[2]}));
  }
  return colors;
}

class Imagery : public testing::Test {
 protected:
  std::vector<std::string> draped() const {
    return quarter_colors(read_imagery(file, square_of(500), photo_origin));
  }

  ScratchFolder folder;
  std::filesystem::path file = folder / "photo.tif";
  Quarters primaries{{{255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {16, 32, 48}}};
  std::vector<std::string> primary_colors{"ff0000", "00ff00", "0000ff", "102030"};
};

TEST_F(Imagery, ColourInDegreesLiesNorthUp) {
  quartered_photo(file, GDT_Byte, primaries);
  EXPECT_EQ(draped(), primary_colors);
}

TEST_F(Imagery, SixteenBitsAreScaledByTheirRangeOrTheirBrightest) {
  for (const double step : {257, 4}) {
    Quarters deep = primaries;
    for (auto& quarter : deep)
      std::ranges::for_each(quarter, [&](double& value) { value *= step; });
    quartered_photo(file, GDT_UInt16, deep);
    EXPECT_EQ(draped(), primary_colors);
  }
}

TEST_F(Imagery, GreyAndPaletteBecomeColour) {
  quartered_photo(file, GDT_Byte, {{{0}, {1}, {2}, {255}}});
  EXPECT_THAT(draped(), testing::ElementsAre("000000", "010101", "020202", "ffffff"));
  {
    const GdalDataset photo =
        quartered_photo(folder / "palette.img", GDT_Byte, {{{0}, {1}, {2}, {3}}}, "MEM");
    const std::unique_ptr<void, GdalRelease<GDALDestroyColorTable>> table(
        GDALCreateColorTable(GPI_RGB));
    for (int entry = 0; entry < 4; ++entry) {
      const auto channel = [&](int which) { return static_cast<short>(primaries[entry][which]); };
      const GDALColorEntry color{channel(0), channel(1), channel(2), 255};
      GDALSetColorEntry(table.get(), entry, &color);
    }
    GDALSetRasterColorTable(GDALGetRasterBand(photo.get(), 1), table.get());
    GDALClose(GDALCreateCopy(GDALGetDriverByName("GTiff"), file.c_str(), photo.get(), 0, nullptr,
                             nullptr, nullptr));
  }
  EXPECT_EQ(draped(), primary_colors);
}

TEST_F(Imagery, GapsTakeTheMeanColourAndDoNotCountAsCover) {
  for (const GDALDataType type : {GDT_Byte, GDT_UInt16}) {
    const double step = type == GDT_Byte ? 1 : 257;
    GDALSetRasterNoDataValue(
        GDALGetRasterBand(
            quartered_photo(file, type, {{{0}, {200 * step}, {200 * step}, {200 * step}}}).get(),
            1),
        0);
    EXPECT_THAT(draped(), testing::Each("c8c8c8"));
    EXPECT_NEAR(imagery_cover(file, square_of(500), photo_origin), 0.75, 0.01);
  }
}

TEST_F(Imagery, PartCoverWarnsAndNoCoverIsRefused) {
  quartered_photo(file, GDT_Byte, primaries);
  // A degree here is 76,056 m east and 111,171 m north.
  EXPECT_NEAR(imagery_cover(file, square_of(2000), photo_origin), 1521.1 * 2223.4 / 16e6, 0.005);
  World world{{.size = {4000, 4000}, .origin = photo_origin, .imagery = file}};
  Warnings warnings;
  check_imagery(world, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("covers 21.")));
  for (const LatLon& elsewhere : {LatLon{47.2, 9}, LatLon{0, 0}, LatLon{-40, -170}}) {
    world.city.origin = elsewhere;
    EXPECT_THAT(refusal_of([&] { check_imagery(world, warnings); }),
                HasSubstr("does not cover the city"));
  }
  world.city.imagery = folder.write("snap.png", encode_png(Image(4, 4, 3)));
  EXPECT_THAT(refusal_of([&] { check_imagery(world, warnings); }), HasSubstr("where on the Earth"));
}

TEST_F(Imagery, AnotherFormatIsCopiedForTheCityAndNeverOpenedFromIt) {
  file = folder / "photo.img";
  quartered_photo(file, GDT_Byte, primaries, "HFA");
  EXPECT_THAT(refusal_of([&] { draped(); }), HasSubstr("GeoTIFF, PNG or JPEG"));
  World world{{.origin = photo_origin, .imagery = file}, flat_terrain(square_of(1000))};
  keep_imagery_with(folder / "town.cit", world);
  file = world.city.imagery;
  EXPECT_EQ(file, folder / "town.imagery.tif");
  EXPECT_EQ(draped(), primary_colors);
  EXPECT_NEAR(imagery_cover(file, square_of(1500), photo_origin), 1521.1 * 2223.4 / 9e6, 0.01);
}

TEST_F(Imagery, ShowsBetweenAGeneratedCitysBuildings) {
  quartered_photo(file, GDT_Byte, primaries);
  Warnings warnings;
  const World world =
      generate_world(options_from<GenerateOptions>(
                         {{"size", "600"}, {"origin", "47,9"}, {"imagery", file.string()}}),
                     warnings);
  EXPECT_EQ(world.city.imagery, file);
  EXPECT_GT(world.city.buildings.size(), 50);
  EXPECT_EQ(std::ranges::count(world.city.flat_buildings, "garden", &FlatBuilding::texture), 0);
}

TEST_F(Imagery, APhotographIsTurnedAsItsExifSays) {
  const std::vector<std::pair<const char*, std::array<int, 4>>> turns{
      {"1", {0, 1, 2, 3}}, {"3", {3, 2, 1, 0}}, {"6", {2, 0, 3, 1}}, {"8", {1, 3, 0, 2}}};
  for (const auto& [orientation, stored] : turns) {
    GDALSetMetadataItem(quartered_photo(file, GDT_Byte, primaries).get(), "EXIF_Orientation",
                        orientation, nullptr);
    const std::vector<std::string> colors = quarter_colors(read_photograph(file));
    for (int quarter = 0; quarter < 4; ++quarter)
      EXPECT_EQ(colors[quarter], primary_colors[stored[quarter]]);
  }
}

}  // namespace
}  // namespace spokecity
