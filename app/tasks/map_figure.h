#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "figures/map/map_view.h"
#include "sim/target_motion.h"
#include "world/base/progress.h"

// `spokecity map`: a city and the routes over it, fitted to a page and written as one file.
namespace spokecity {

struct FigureOptions {
  int width = 2000;            ///< Of the whole figure, in pixels.
  double text_scale = 1;       ///< The size of text and lines.
  std::optional<Box2> window;  ///< By default the city and its paths.
  std::string title;
  MapLayers layers;
  DistrictFill district_fill = DistrictFill::type;

  std::vector<std::filesystem::path> paths;
  std::optional<std::filesystem::path> tracks;
  std::optional<std::filesystem::path> targets;
  double duration = 60;  ///< Of the targets' motion, in seconds.
  std::uint64_t seed = default_motion_seed;
};

struct FigureLabel {
  std::string kind;
  std::string text;
  Polyline corners;  ///< In the figure's pixels.
};

struct FigureSummary {
  Eigen::Array2i pixels{0, 0};
  double metres_per_pixel = 0;
  Box2 window;
  std::vector<FigureLabel> labels;
  Warnings warnings;
};

/// Throws the InputError that `write_map_figure` would for a bad value, without a city.
void check_figure_options(const std::filesystem::path& file, const FigureOptions& options);

/// The file's ending chooses SVG, PNG or PDF.
FigureSummary write_map_figure(const World& world, const std::filesystem::path& file,
                               const FigureOptions& options);

}  // namespace spokecity
