#include "formats/pictures/imagery.h"

#include <cpl_string.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <mutex>

#include "formats/gdal/side_files.h"
#include "formats/pictures/orthophoto.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr int least_imagery_side = 256;

/// The sums of the colours times their alpha, and of the alpha, which runs to 1.
Eigen::Array4d covered_sums(const Image& image) {
  Eigen::Array4d sums = Eigen::Array4d::Zero();
  for (std::size_t at = 0; at < image.bytes.size(); at += 4) {
    const std::uint8_t* pixel = &image.bytes[at];
    sums += Eigen::Array4d(pixel[0], pixel[1], pixel[2], 1) * (pixel[3] / 255.0);
  }
  return sums;
}

/// Turns alpha into the gloss of a matt texture.
void fill_gaps_with(const Eigen::Array3d& color, Image& image) {
  const Eigen::Array3i fill = color.round().cast<int>();
  for (std::size_t at = 0; at < image.bytes.size(); at += 4) {
    std::uint8_t* pixel = &image.bytes[at];
    for (int channel = 0; channel < 3; ++channel) {
      pixel[channel] = (pixel[channel] * pixel[3] + fill[channel] * (255 - pixel[3])) / 255;
    }
    pixel[3] = 0;
  }
}

Eigen::Array3d mean_color_of(const Image& image) {
  Eigen::Array3d sums = Eigen::Array3d::Zero();
  for (std::size_t at = 0; at < image.bytes.size(); at += 4) {
    sums += Eigen::Array3d(image.bytes[at], image.bytes[at + 1], image.bytes[at + 2]);
  }
  return sums / (1.0 * image.width * image.height);
}

/// The part of `bounds` that the orthophoto reaches, with pixels as fine as its own.
ImagerySheet sheet_for_copy(const Orthophoto& photo, const Box2& bounds) {
  constexpr double most_copied_pixels = 400e6;
  constexpr int steps = 64;
  const Vec2 step = bounds.sizes() / steps;
  std::vector<Box2> cells;
  for (int row = 0; row < steps; ++row) {
    for (int column = 0; column < steps; ++column) {
      const Vec2 corner = bounds.min() + step.cwiseProduct(Vec2(column, row));
      cells.emplace_back(corner, corner + step);
    }
  }
  const std::vector<Orthophoto::Fineness> fineness = photo.fineness_in(cells);
  Box2 reached;
  double pixels_a_metre = 0;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (!fineness[i].reaches) continue;
    reached.extend(cells[i]);
    pixels_a_metre = std::max(pixels_a_metre, fineness[i].pixels_a_metre);
  }
  if (reached.isEmpty()) reached = bounds;
  pixels_a_metre = std::min(pixels_a_metre, std::sqrt(most_copied_pixels / reached.volume()));
  return {reached,
          (reached.sizes().array() * pixels_a_metre).ceil().cast<int>().max(least_imagery_side)};
}

/// So that the whole city's image is quick to read from a large copy.
void add_overviews(const GdalDataset& copy, int side, const std::string& name) {
  std::vector<int> factors;
  for (int factor = 2; side / factor >= largest_imagery_side / 2; factor *= 2) {
    factors.push_back(factor);
  }
  if (!factors.empty() &&
      GDALBuildOverviews(copy.get(), "AVERAGE", static_cast<int>(factors.size()), factors.data(), 0,
                         nullptr, nullptr, nullptr) != CE_None) {
    fail_in_gdal(name + ": cannot write it");
  }
}

}  // namespace

Image read_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin) {
  const GdalScope gdal;
  const Orthophoto photo(path, NamedBy::city_file, origin);
  const Vec2 pixels = 1.3 * bounds.sizes() * photo.fineness_in({bounds})[0].pixels_a_metre;
  const auto side = [](double wanted) {
    return nearest_power_of_two(wanted, least_imagery_side, largest_imagery_side);
  };
  Image image = photo.image_of(bounds, {side(pixels.x()), side(pixels.y())}, "bilinear");
  const Eigen::Array4d sums = covered_sums(image);
  if (sums[3] == 0) {
    throw InputError(
        "{}: it shows none of the ground round {},{}; give an orthophoto of that place",
        path.string(), origin.latitude, origin.longitude);
  }
  fill_gaps_with(sums.head<3>() / sums[3], image);
  return image;
}

std::vector<double> imagery_pixel_sizes(const std::filesystem::path& path,
                                        const std::vector<Box2>& areas, const LatLon& origin) {
  const GdalScope gdal;
  std::vector<double> sizes;
  sizes.reserve(areas.size());
  for (const auto& each : Orthophoto(path, NamedBy::city_file, origin).fineness_in(areas)) {
    sizes.push_back(each.reaches ? 1 / each.pixels_a_metre : HUGE_VAL);
  }
  return sizes;
}

std::vector<Image> read_imagery_sheets(const std::filesystem::path& path,
                                       const std::vector<ImagerySheet>& sheets,
                                       const LatLon& origin, const Image& whole,
                                       const Progress& progress) {
  if (sheets.empty()) return {};
  // Gaps have the mean colour of the rest, which is then the mean of all.
  const Eigen::Array3d gap_color = mean_color_of(whole);
  std::vector<Image> images(sheets.size());
  tbb::enumerable_thread_specific<std::optional<Orthophoto>> photos;
  std::mutex reporting;
  double done = 0;
  tbb::parallel_for(std::size_t{0}, sheets.size(), [&](std::size_t i) {
    {
      const GdalScope gdal;
      std::optional<Orthophoto>& photo = photos.local();
      if (!photo) photo.emplace(path, NamedBy::city_file, origin);
      images[i] = photo->image_of(sheets[i].bounds, sheets[i].size, "bilinear");
    }
    fill_gaps_with(gap_color, images[i]);
    const std::scoped_lock lock(reporting);
    report_progress(progress, ++done / sheets.size());
  });
  return images;
}

double imagery_cover(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                     Warnings* warnings) {
  const GdalScope gdal;
  const Orthophoto photo(path, NamedBy::user, origin);
  if (warnings != nullptr && photo.false_alpha_band() != 0) {
    warnings->push_back(Message(
        "{}: band {} is marked as alpha but varies as a picture does, so it is taken for near "
        "infrared and not used",
        path.string(), photo.false_alpha_band()));
  }
  const Image image = photo.image_of(bounds, {least_imagery_side, least_imagery_side}, "near");
  return covered_sums(image)[3] / (1.0 * image.width * image.height);
}

bool is_plain_imagery(const std::filesystem::path& path) {
  if (!significant_side_file(path).empty()) return false;
  const GdalScope gdal;
  try {
    const Orthophoto photo(path, NamedBy::city_file, {});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::filesystem::path imagery_side_file(const std::filesystem::path& path) {
  return significant_side_file(path);
}

void copy_imagery(const std::filesystem::path& path, const Box2& bounds, const LatLon& origin,
                  StagedFile& file) {
  const GdalScope gdal;
  const Orthophoto photo(path, NamedBy::user, origin);
  const ImagerySheet sheet = sheet_for_copy(photo, bounds);
  const std::string name = file.destination().string();
  file.write_with([&](const std::filesystem::path& staging) {
    CPLStringList options(CSLTokenizeString(
        "COMPRESS=DEFLATE ZLEVEL=1 PREDICTOR=2 TILED=YES BIGTIFF=IF_SAFER PHOTOMETRIC=RGB "
        "ALPHA=YES"));
    GdalDataset copy(GDALCreate(driver_named("GTiff"), staging.c_str(), sheet.size.x(),
                                sheet.size.y(), 4, GDT_Byte, options.List()));
    if (!copy) fail_in_gdal(name + ": cannot write it");
    // The copy is resampled again when it is draped, and a cubic keeps more of its sharpness.
    photo.warp_into(copy, sheet.bounds, "cubic");
    add_overviews(copy, sheet.size.maxCoeff(), name);
    finish_dataset(std::move(copy), name);
  });
}

}  // namespace spokecity
