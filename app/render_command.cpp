#include "app/cli/city_command.h"
#include "pipeline/reports/output_reports.h"

namespace spokecity {
namespace {

class RenderCommand : public CityCommand {
  std::filesystem::path folder_;
  DatasetRequest request_;

  OptionTable own_options() override {
    return joined({{output_option(folder_, "DIR", "A new or empty folder for the dataset")},
                   options_of(request_)});
  }

  void check_own() override { require_valid(request_.render); }

  int run() override {
    DatasetPlace place{.folder = folder_,
                       .existing = request_.existing(),
                       .source = respelled(settings_of(options_of(ground)), typed),
                       .typed = typed};
    place.source.emplace(place.source.begin(), "city", city_file.string());
    print(render_report(
        render_dataset(load_city(), place, request_.render, warnings, progress("rendering")),
        folder_));
    return exit_done;
  }
};

const bool render_registered = register_command<RenderCommand>(
    {"render",
     "Write a vision dataset: colour, depth, labels and boxes",
     {"spokecity render town.cit -o walk --camera pedestrian --targets life.tgt",
      "spokecity render town.cit -o survey --camera overhead --frames all",
      "spokecity render town.cit -o detect --camera stills --targets life.tgt",
      "spokecity render town.cit -o vio --camera path.csv --model x500",
      "spokecity render town.cit -o chase --camera flight.csv --targets life.tgt --track 3"}});

}  // namespace
}  // namespace spokecity
