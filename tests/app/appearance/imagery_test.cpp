#include "formats/pictures/imagery.h"

#include <cpl_string.h>
#include <gdal_utils.h>
#include <gmock/gmock.h>

#include "formats/city/city_file.h"
#include "formats/gdal/gdal_access.h"
#include "formats/gdal/world_frame.h"
#include "formats/pictures/image_encoding.h"
#include "formats/pictures/photograph.h"
#include "pipeline/cities/city_imagery.h"
#include "pipeline/cities/generate.h"
#include "pipeline/cities/imagery_sheets.h"
#include "pipeline/cities/scenery.h"
#include "tests/support/refusal.h"
#include "tests/support/scratch_folder.h"
#include "world/meshing/city_mesher.h"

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

/// As gdal_translate would, with its side files.
void translate_photo(const GdalDataset& source, const std::filesystem::path& path,
                     const std::string& arguments) {
  const GdalScope gdal;
  CPLStringList words(CSLTokenizeString(arguments.c_str()));
  const std::unique_ptr<GDALTranslateOptions, decltype(&GDALTranslateOptionsFree)> options(
      GDALTranslateOptionsNew(words.List(), nullptr), GDALTranslateOptionsFree);
  ASSERT_TRUE(GdalDataset(GDALTranslate(path.c_str(), source.get(), options.get(), nullptr)));
}

class Imagery : public testing::Test {
 protected:
  std::vector<std::string> draped() const {
    return quarter_colors(read_imagery(file, square_of(500), photo_origin));
  }

  /// As a city that is saved with it shows it.
  std::vector<std::string> draped_once_saved() const {
    save_world({{.origin = photo_origin, .imagery = file}, flat_terrain(square_of(100))},
               folder / "town.cit");
    Warnings warnings;
    const City city = read_world(folder / "town.cit", warnings).city;
    EXPECT_THAT(warnings, testing::IsEmpty());
    return quarter_colors(read_imagery(city.imagery, square_of(500), photo_origin));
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

TEST_F(Imagery, EveryKindOfGapIsReadWithOverviews) {
  for (const auto& [type, arguments] :
       {std::pair(GDT_Byte, "-b 1 -b 2 -b 3 -mask 4"),
        {GDT_Byte, "-colorinterp_4 alpha"},
        {GDT_Byte, "-b 1 -b 2 -b 3 -a_nodata 0"},
        {GDT_UInt16, "-b 1 -b 2 -b 3 -a_nodata 0"},
        {GDT_UInt16, "-colorinterp_4 alpha"},
        {GDT_Byte, "-b 1 -b 2 -b 3 -b 1 -b 4 -colorinterp red,green,blue,undefined,alpha"}}) {
    const double grey = type == GDT_Byte ? 200 : 200 * 257;
    const std::vector<double> shown{grey, grey, grey, 255};
    translate_photo(
        quartered_photo("", type, {{{0, 0, 0, 0}, shown, shown, shown}}, "MEM"), file,
        fmt::format("-of COG -co BLOCKSIZE=256 -co RESAMPLING=NEAREST -outsize 600 600 {}",
                    arguments));
    EXPECT_THAT(draped(), testing::Each("c8c8c8")) << arguments;
    // From the overviews.
    EXPECT_NEAR(imagery_cover(file, square_of(2000), photo_origin), 0.75 * 1521.1 * 2223.4 / 16e6,
                0.005)
        << arguments;
  }
}

TEST_F(Imagery, NearInfraredMarkedAsAlphaHidesNothing) {
  const std::array<double, 4> infrared{90, 255, 15, 170};
  for (int quarter = 0; quarter < 4; ++quarter) primaries[quarter].push_back(infrared[quarter]);
  quartered_photo(file, GDT_Byte, primaries);
  EXPECT_EQ(draped(), primary_colors);
  Warnings warnings;
  check_imagery({{.size = {1000, 1000}, .origin = photo_origin, .imagery = file}}, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("band 4 is marked as alpha")));
}

TEST_F(Imagery, SideFilesAreAppliedToACopy) {
  quartered_photo(file, GDT_Byte, primaries);
  folder.write("photo.tif.aux.xml", R"(<PAMDataset><PAMRasterBand band="1"><Metadata>)"
                                    R"(<MDI key="STATISTICS_MEAN">9</MDI>)"
                                    "</Metadata></PAMRasterBand></PAMDataset>");
  EXPECT_TRUE(is_plain_imagery(file));

  // Upside down.
  folder.write("photo.tif.aux.xml",
               "<PAMDataset><GeoTransform>8.99,0.0003125,0,46.99,0,0.0003125</GeoTransform>"
               "</PAMDataset>");
  EXPECT_THAT(draped_once_saved(), testing::ElementsAre("0000ff", "102030", "ff0000", "00ff00"));
  Warnings warnings;
  read_world(
      folder.write("typed.cit", R"(<city size-east="9" size-north="9" imagery="photo.tif"/>)"),
      warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("photo.tif.aux.xml is not read")));

  file = folder / "masked.tif";
  const std::vector<double> shown{200, 200, 200, 255};
  {
    const CPLConfigOptionSetter beside("GDAL_TIFF_INTERNAL_MASK", "NO", false);
    translate_photo(quartered_photo("", GDT_Byte, {{{0, 0, 0, 0}, shown, shown, shown}}, "MEM"),
                    file, "-b 1 -b 2 -b 3 -mask 4");
  }
  ASSERT_TRUE(exists(folder / "masked.tif.msk"));
  EXPECT_THAT(draped_once_saved(), testing::Each("c8c8c8"));

  file = folder / "scan.png";
  translate_photo(quartered_photo("", GDT_Byte, primaries, "MEM"), file, "-co WORLDFILE=YES");
  EXPECT_THAT(refusal_of([&] { draped_once_saved(); }), HasSubstr("no CRS"));
  folder.write("scan.prj",
               R"(GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,)"
               R"(298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]])");
  EXPECT_EQ(draped_once_saved(), primary_colors);
}

TEST_F(Imagery, ACityThatCannotBeWrittenLeavesNoCopy) {
  file = folder / "photo.img";
  quartered_photo(file, GDT_Byte, primaries, "HFA");
  create_directory(folder / "town.terrain.tif");
  EXPECT_THAT(refusal_of([&] { draped_once_saved(); }), HasSubstr("town.terrain.tif"));
  EXPECT_FALSE(exists(folder / "town.imagery.tif"));
}

/// 100 m square with its corner at the origin: a chessboard of half-metre squares in 12.5 cm
/// pixels.
void write_fine_chessboard(const std::filesystem::path& path) {
  const GdalScope gdal;
  constexpr int side = 800;
  const GdalDataset photo(
      GDALCreate(driver_named("HFA"), path.c_str(), side, side, 1, GDT_Byte, nullptr));
  std::array<double, 6> place{0, 0.125, 0, 100, 0, -0.125};
  GDALSetGeoTransform(photo.get(), place.data());
  GDALSetProjection(photo.get(), WorldFrame(photo_origin).wkt().c_str());
  std::vector<std::uint8_t> pixels(side * side);
  for (int i = 0; i < side * side; ++i) pixels[i] = (i % side / 4 + i / side / 4) % 2 * 255;
  ASSERT_EQ(GDALRasterIO(GDALGetRasterBand(photo.get(), 1), GF_Write, 0, 0, side, side,
                         pixels.data(), side, side, GDT_Byte, 0, 0),
            CE_None);
}

TEST_F(Imagery, KeepsItsResolutionNearTheCameraInALargeCityEvenThroughACopy) {
  write_fine_chessboard(folder / "fine.img");
  World world{{.size = {2000, 2000}, .origin = photo_origin, .imagery = folder / "fine.img"},
              flat_terrain(square_of(1000))};
  keep_imagery_with(folder / "town.cit", world);
  const TextureCatalogue catalogue = load_catalogue();
  const CityMesher mesher(world, catalogue);
  const Box2 seen(Vec2(20, 20), Vec2(40, 40));
  const std::vector<Tile> all = mesher.tiles();
  const Tile tile = *std::ranges::find_if(
      all, [&](const Tile& each) { return mesher.bounds_of(each).contains(seen); });
  const TextureImages whole = load_textures({"imagery"}, world, catalogue);

  // The share of the squares that have their own shade, where the mesh maps their middles.
  const auto sharpness = [&](const Viewpoints& viewpoints, double most_texels) {
    std::vector<Meshes> tiles{mesher.build(tile)};
    TextureImages textures = whole;
    add_imagery_sheets(tiles, textures, world, viewpoints, {}, most_texels);
    const Mesh& mesh = tiles[0].at(0);
    const Image& image = textures.at(mesh.material);
    Box2 places;
    Box2 uvs;
    for (const Vertex& vertex : mesh.vertices) {
      places.extend(Vec2(vertex.position.x(), -vertex.position.y()));
      uvs.extend(vertex.uv.cast<double>());
    }
    int right = 0;
    for (int i = 0; i < 1600; ++i) {
      const int column = 40 + i % 40;
      const int row = 120 + i / 40;
      const Vec2 middle(0.5 * column + 0.25, 0.5 * row + 0.25 - 100);
      const Vec2 uv =
          uvs.min() +
          (middle - places.min()).cwiseQuotient(places.sizes()).cwiseProduct(uvs.sizes());
      const int shade = *image.pixel(static_cast<int>(uv.x() * image.width),
                                     static_cast<int>(uv.y() * image.height));
      right += std::abs(shade - (column + row) % 2 * 255) < 40 ? 1 : 0;
    }
    return right / 1600.0;
  };
  EXPECT_EQ(sharpness({{Vec3(30, 30, 40)}, 0.002}, usual_sheet_texels), 1);
  EXPECT_EQ(sharpness({}, usual_sheet_texels), 1);
  EXPECT_LT(sharpness({{Vec3(30, 30, 2000)}, 0.002}, usual_sheet_texels), 0.5);
  EXPECT_LT(sharpness({}, 1000), 0.5);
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
