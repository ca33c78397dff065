#include "app/cli/report.h"
#include "app/cli/terminal.h"
#include "app/tasks/city_flags.h"
#include "app/tasks/map_figure.h"

namespace spokecity {
namespace {

std::vector<MapLayer> parse_map_layers(std::string_view flag, std::string_view text) {
  std::vector<MapLayer> layers;
  for (const std::string_view name : split(text, ',')) {
    const auto layer = find_name(name, map_layer_names);
    if (!layer) {
      throw InputError("{}: \"{}\" is not a layer; did you mean {}? Use {}", flag, name,
                       nearest_name(name, map_layer_names), list_of_choices(map_layer_names));
    }
    layers.push_back(static_cast<MapLayer>(*layer));
  }
  return layers;
}

Box2 parse_map_window(std::string_view flag, std::string_view text) {
  const auto edges = parse_numbers(text);
  if (!edges || edges->size() != 4) {
    throw InputError("{} is \"{}\"; give four numbers, as in -300,-200,300,200", flag, text);
  }
  for (const double edge : *edges) require_within(flag, edge, -1e6, 1e6, "m");
  const Box2 window(Vec2((*edges)[0], (*edges)[1]), Vec2((*edges)[2], (*edges)[3]));
  if (window.sizes().minCoeff() < 10) {
    throw InputError(
        "{} is \"{}\"; put its east and north edges 10 m or more beyond its west and south", flag,
        text);
  }
  return window;
}

Report map_report(const FigureSummary& figure, bool with_labels) {
  const Box2& window = figure.window;
  Report report;
  report.count("width", figure.pixels.x()).count("height", figure.pixels.y());
  report.number("metres_per_pixel", figure.metres_per_pixel, "", 3);
  report.numbers("window", {window.min().x(), window.min().y(), window.max().x(), window.max().y()},
                 "m", 0);
  report.count("label_count", figure.labels.size());
  if (!with_labels) return report;
  std::vector<Report> labels;
  for (const FigureLabel& label : figure.labels) {
    std::vector<double> corners;
    for (const Vec2& corner : label.corners)
      corners.insert(corners.end(), {corner.x(), corner.y()});
    labels.emplace_back().text("kind", label.kind).text("text", label.text);
    labels.back().numbers("corners", corners);
  }
  return report.list("labels", std::move(labels));
}

class MapCommand : public Command {
 public:
  void declare(Flags& flags) override {
    flags.add("-o,--output", "FILE", output_, "The figure: .svg, .png or .pdf").required();
    flags.add("--width", "PIXELS", options_.width,
              "Of the whole figure; 96 to the inch in SVG and PDF");
    flags.add("--text-scale", "FACTOR", options_.text_scale,
              "The size of text and lines; 2 suits a figure one column wide");
    flags.add_parsed(
        "--window", "W,S,E,N", "The edges of what to show, in metres; else the whole city",
        [this](auto flag, auto text) { options_.window = parse_map_window(flag, text); });
    flags.add("--title", "TEXT", options_.title, "A line above the map");
    const auto show_only = [this](auto flag, auto text) {
      options_.layers = MapLayers::only(parse_map_layers(flag, text));
    };
    const auto hide = [this](auto flag, auto text) {
      for (const MapLayer layer : parse_map_layers(flag, text)) options_.layers.hide(layer);
    };
    const Flag only =
        flags.add_parsed("--layers", "NAME,...",
                         "Draw only these, of " + list_of_choices(map_layer_names), show_only);
    flags.add_parsed("--hide", "NAME,...", "Draw every layer but these", hide)
        .repeatable()
        .excludes(only);
    flags.add_choice("--district-fill", district_fill_names, options_.district_fill,
                     "What colours the districts");
    flags.add("--path", "FILE.csv", options_.paths,
              "A planned path or a flight log to draw; repeatable");
    flags.add("--tracks", "FILE.csv", options_.tracks,
              "Tracks to draw, as `spokecity targets` writes them");
    const Flag targets =
        flags.add("--targets", "FILE.tgt", options_.targets, "Targets whose tracks to draw");
    flags.add("--duration", "SECONDS", options_.duration, "How long the targets move")
        .needs(targets);
    flags.add("--seed", "N", options_.seed, "Of the targets' motion").needs(targets);
    city_.declare(flags).required();
    flags.add_json(json_);
    flags.add_example("spokecity map town.cit --path path.csv --hide contours,trees -o map.pdf");
  }

  void check() override {
    check_figure_options(output_, options_);
    city_.check();
  }

  int run() override {
    const FigureSummary figure = write_map_figure(city_.load(), output_, options_);
    print_warnings(figure.warnings);
    map_report(figure, json_).print(json_);
    return exit_done;
  }

 private:
  CityFlags city_;
  std::filesystem::path output_;
  FigureOptions options_;
  bool json_ = false;
};

const bool map_registered = register_command("map", "Draw a city as a figure: SVG, PNG or PDF",
                                             std::make_unique<MapCommand>());

}  // namespace
}  // namespace spokecity
