#include "formats/pictures/orthophoto.h"

#include <cpl_string.h>
#include <gdal_alg.h>
#include <gdal_utils.h>

#include <array>

#include "formats/gdal/gdal_network.h"
#include "formats/gdal/side_files.h"
#include "formats/gdal/world_frame.h"
#include "world/base/input_error.h"

namespace spokecity {

Orthophoto::Orthophoto(const std::filesystem::path& path, NamedBy named_by, const LatLon& origin)
    : name_(path.string()), frame_(WorldFrame(origin).wkt()), source_(open_raster(path, named_by)) {
  std::array<double, 6> terms{};
  const bool placed = GDALGetGeoTransform(source_.get(), terms.data()) == CE_None;
  const GdalCrs crs = placed ? crs_of_raster(source_, path, named_by) : GdalCrs();
  OGRSpatialReferenceH crs_of_points = GDALGetGCPSpatialRef(source_.get());
  if (!crs && crs_of_points == nullptr) {
    throw InputError(
        "{}: it does not say where on the Earth it lies; {}", name_,
        placed ? "it has coordinates but no CRS, so give it one with gdal_translate -a_srs"
               : "give an orthophoto, or place this one with gdal_translate -a_srs and -a_ullr");
  }
  offline_ = keep_proj_offline_for(crs.get());
  offline_by_points_ = keep_proj_offline_for(crs_of_points);
  view_ = color_view_of(source_, WhitePoint::brightest, name_);
  if (crs && !crs_copy(GDALGetSpatialRef(source_.get()))) {
    GDALSetSpatialRef(view_.dataset.get(), crs.get());
  }
}

std::vector<Orthophoto::Fineness> Orthophoto::fineness_in(const std::vector<Box2>& areas) const {
  GDALDatasetH view = view_.dataset.get();
  CPLStringList options;
  options.SetNameValue("DST_SRS", frame_.c_str());
  const std::unique_ptr<void, GdalRelease<GDALDestroyGenImgProjTransformer>> transformer(
      GDALCreateGenImgProjTransformer2(view, nullptr, options.List()));
  if (!transformer) fail_in_gdal(name_ + ": cannot place it in the city's frame; check its CRS");
  const auto pixel_at = [&](Vec2 point) {
    double up = 0;
    int done = 0;
    GDALGenImgProjTransform(transformer.get(), TRUE, 1, &point.x(), &point.y(), &up, &done);
    return done != 0 && point.allFinite() ? point : Vec2(NAN, NAN);
  };
  const Box2 picture(Vec2(0, 0), Vec2(GDALGetRasterXSize(view), GDALGetRasterYSize(view)));
  std::vector<Fineness> all;
  for (const Box2& area : areas) {
    const double pixels =
        (pixel_at(area.center() + Vec2(1, 1)) - pixel_at(area.center())).norm() / std::sqrt(2);
    Box2 covered;
    for (const Vec2& corner : corners_of(area)) {
      if (const Vec2 pixel = pixel_at(corner); !pixel.hasNaN()) covered.extend(pixel);
    }
    all.push_back({pixels > 0 ? pixels : 0, pixels > 0 && picture.intersects(covered)});
  }
  CPLErrorReset();
  return all;
}

Image Orthophoto::image_of(const Box2& bounds, const Eigen::Array2i& size,
                           const char* resampling) const {
  const GdalDataset warped(
      GDALCreate(driver_named("MEM"), "", size.x(), size.y(), 4, GDT_Byte, nullptr));
  if (!warped) throw std::bad_alloc();
  warp_into(warped, bounds, resampling);
  return pixels_of(warped, 4, size.x(), size.y(), name_);
}

void Orthophoto::warp_into(const GdalDataset& target, const Box2& bounds,
                           const char* resampling) const {
  const Vec2 pixel = bounds.sizes().cwiseQuotient(
      Vec2(GDALGetRasterXSize(target.get()), GDALGetRasterYSize(target.get())));
  std::array<double, 6> place{bounds.min().x(), pixel.x(), 0, bounds.max().y(), 0, -pixel.y()};
  GDALSetGeoTransform(target.get(), place.data());
  GDALSetProjection(target.get(), frame_.c_str());

  CPLStringList words(
      CSLTokenizeString("-nomd -dstalpha -wo INIT_DEST=0 -wo OPTIMIZE_SIZE=YES -r"));
  words.AddString(resampling);
  GDALDatasetH input = view_.dataset.get();
  if (GDALGetRasterCount(input) == 4) words.AddString("-srcalpha");
  const std::unique_ptr<GDALWarpAppOptions, decltype(&GDALWarpAppOptionsFree)> options(
      GDALWarpAppOptionsNew(words.List(), nullptr), GDALWarpAppOptionsFree);
  CPLErrorReset();
  if (GDALWarp(nullptr, target.get(), 1, &input, options.get(), nullptr) == nullptr) {
    fail_in_gdal(name_ + ": cannot drape it; give a whole orthophoto of the city");
  }
}

}  // namespace spokecity
