#include "formats/files/file_io.h"
#include "pipeline/map/tracks_table.h"
#include "pipeline/reports/output_reports.h"
#include "python/bindings/call.h"

namespace spokecity::python {
namespace {

/// Files that were given no name get theirs as they do on the command line.
std::vector<MapPath> map_paths(const std::vector<std::pair<std::string, PathArgument>>& given) {
  Paths unnamed;
  for (const auto& [name, path] : given) {
    if (name.empty() && !path.file().empty()) unnamed.push_back(path.file());
  }
  const std::vector<MapPath> from_files = read_map_paths(unnamed);
  auto next = from_files.begin();
  std::vector<MapPath> paths;
  for (const auto& [name, path] : given) {
    if (name.empty() && !path.file().empty()) {
      paths.push_back(*next++);
    } else {
      Polyline& points = paths.emplace_back(MapPath{.name = name}).points;
      std::ranges::transform(path.path(), std::back_inserter(points), plan_of);
    }
  }
  return paths;
}

nb::tuple map(Call& call, const FlightSite& site, const nb::bytes& name,
              const nb::bytes& tracks_name,
              const std::vector<std::pair<nb::bytes, nb::object>>& named_paths,
              const std::vector<Target>* targets) {
  auto options = call.options<MapOptions>();
  if (targets == nullptr) call.refuse_without("@targets", {"duration", "seed"});
  const auto file = file_of(name);
  const auto tracks = file_of(tracks_name);
  const FigureFormat format = file.empty() ? FigureFormat::png : figure_format_of(file);
  std::vector<std::pair<std::string, PathArgument>> paths;
  paths.reserve(named_paths.size());
  for (const auto& [label, path] : named_paths) paths.emplace_back(bytes_of(label), path);
  const MapFigure figure = call.run([&](const Progress& progress) {
    if (!file.empty()) require_writable(file);
    options.paths = map_paths(paths);
    if (!tracks.empty()) options.tracks = read_map_tracks(tracks);
    if (targets != nullptr) options.targets = *targets;
    MapFigure drawn = draw_map(world_of(site), format, options, call.warnings, progress);
    if (!file.empty()) write_file(file, drawn.bytes);
    return drawn;
  });
  return nb::make_tuple(file.empty() ? "png" : ending_of(file).substr(1),
                        python_bytes(figure.bytes), dictionary_of(map_report(figure, true)));
}

nb::dict export_site(Call& call, const FlightSite& site, const nb::bytes& name,
                     const std::vector<Target>* targets) {
  const auto file = file_of(name);
  // The format is settled first, as it decides which of the other keywords have an effect.
  const ExportFormat format = export_format_for(file, call.unchecked<ExportOptions>());
  auto options = call.options(ExportOptions{.format = format});
  if (targets == nullptr) {
    call.refuse_without("@targets", {"duration", "rate", "seed"});
  } else {
    options.targets = *targets;
  }
  return dictionary_of(call.run([&](const Progress& progress) {
    return export_report(export_world(world_of(site), file, options, call.warnings, progress),
                         options);
  }));
}

nb::dict dataset(Call& call, const FlightSite& site, const nb::bytes& name,
                 const std::vector<Target>* targets,
                 const std::vector<std::pair<std::string, nb::bytes>>& source) {
  auto request = call.options<DatasetRequest>();
  if (targets != nullptr) request.render.targets = *targets;
  DatasetPlace place{.folder = file_of(name), .existing = request.existing(), .typed = call.typed};
  for (const auto& [key, text] : source) place.source.emplace_back(key, bytes_of(text));
  return dictionary_of(call.run([&](const Progress& progress) {
    require_valid(request.render);
    return render_report(
        render_dataset(world_of(site), place, request.render, call.warnings, progress),
        place.folder);
  }));
}

}  // namespace

void bind_outputs(nb::module_& module) {
  describe_job<MapOptions>("map");
  describe_job<ExportOptions>("export");
  describe_job<DatasetRequest>("dataset");
  const auto any = nb::arg();
  const auto maybe = nb::arg().none();
  module.def("map", map, any, any, any, any, any, maybe)
      .def("export", export_site, any, any, any, maybe)
      .def("dataset", dataset, any, any, any, maybe, any);
}

}  // namespace spokecity::python
