#include "formats/pictures/image_encoding.h"

#include <gdal.h>
#include <gtest/gtest.h>

#include "tests/support/scratch_folder.h"
#include "world/base/random.h"

namespace spokecity {
namespace {

struct DecodedByGdal {
  Image image;
  std::vector<Color> palette;

  explicit DecodedByGdal(const std::string& bytes) {
    GDALAllRegister();
    const ScratchFolder folder;
    GDALDatasetH file = GDALOpen(folder.write("picture", bytes).c_str(), GA_ReadOnly);
    image = {GDALGetRasterXSize(file), GDALGetRasterYSize(file), GDALGetRasterCount(file)};
    EXPECT_EQ(
        GDALDatasetRasterIO(file, GF_Read, 0, 0, image.width, image.height, image.bytes.data(),
                            image.width, image.height, GDT_Byte, image.channels, nullptr,
                            image.channels, image.channels * image.width, 1),
        CE_None);
    GDALColorTableH table = GDALGetRasterColorTable(GDALGetRasterBand(file, 1));
    for (int i = 0; table != nullptr && i < GDALGetColorEntryCount(table); ++i) {
      const GDALColorEntry& entry = *GDALGetColorEntry(table, i);
      palette.push_back(rgb(entry.c1 << 16 | entry.c2 << 8 | entry.c3));
    }
    GDALClose(file);
  }
};

TEST(ImageEncoding, PngsOfAnyShapeComeBackExactly) {
  Random random(1, "pictures");
  for (int trial = 0; trial < 60; ++trial) {
    Image image{random.integer(1, 40), random.integer(1, 9), random.pick(std::array{1, 3, 4})};
    for (std::uint8_t& byte : image.bytes) byte = random.integer(0, 255);
    const DecodedByGdal decoded(
        encode_png(image, trial % 2 == 0 ? PngEffort::fast : PngEffort::small));
    EXPECT_EQ(decoded.image.width, image.width);
    EXPECT_EQ(decoded.image.channels, image.channels);
    EXPECT_EQ(decoded.image.bytes, image.bytes);
  }
}

TEST(ImageEncoding, APaletteKeepsItsIndicesAndColours) {
  Image indices(3, 2, 1);
  indices.bytes = {2, 0, 1, 1, 2, 0};
  const std::vector palette{rgb(0x000102), rgb(0xff8000), rgb(0x10fe30)};
  const DecodedByGdal decoded(encode_png(indices, palette));
  EXPECT_EQ(decoded.image.bytes, indices.bytes);
  EXPECT_EQ(decoded.palette, palette);
}

TEST(ImageEncoding, JpegsComeBackNearly) {
  for (const int channels : {1, 3, 4}) {
    Image image(37, 21, channels);
    for (int i = 0; i < 37 * 21 * channels; ++i) {
      image.bytes[i] = 50 * (i % channels) + i / channels % 37 + 3 * (i / channels / 37);
    }
    const Image decoded = DecodedByGdal(encode_jpeg(image, 95)).image;
    ASSERT_EQ(decoded.channels, std::min(channels, 3));
    for (std::size_t i = 0; i < decoded.bytes.size(); ++i) {
      ASSERT_NEAR(decoded.bytes[i],
                  image.bytes[i / decoded.channels * channels + i % decoded.channels], 4);
    }
  }
}

}  // namespace
}  // namespace spokecity
