#include "formats/pictures/imagery.h"

#include <cpl_string.h>
#include <gdal_alg.h>
#include <gdal_utils.h>

#include <array>

#include "formats/gdal/gdal_network.h"
#include "formats/gdal/world_frame.h"
#include "formats/pictures/raster_colors.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr int largest_imagery_side = 4096;

bool is_georeferenced(const GdalDataset& dataset) {
  std::array<double, 6> transform{};
  return (GDALGetGeoTransform(dataset.get(), transform.data()) == CE_None &&
          crs_copy(GDALGetSpatialRef(dataset.get()))) ||
         GDALGetGCPSpatialRef(dataset.get()) != nullptr;
}

/// How many of the source's pixels span a metre at a point; 0 where its CRS does not reach.
double source_pixels_a_metre(const GdalDataset& source, const Vec2& point, const std::string& frame,
                             const std::string& name) {
  CPLStringList options;
  options.SetNameValue("DST_SRS", frame.c_str());
  const std::unique_ptr<void, GdalRelease<GDALDestroyGenImgProjTransformer>> transformer(
      GDALCreateGenImgProjTransformer2(source.get(), nullptr, options.List()));
  if (!transformer) fail_in_gdal(name + ": cannot place it in the city's frame; check its CRS");
  std::array<double, 2> x{point.x(), point.x() + 1};
  std::array<double, 2> y{point.y(), point.y() + 1};
  std::array<double, 2> z{};
  std::array<int, 2> done{};
  GDALGenImgProjTransform(transformer.get(), TRUE, 2, x.data(), y.data(), z.data(), done.data());
  const double pixels = std::hypot(x[1] - x[0], y[1] - y[0]) / std::sqrt(2);
  return done[0] != 0 && done[1] != 0 && std::isfinite(pixels) ? pixels : 0;
}

/// Red, green, blue and alpha in memory, about as fine as the source but within `most_side`.
GdalDataset warp_imagery(const std::filesystem::path& path, NamedBy named_by, const Box2& bounds,
                         const LatLon& origin, int most_side, std::string_view resampling) {
  const std::string name = path.string();
  const GdalDataset source = open_raster(path, named_by);
  if (!is_georeferenced(source)) {
    throw InputError(
        "{}: it does not say where on the Earth it lies; give an orthophoto, or place this one "
        "with gdal_translate -a_srs and -a_ullr",
        name);
  }
  const auto offline = keep_proj_offline_for(GDALGetSpatialRef(source.get()));
  const auto offline_by_points = keep_proj_offline_for(GDALGetGCPSpatialRef(source.get()));
  const GdalDataset view = color_view_of(source, WhitePoint::brightest, name);
  const std::string frame = WorldFrame(origin).wkt();
  const Vec2 pixels = bounds.sizes() * source_pixels_a_metre(view, bounds.center(), frame, name);
  const std::string arguments =
      fmt::format("-of MEM -dstalpha -r {} -te {} {} {} {} -ts {} {} -t_srs", resampling,
                  bounds.min().x(), bounds.min().y(), bounds.max().x(), bounds.max().y(),
                  nearest_power_of_two(pixels.x() * 1.3, 256, most_side),
                  nearest_power_of_two(pixels.y() * 1.3, 256, most_side));
  CPLStringList words(CSLTokenizeString(arguments.c_str()));
  words.AddString(frame.c_str());
  if (GDALGetRasterCount(view.get()) == 4) words.AddString("-srcalpha");
  const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
      GDALWarpAppOptionsNew(words.List(), nullptr), GDALWarpAppOptionsFree);
  GDALDatasetH input = view.get();
  GdalDataset warped(GDALWarp("", nullptr, 1, &input, options.get(), nullptr));
  if (!warped) fail_in_gdal(name + ": cannot drape it; give a whole orthophoto of the city");
  return warped;
}

Image warped_pixels(const GdalDataset& warped, const std::filesystem::path& path) {
  return pixels_of(warped, 4, GDALGetRasterXSize(warped.get()), GDALGetRasterYSize(warped.get()),
                   path.string());
}

/// The sums of the colours times their alpha, and of the alpha, which runs to 1.
Eigen::Array4d covered_sums(const Image& image) {
  Eigen::Array4d sums = Eigen::Array4d::Zero();
  for (std::size_t at = 0; at < image.bytes.size(); at += 4) {
    const std::uint8_t* pixel = &image.bytes[at];
    sums += Eigen::Array4d(pixel[0], pixel[1], pixel[2], 1) * (pixel[3] / 255.0);
  }
  return sums;
}

}  // namespace

Image read_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin) {
  const GdalScope gdal;
  Image image = warped_pixels(
      warp_imagery(path, NamedBy::city_file, bounds, origin, largest_imagery_side, "bilinear"),
      path);
  const Eigen::Array4d sums = covered_sums(image);
  if (sums[3] == 0) {
    throw InputError(
        "{}: it shows none of the ground round {},{}; give an orthophoto of that place",
        path.string(), origin.latitude, origin.longitude);
  }
  const Eigen::Array4i mean = (sums / sums[3]).round().cast<int>();
  for (std::size_t at = 0; at < image.bytes.size(); at += 4) {
    std::uint8_t* pixel = &image.bytes[at];
    for (int channel = 0; channel < 3; ++channel) {
      pixel[channel] = (pixel[channel] * pixel[3] + mean[channel] * (255 - pixel[3])) / 255;
    }
    pixel[3] = 0;
  }
  return image;
}

double imagery_cover(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin) {
  const GdalScope gdal;
  const Image image =
      warped_pixels(warp_imagery(path, NamedBy::user, bounds, origin, 256, "near"), path);
  return covered_sums(image)[3] / (1.0 * image.width * image.height);
}

bool is_plain_imagery(const std::filesystem::path& path) {
  const GdalScope gdal;
  try {
    return is_georeferenced(open_raster(path, NamedBy::city_file));
  } catch (const InputError&) {
    return false;
  }
}

void copy_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                  StagedFile& file) {
  const GdalScope gdal;
  const GdalDataset warped =
      warp_imagery(path, NamedBy::user, bounds, origin, largest_imagery_side, "bilinear");
  CPLStringList options(
      CSLTokenizeString("COMPRESS=DEFLATE PREDICTOR=2 TILED=YES PHOTOMETRIC=RGB ALPHA=YES"));
  GdalDataset copy(GDALCreateCopy(driver_named("GTiff"),
                                  std::filesystem::absolute(file.staging_path()).c_str(),
                                  warped.get(), FALSE, options.List(), nullptr, nullptr));
  if (!copy) fail_in_gdal(path.string() + ": cannot write a copy of it beside the city");
  finish_dataset(std::move(copy), "the copy of " + path.string());
}

}  // namespace spokecity
