#include "app/tasks/map_figure.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "app/tasks/map_svg.h"
#include "app/tasks/tracks_table.h"
#include "figures/map/city_map.h"
#include "formats/files/file_io.h"
#include "formats/flight/path_file.h"
#include "formats/pictures/image_encoding.h"
#include "formats/targets/target_file.h"
#include "world/base/input_error.h"

namespace spokecity {
namespace {

enum class FigureFormat { svg, png, pdf };
constexpr Names<3> figure_extensions{".svg", ".png", ".pdf"};

FigureFormat figure_format_of(const std::filesystem::path& file) {
  if (const auto known = find_name(file.extension().string(), figure_extensions)) {
    return static_cast<FigureFormat>(*known);
  }
  throw InputError("{}: a map's name must end in {}", file.string(),
                   list_of_choices(figure_extensions));
}

/// Each is named by its file's stem, or by its whole path where another has that stem.
std::vector<MapPath> read_map_paths(const std::vector<std::filesystem::path>& files) {
  std::vector<MapPath> paths;
  for (const std::filesystem::path& file : files) {
    const auto same_stem = [&](const auto& other) { return other.stem() == file.stem(); };
    const bool unique = std::ranges::count_if(files, same_stem) == 1;
    MapPath& path = paths.emplace_back(MapPath{.name = (unique ? file.stem() : file).string()});
    std::ranges::transform(read_path(file), std::back_inserter(path.points), plan_of);
  }
  return paths;
}

void append_map_tracks(const TargetMotion& motion, double duration, std::vector<MapTrack>& tracks) {
  const std::size_t first = tracks.size();
  for (const Target& target : motion.targets()) tracks.push_back({.kind = target.kind});
  // Twice a second, or as often as keeps the points within a few million.
  const double most_steps = 4e6 / static_cast<double>(motion.targets().size() + 1);
  const int steps = static_cast<int>(std::clamp(2 * duration, 1.0, most_steps));
  for (int step = 0; step <= steps; ++step) {
    std::size_t track = first;
    for (const Pose& pose : motion.poses_at(duration * step / steps)) {
      tracks[track++].points.push_back(plan_of(pose.position));
    }
  }
}

/// The sea and the land cover run on into the terrain's margin, so they do not count.
Box2 built_extent_of(const City& city) {
  Box2 extent = city.bounds();
  for (const Road& road : city.roads) extent.extend(bounds_of(road.points));
  for (const Building& building : city.buildings) {
    extent.extend(bounds_of(outline_of(building.body.footprint)));
  }
  return extent;
}

/// Paths are followed no further from the city than it is wide.
Box2 widened_to_paths(const Box2& city, const std::vector<MapPath>& paths) {
  const double side = city.sizes().maxCoeff();
  Box2 shown = city;
  for (const MapPath& path : paths) {
    shown.extend(grown(bounds_of(path.points), 0.02 * side).intersection(grown(city, side)));
  }
  return shown;
}

MapView figure_view(const World& world, const FigureOptions& options, Warnings& warnings) {
  MapView view{.layers = options.layers,
               .district_fill = options.district_fill,
               .title = options.title,
               .paths = read_map_paths(options.paths)};
  if (options.tracks) view.tracks = read_map_tracks(*options.tracks);
  if (options.targets) {
    const TargetMotion motion(read_targets(*options.targets), &world, options.seed);
    warnings = motion.warnings();
    append_map_tracks(motion, options.duration, view.tracks);
  }

  const auto has_value = [&](const Neighborhood& area) {
    return district_value(area, options.district_fill).has_value();
  };
  if (options.district_fill != DistrictFill::type &&
      std::ranges::none_of(world.city.neighborhoods, has_value)) {
    warnings.push_back(fmt::format(
        "--district-fill {} colours nothing, as no district has that layer; a Voronoi city's do",
        name_of(options.district_fill, district_fill_names)));
  }
  const Box2 city = built_extent_of(world.city);
  if (options.window && !options.window->intersects(city)) {
    warnings.emplace_back("--window shows none of the city; `spokecity info` gives its bounds");
  }
  fit_on_page(view, options.window.value_or(widened_to_paths(city, view.paths)),
              static_cast<int>(1000 / options.text_scale));
  return view;
}

void require_drawable_as_png(const Vec2& size) {
  constexpr double most_pixels = 150e6;
  constexpr double longest_cairo_side = 32'767;
  const double share =
      std::min(std::sqrt(most_pixels / size.prod()), longest_cairo_side / size.y());
  if (share >= 1) return;
  throw InputError(
      "--width is {:.0f}, which makes this tall map {:.0f} pixels high; a PNG has at most {:.0f} "
      "rows and {:.0f} million pixels, so give {:.0f} or less, or write SVG or PDF",
      size.x(), size.y(), longest_cairo_side, most_pixels / 1e6, std::floor(share * size.x()));
}

}  // namespace

void check_figure_options(const std::filesystem::path& file, const FigureOptions& options) {
  figure_format_of(file);
  require_within("--width", options.width, 200, 10'000, "pixels");
  require_within("--text-scale", options.text_scale, 0.25, 2.5);
  require_within("--duration", options.duration, 0, 3600, "s");
}

FigureSummary write_map_figure(const World& world, const std::filesystem::path& file,
                               const FigureOptions& options) {
  check_figure_options(file, options);
  require_writable(file);
  FigureSummary summary;
  const MapView view = figure_view(world, options, summary.warnings);
  const MapDrawing drawing = CityMap(world).draw(view);
  const double pixel_ratio = options.width / drawing.page.sizes().x();
  const Vec2 size = drawing.page.sizes() * pixel_ratio;
  switch (figure_format_of(file)) {
    case FigureFormat::svg:
      write_file(file, map_svg(drawing, pixel_ratio));
      break;
    case FigureFormat::png:
      require_drawable_as_png(size);
      write_file(file, encode_png(map_image(drawing, pixel_ratio)));
      break;
    case FigureFormat::pdf:
      write_file(file, map_pdf(drawing, pixel_ratio));
      break;
  }

  summary.pixels = size.array().round().cast<int>();
  summary.metres_per_pixel = view.window.metres_per_pixel / pixel_ratio;
  summary.window = view.window.bounds();
  for (const auto& [kind, text] : drawing.labels) {
    FigureLabel& label = summary.labels.emplace_back(FigureLabel{std::string(kind), text.text});
    for (const Vec2& corner : text.corners()) {
      label.corners.emplace_back((corner - drawing.page.min()) * pixel_ratio);
    }
  }
  return summary;
}

}  // namespace spokecity
