#include "pipeline/map/map_figure.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "figures/map/city_map.h"
#include "formats/flight/path_file.h"
#include "formats/pictures/image_encoding.h"
#include "pipeline/map/map_svg.h"
#include "pipeline/motion/targets.h"
#include "world/base/input_error.h"
#include "world/town_extent.h"

namespace spokecity {
namespace {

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

/// The sea and the land cover run on into the terrain's margin, so they do not count. Nor do
/// outskirts.
Box2 built_extent_of(const City& city) {
  Box2 extent = city.bounds();
  for (const Road& road : city.roads) extent.extend(bounds_of(road.points));
  for (const Building& building : city.buildings) {
    extent.extend(bounds_of(outline_of(building.body.footprint)));
  }
  return extent.intersection(town_extent_of(city));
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

MapView figure_view(const World& world, const MapOptions& options, Warnings& warnings) {
  MapView view{.layers = options.layers.empty() ? MapLayers() : MapLayers::only(options.layers),
               .district_fill = options.district_fill,
               .title = options.title,
               .paths = options.paths,
               .tracks = options.tracks,
               .survey = options.survey};
  for (const MapLayer layer : options.hidden) view.layers.hide(layer);
  if (!options.targets.empty()) {
    append_map_tracks(*start_targets(options.targets, &world, options.seed, warnings),
                      options.duration, view.tracks);
  }

  const auto has_value = [&](const Neighborhood& area) {
    return district_value(area, options.district_fill).has_value();
  };
  if (options.district_fill != DistrictFill::type &&
      std::ranges::none_of(world.city.neighborhoods, has_value)) {
    warnings.push_back(Message(
        "@district_fill {} colours nothing, as no district has that layer; a Voronoi city's do",
        name_of(options.district_fill, district_fill_names)));
  }
  const Box2 city = built_extent_of(world.city);
  if (options.window && !options.window->intersects(city)) {
    warnings.emplace_back("@window shows none of the city; `spokecity info` gives its bounds");
  }
  fit_on_page(view, options.window.value_or(widened_to_paths(city, view.paths)),
              static_cast<int>(1000 / options.text_scale));
  return view;
}

void note_missing_glyphs(const MapDrawing& drawing, Warnings& warnings) {
  std::vector<std::string_view> texts;
  for (const MapGroup& group : drawing.groups) {
    for (const MapMark& mark : group.marks) {
      const auto* text = std::get_if<MapText>(&mark);
      if (text != nullptr && text->lacks_glyphs) texts.push_back(text->text);
    }
  }
  if (texts.empty()) return;
  warnings.push_back(Message(
      "no installed font has all the letters of \"{}\"{}, so some are drawn as boxes; install one, "
      "such as fonts-noto-core or fonts-noto-cjk, or write SVG",
      texts.front(), texts.size() > 1 ? fmt::format(" and {} more", texts.size() - 1) : ""));
}

void require_drawable_as_png(const Vec2& size) {
  constexpr double most_pixels = 150e6;
  constexpr double longest_cairo_side = 32'767;
  const double share =
      std::min(std::sqrt(most_pixels / size.prod()), longest_cairo_side / size.y());
  if (share >= 1) return;
  throw InputError(
      "@width is {:.0f}, which makes this tall map {:.0f} pixels high; a PNG has at most {:.0f} "
      "rows and {:.0f} million pixels, so give {:.0f} or less, or write SVG or PDF",
      size.x(), size.y(), longest_cairo_side, most_pixels / 1e6, std::floor(share * size.x()));
}

}  // namespace

OptionTable options_of(MapOptions& options) {
  const auto layers = choices_form<MapLayer>(map_layer_names);
  return {
      {"width", options.width, integer_form(Range{200, 10'000, "pixels"}, "PIXELS"),
       "Of the whole figure, at 96 to the inch in SVG and PDF"},
      {"text_scale", options.text_scale, number_form("FACTOR", Range{0.25, 2.5}),
       "The size of text and lines: 2 suits a figure one column wide"},
      {"window", options.window, box_form(),
       "The edges of what to show, in metres; else the whole city"},
      {"title", options.title, text_form("TEXT"), "A line above the map"},
      {"layers", options.layers, layers, "Draw only these, of " + list_of_choices(map_layer_names)},
      Option("hide", options.hidden, layers, "Draw every layer but these")
          .repeatable()
          .excludes("layers"),
      {"district_fill", options.district_fill, choice_form<DistrictFill>(district_fill_names),
       "What colours the districts"},
      {"duration", options.duration, seconds_form(Range{0, 3600, "s"}),
       "How long the targets move"},
      {"seed", options.seed, unsigned_form(), "Of the targets' motion"}};
}

void require_valid(const MapOptions& options) {
  check_values_of(options);
  if (!options.window) return;
  for (const Vec2& corner : {options.window->min(), options.window->max()}) {
    for (const double edge : corner) require_within("@window", edge, -1e6, 1e6, "m");
  }
  if (options.window->sizes().minCoeff() >= 10) return;
  throw InputError(
      "@window is \"{}\"; put its east and north edges 10 m or more beyond its west and south",
      box_form().text(*options.window));
}

FigureFormat figure_format_of(const std::filesystem::path& file) {
  constexpr Names<3> figure_extensions{".svg", ".png", ".pdf"};
  if (const auto known = find_name(file.extension().string(), figure_extensions)) {
    return static_cast<FigureFormat>(*known);
  }
  throw InputError("{}: a map's name must end in {}", file.string(),
                   list_of_choices(figure_extensions));
}

std::vector<MapPath> read_map_paths(const Paths& files) {
  std::vector<MapPath> paths;
  for (const std::filesystem::path& file : files) {
    const auto same_stem = [&](const auto& other) { return other.stem() == file.stem(); };
    const bool unique = std::ranges::count_if(files, same_stem) == 1;
    MapPath& path = paths.emplace_back(MapPath{.name = (unique ? file.stem() : file).string()});
    std::ranges::transform(read_path(file), std::back_inserter(path.points), plan_of);
  }
  return paths;
}

MapFigure draw_map(const World& world, FigureFormat format, const MapOptions& options,
                   Warnings& warnings, const Progress& progress) {
  require_valid(options);
  MapFigure figure;
  const MapView view = figure_view(world, options, warnings);
  report_progress(progress, 0.1);
  const MapDrawing drawing = CityMap(world).draw(view);
  report_progress(progress, 0.5);
  if (format != FigureFormat::svg) note_missing_glyphs(drawing, warnings);
  const double pixel_ratio = options.width / drawing.page.sizes().x();
  const Vec2 size = drawing.page.sizes() * pixel_ratio;
  switch (format) {
    case FigureFormat::svg:
      figure.bytes = map_svg(drawing, pixel_ratio);
      break;
    case FigureFormat::png:
      require_drawable_as_png(size);
      figure.bytes = encode_png(map_image(drawing, pixel_ratio));
      break;
    case FigureFormat::pdf:
      figure.bytes = map_pdf(drawing, pixel_ratio);
      break;
  }

  figure.pixels = size.array().round().cast<int>();
  figure.metres_per_pixel = view.window.metres_per_pixel / pixel_ratio;
  figure.window = view.window.bounds();
  for (const auto& [kind, text] : drawing.labels) {
    FigureLabel& label = figure.labels.emplace_back(FigureLabel{std::string(kind), text.text});
    for (const Vec2& corner : text.corners()) {
      label.corners.emplace_back((corner - drawing.page.min()) * pixel_ratio);
    }
  }
  report_progress(progress, 1);
  return figure;
}

}  // namespace spokecity
