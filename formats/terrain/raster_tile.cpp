#include "formats/terrain/raster_tile.h"

#include <array>
#include <limits>

#include "formats/files/text_file.h"
#include "formats/gdal/side_files.h"
#include "formats/gdal/world_frame.h"
#include "formats/text/units.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

constexpr double no_height = std::numeric_limits<double>::quiet_NaN();
constexpr std::array<double, 3> metres_in_unit{1, metres_per_foot, 1200.0 / 3937};

std::optional<double> metres_in_named_unit(std::string_view name) {
  std::string letters = lower_case(name);
  std::erase_if(letters, [](char letter) { return letter < 'a' || letter > 'z'; });
  const auto among = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::find(names, letters) != names.end();
  };
  if (among({"m", "metre", "metres", "meter", "meters"})) return 1;
  if (among({"ft", "foot", "feet", "internationalfoot", "footinternational"})) {
    return metres_in_unit[1];
  }
  if (among({"usft", "ftus", "footus", "usfoot", "usfeet", "ussurveyfoot", "ussurveyfeet"})) {
    return metres_in_unit[2];
  }
  if (among({"dm", "decimetre", "decimetres", "decimeter", "decimeters"})) return 0.1;
  if (among({"cm", "centimetre", "centimetres", "centimeter", "centimeters"})) return 0.01;
  if (among({"mm", "millimetre", "millimetres", "millimeter", "millimeters"})) return 0.001;
  if (among({"km", "kilometre", "kilometres", "kilometer", "kilometers"})) return 1000;
  return std::nullopt;
}

/// The values that stand for no data in files that forget to say so.
bool is_customary_void(double stored) {
  return stored == -9999 || stored == -32767 || stored == -32768 || stored == -99999 ||
         stored == -999999 || stored == -999 || !(std::abs(stored) < 1e30);
}

}  // namespace

double PixelWindow::at(int x, int y) const {
  if (x < left || y < top || x - left >= width || y - top >= height) return no_height;
  return heights[static_cast<std::size_t>(y - top) * width + (x - left)];
}

RasterTile::RasterTile(const std::filesystem::path& path, const ElevationOptions& options,
                       Warnings& warnings)
    : name_(path.string()),
      from_city_file_(options.from_city_file),
      dataset_(open_raster(path, from_city_file_ ? NamedBy::city_file : NamedBy::user)),
      band_(GDALGetRasterBand(dataset_.get(), 1)),
      pixels_(Vec2(0, 0), Vec2(GDALGetRasterBandXSize(band_), GDALGetRasterBandYSize(band_))) {
  const GdalScope gdal;
  encoding_ = height_encoding_of(dataset_, name_);
  place(options);
  measure();
  if (encoding_ != HeightEncoding::first_band) {
    note_reading(fmt::format("its colours are read as heights in the {} encoding",
                             name_of(encoding_, height_encoding_names)),
                 warnings);
    if (options.z_unit || options.z_scale) {
      warnings.push_back("that encoding is in metres, so @z_unit and @z_scale are not used");
    }
    return;
  }
  choose_units(options, warnings);
  if (holds_depths() && scale_ > 0) {
    scale_ = -scale_;
    offset_ = -offset_;
    note_reading("its vertical axis points down, so its values are read as depths", warnings);
  }
}

RasterTile::RasterTile(const RasterTile& whole, GDALRasterBandH overview)
    : name_(whole.name_),
      from_city_file_(whole.from_city_file_),
      band_(overview),
      encoding_(whole.encoding_),
      crs_(crs_copy(whole.crs_.get())),
      pixels_(Vec2(0, 0), Vec2(GDALGetRasterBandXSize(band_), GDALGetRasterBandYSize(band_))),
      center_(whole.center_),
      geographic_box_(whole.geographic_box_),
      full_turn_(whole.full_turn_),
      scale_(whole.scale_),
      offset_(whole.offset_),
      strays_(whole.strays_) {
  const Vec2 coarsening = whole.pixels_.max().cwiseQuotient(pixels_.max());
  crs_from_pixel_ = whole.crs_from_pixel_ * Eigen::Scaling(coarsening);
  pixel_size_ = whole.pixel_size_ * coarsening.minCoeff();
}

RasterTile RasterTile::far_view(double spacing) const {
  const GdalScope gdal;
  GDALRasterBandH best = band_;
  // The mean of each colour is not the colour of the mean height.
  const int overviews = encoding_ == HeightEncoding::first_band ? GDALGetOverviewCount(band_) : 0;
  for (int i = 0; i < overviews; ++i) {
    GDALRasterBandH overview = GDALGetOverview(band_, i);
    const int width = overview != nullptr ? GDALGetRasterBandXSize(overview) : 0;
    if (width < GDALGetRasterBandXSize(best) &&
        pixel_size_ * pixels_.max().x() <= spacing * width) {
      best = overview;
    }
  }
  return {*this, best};
}

double RasterTile::pixels_decoded(const Vec2& size, double spacing) const {
  Eigen::Array2i whole_block;
  GDALGetBlockSize(band_, &whole_block.x(), &whole_block.y());
  const Eigen::Array2d block = whole_block.cast<double>();
  const Eigen::Array2d window = (size / pixel_size_).cwiseMin(pixels_.max());
  // Each post reads two pixels each way, which may lie in two blocks.
  const Eigen::Array2d by_posts = (window * pixel_size_ / spacing + 1) * (1 + 1 / block);
  return ((window / block).ceil().min(by_posts) * block).prod();
}

void RasterTile::ask_for(std::string_view lack, const Message& remedy) const {
  throw InputError("{}: {}; give {}{}", name_, lack,
                   from_city_file_ ? Message("the file with @terrain, and ") : "", remedy);
}

/// Once for all the tiles of a source.
void RasterTile::note_reading(std::string_view how, Warnings& warnings) const {
  const auto says_so = [&](const Message& note) { return note.text().ends_with(how); };
  if (std::ranges::none_of(warnings, says_so)) warnings.push_back(Message("{}: {}", name_, how));
}

bool RasterTile::holds_depths() const {
  for (OGRSpatialReferenceH crs : {crs_.get(), GDALGetSpatialRef(dataset_.get())}) {
    if (crs == nullptr || OSRGetAxesCount(crs) < 3) continue;
    OGRAxisOrientation direction = OAO_Other;
    OSRGetAxis(crs, nullptr, 2, &direction);
    return direction == OAO_Down;
  }
  // The CF conventions of netCDF.
  const auto item = [&](const char* name) {
    const char* text = GDALGetMetadataItem(band_, name, nullptr);
    return lower_case(text != nullptr ? text : "");
  };
  return item("positive").empty() ? item("standard_name").starts_with("sea_floor_depth")
                                  : item("positive") == "down";
}

void RasterTile::place(const ElevationOptions& options) {
  std::array<double, 6> terms{};
  const bool placed = GDALGetGeoTransform(dataset_.get(), terms.data()) == CE_None;
  // A `.prj` does not keep `pixel_size` from laying the raster under the city.
  const NamedBy named_by =
      from_city_file_ || options.pixel_size ? NamedBy::city_file : NamedBy::user;
  crs_ =
      options.crs.empty() ? crs_of_raster(dataset_, name_, named_by) : crs_from_text(options.crs);
  if (options.pixel_size) {
    if (placed && crs_) {
      throw InputError("{}: it has a place and a pixel size already; leave out @pixel_size", name_);
    }
    const double size = *options.pixel_size;
    const Vec2 half = pixels_.max() * size / 2;
    const double down = placed && terms[5] > 0 ? 1 : -1;
    terms = {-half.x(), size, 0, -down * half.y(), 0, down * size};
    crs_ = crs_from_text(WorldFrame(options.anchor).wkt());
  } else if (!placed) {
    ask_for("it does not say where it lies or how large its pixels are",
            encoding_ != HeightEncoding::first_band
                ? Message("@pixel_size METRES")
                : "@pixel_size METRES, and @z_scale for the metres in one step of its values");
  } else if (!crs_) {
    const bool like_degrees =
        std::abs(terms[0]) <= 360 && std::abs(terms[3]) <= 90 && std::abs(terms[1]) < 0.1;
    ask_for("it has no coordinate reference system",
            like_degrees ? Message("@crs; its coordinates look like degrees, as in @crs EPSG:4326")
                         : "@crs, as in @crs EPSG:32611, or @pixel_size METRES to lay it "
                           "under the city wherever that is");
  }
  crs_from_pixel_.matrix() << terms[1], terms[2], terms[0], terms[4], terms[5], terms[3], 0, 0, 1;
  if (!crs_from_pixel_.inverse().matrix().allFinite()) {
    throw InputError("{}: its pixels have no size; mend its georeference with gdal_edit", name_);
  }
  if (OSRIsGeographic(crs_.get()) != 0) {
    full_turn_ = 2 * pi / OSRGetAngularUnits(crs_.get(), nullptr);
    if (std::abs(full_turn_ - 360) < 1e-6) full_turn_ = 360;
  }
}

void RasterTile::measure() {
  constexpr int steps = 8;
  const Vec2 middle = pixels_.center();
  // A thousandth of the way to the edge, so that even a single huge pixel is measured locally.
  const double step = pixels_.max().minCoeff() / 2000;
  std::vector<Vec2> points{middle, middle + Vec2(step, 0), middle + Vec2(0, step)};
  for (int i = 0; i < (steps + 1) * (steps + 1); ++i) {
    const Eigen::Vector2i station(i % (steps + 1), i / (steps + 1));
    points.emplace_back(pixels_.max().cwiseProduct(station.cast<double>()) / steps);
  }
  for (Vec2& point : points) point = crs_from_pixel_ * point;
  transform_points(transform_between(crs_, crs_from_text("WGS84")), points);
  if (!(std::abs(points[0].y()) <= 90 && std::abs(points[0].x()) <= 540) || points[1].hasNaN() ||
      points[2].hasNaN()) {
    ask_for(fmt::format(R"(its coordinates, such as {:.0f},{:.0f}, are not on Earth in "{}")",
                        (crs_from_pixel_ * middle).x(), (crs_from_pixel_ * middle).y(),
                        text_excerpt(OSRGetName(crs_.get()))),
            "the right @crs");
  }
  center_ = {points[0].y(), std::remainder(points[0].x(), 360)};
  for (Vec2& point : points) {
    point.x() = center_.longitude + std::remainder(point.x() - center_.longitude, 360);
    if (!point.hasNaN()) geographic_box_.extend(point);
  }
  constexpr double metres_per_degree = 111'200;
  const Vec2 metres = metres_per_degree * Vec2(std::cos(radians(center_.latitude)), 1);
  pixel_size_ = std::min((points[1] - points[0]).cwiseProduct(metres).norm(),
                         (points[2] - points[0]).cwiseProduct(metres).norm()) /
                step;
}

std::optional<double> RasterTile::declared_unit(const ElevationOptions& options) const {
  const std::string_view named = trimmed(GDALGetRasterUnitType(band_));
  if (const auto metres = metres_in_named_unit(named)) return metres;
  for (OGRSpatialReferenceH crs : {crs_.get(), GDALGetSpatialRef(dataset_.get())}) {
    if (crs != nullptr && OSRIsVertical(crs) != 0) {
      return OSRGetTargetLinearUnits(crs, "VERT_CS", nullptr);
    }
  }
  if (!named.empty() && !options.z_unit) {
    ask_for(
        fmt::format("its heights are in \"{}\", which is not a known unit", text_excerpt(named)),
        "@z_unit m, ft or us-ft");
  }
  return std::nullopt;
}

void RasterTile::choose_units(const ElevationOptions& options, Warnings& warnings) {
  std::optional<double> unit = declared_unit(options);
  scale_ = options.z_scale.value_or(GDALGetRasterScale(band_, nullptr));
  offset_ = GDALGetRasterOffset(band_, nullptr);
  if (options.z_unit) {
    const double given = metres_in_unit[static_cast<std::size_t>(*options.z_unit)];
    if (unit && std::abs(*unit - given) > 1e-9) {
      warnings.push_back(
          Message("{} declares its height unit, {:.6g} m, so @z_unit is not used", name_, *unit));
    }
    unit = unit.value_or(given);
  }
  const std::string_view driver = driver_name_of(dataset_);
  const bool picture = driver == "PNG" || driver == "JPEG" || driver == "BMP" || driver == "PNM";
  if (picture && !unit && !options.z_scale && scale_ == 1) {
    ask_for("a picture does not say what height its grey levels stand for",
            "@z_scale, the metres in one level");
  }
  char* across = nullptr;
  if (!unit && full_turn_ == 0 && std::abs(OSRGetLinearUnits(crs_.get(), &across) - 1) > 1e-3) {
    ask_for(
        fmt::format("its grid is in the unit \"{}\", and it does not say what its heights are in",
                    text_excerpt(across)),
        "@z_unit m, ft or us-ft");
  }
  scale_ *= unit.value_or(1);
  offset_ *= unit.value_or(1);
}

void RasterTile::to_pixels(std::vector<Vec2>& points, int turns) const {
  const Eigen::Affine2d pixel_from_crs = crs_from_pixel_.inverse();
  const double middle = (crs_from_pixel_ * Vec2(pixels_.center())).x();
  for (Vec2& point : points) {
    if (full_turn_ > 0) {
      point.x() += (turns - std::round((point.x() - middle) / full_turn_)) * full_turn_;
    }
    point = pixel_from_crs * point;
  }
}

bool RasterTile::girdles_earth() const {
  return full_turn_ > 0 &&
         std::abs(crs_from_pixel_(0, 0)) * pixels_.max().x() > full_turn_ * 0.9999;
}

/// Fills the window with the values as they are stored, or NaN where they are masked.
void RasterTile::read_stored(PixelWindow& window) const {
  auto& [left, top, width, height, values] = window;
  values.resize(static_cast<std::size_t>(width) * height);
  const auto check = [&](CPLErr outcome) {
    if (outcome == CE_None) return;
    fail_in_gdal(name_ + ": cannot read its heights; it is cut short or damaged, so copy it again");
  };
  CPLErrorReset();
  const int mask = GDALGetMaskFlags(band_);
  bool masked = (mask & GMF_ALL_VALID) == 0;
  if (encoding_ == HeightEncoding::first_band) {
    check(GDALRasterIO(band_, GF_Read, left, top, width, height, values.data(), width, height,
                       GDT_Float64, 0, 0));
  } else {
    std::vector<std::uint8_t> colors(3 * values.size());
    check(GDALDatasetRasterIO(GDALGetBandDataset(band_), GF_Read, left, top, width, height,
                              colors.data(), width, height, GDT_Byte, 3, nullptr, 3, 0, 1));
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = height_of_color(encoding_, &colors[3 * i]);
    }
    // No-data in red alone is a height like any other.
    masked = (mask & GMF_PER_DATASET) != 0;
  }
  if (!masked) return;
  std::vector<std::uint8_t> valid(values.size());
  check(GDALRasterIO(GDALGetMaskBand(band_), GF_Read, left, top, width, height, valid.data(), width,
                     height, GDT_Byte, 0, 0));
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (valid[i] == 0) values[i] = no_height;
  }
}

PixelWindow RasterTile::read(const Box2& area) const {
  const Box2 inside = area.intersection(pixels_);
  if (inside.isEmpty()) return {};
  const Eigen::Array2i first = inside.min().array().floor().cast<int>();
  const Eigen::Array2i size = inside.max().array().ceil().cast<int>() - first;
  if (size.minCoeff() == 0) return {};
  PixelWindow window{first.x(), first.y(), size.x(), size.y()};
  const GdalScope gdal;
  read_stored(window);
  for (std::size_t i = 0; i < window.heights.size(); ++i) {
    const double stored = window.heights[i];
    const double metres = stored * scale_ + offset_;
    const bool on_earth = metres >= lowest_elevation && metres <= highest_elevation;
    // With a scale, -9999 may well be a height.
    if (std::isnan(stored) || (!on_earth && !dataset_) ||
        (is_customary_void(stored) && (std::abs(scale_) > 0.3 || std::abs(stored) > 1e29))) {
      window.heights[i] = no_height;
    } else if (on_earth) {
      window.heights[i] = metres;
    } else {
      ask_for(fmt::format("it stores {:.6g}, which would be a height of {:.6g} m", stored, metres),
              "@z_unit or @z_scale, or mark that value as no data with gdal_edit -a_nodata");
    }
  }
  strays_.screen(window.heights, pixel_size_);
  return window;
}

}  // namespace spokecity
