#pragma once

#include "figures/map/map_view.h"
#include "pipeline/options/option_table.h"
#include "sim/target_motion.h"

// A city and the routes over it, fitted to a page.
namespace spokecity {

struct MapOptions {
  int width = 2000;            ///< Of the whole figure, in pixels.
  double text_scale = 1;       ///< The size of text and lines.
  std::optional<Box2> window;  ///< By default the city and its paths.
  std::string title;
  std::vector<MapLayer> layers;  ///< All of them, if it is empty.
  std::vector<MapLayer> hidden;
  DistrictFill district_fill = DistrictFill::type;

  std::vector<MapPath> paths;
  std::vector<MapTrack> tracks;
  std::vector<Target> targets;  ///< Whose tracks are drawn too.
  double duration = 60;         ///< Of the targets' motion, in seconds.
  std::uint64_t seed = default_motion_seed;
  std::shared_ptr<const Grid> survey;  ///< As MapView's.
};

/// All but the paths, the tracks, the targets and the survey.
OptionTable options_of(MapOptions& options);
void require_valid(const MapOptions& options);

/// Each is named by its file's stem, or by its whole path where another has that stem.
std::vector<MapPath> read_map_paths(const Paths& files);

enum class FigureFormat { svg, png, pdf };

/// By the file's ending. Throws InputError for any other.
FigureFormat figure_format_of(const std::filesystem::path& file);

struct FigureLabel {
  std::string kind;
  std::string text;
  Polyline corners;  ///< In the figure's pixels.
};

struct MapFigure {
  std::string bytes;  ///< Of its file.
  Eigen::Array2i pixels{0, 0};
  double metres_per_pixel = 0;
  Box2 window;
  std::vector<FigureLabel> labels;
};

MapFigure draw_map(const World& world, FigureFormat format, const MapOptions& options,
                   Warnings& warnings, const Progress& progress = {});

}  // namespace spokecity
