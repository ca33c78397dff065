#include <QBoxLayout>
#include <QRandomGenerator>

#include "pipeline/cities/generate.h"
#include "viewer/window/controls.h"
#include "viewer/window/options_form.h"
#include "viewer/window/panels.h"

namespace spokecity {
namespace {

FormOptions generate_form_options() {
  const auto options = std::make_shared<GenerateOptions>();
  return {options_of(*options), options, [options] { *options = with_implied_values(*options); }};
}

/// `shown` is the record that the form stands for. A form that made the city stays as typed.
void start_generating(Workbench& bench, const Settings& settings,
                      const std::shared_ptr<Settings>& shown) {
  const auto work = [&bench, settings, shown, look = bench.look](const Progress& progress) {
    Warnings warnings;
    World world =
        generate_world(options_from<GenerateOptions>(settings, warnings), warnings, progress);
    world.city.generator = respelled(world.city.generator, settings);
    const auto stage = std::make_shared<CityStage>(std::move(world), "", look);
    return [&bench, stage, shown, warnings] {
      *shown = stage->city->world.city.generator;
      bench.document.replace_world("generate", stage);
      bench.window.centralWidget()->setFocus();
      bench.show_warnings(warnings);
    };
  };
  bench.start_job("Generating", work);
}

/// An imported city or a region records other options than those of `generate`.
bool came_from_generate(const City& city) {
  GenerateOptions options;
  const OptionTable table = options_of(options);
  return !city.generator.empty() && std::ranges::all_of(city.generator, [&](const auto& setting) {
    return std::ranges::count(table, setting.first, &Option::key) > 0;
  });
}

}  // namespace

QWidget* make_city_panel(Workbench& bench) {
  auto* panel = new QWidget;
  auto* form = new OptionsForm(generate_form_options);
  form->set("detail", "full");
  const auto shown = std::make_shared<Settings>();
  const auto generate = [&bench, form, shown] { start_generating(bench, form->settings(), shown); };
  panel->addAction(make_action(*panel, "&Generate", {"Ctrl+G"}, generate));
  panel->addAction(make_action(*panel, "Generate &Random City", {"Ctrl+R"}, [form, generate] {
    form->set("seed", QString::number(QRandomGenerator::global()->bounded(1, 100'000)));
    generate();
  }));
  panel->actions()[1]->setIconText("Random City");

  auto* buttons = new QHBoxLayout;
  for (QAction* action : panel->actions()) buttons->addWidget(button_for(action));
  auto* column = new QVBoxLayout(panel);
  column->addLayout(buttons);
  column->addWidget(scrolling(form));

  bench.watch([&bench, panel, form, shown] {
    for (QAction* action : panel->actions()) action->setEnabled(!bench.busy());
    const City& city = bench.document.city();
    if (city.generator == *shown || !came_from_generate(city)) return;
    *shown = city.generator;
    form->show_settings(*shown);
  });
  return panel;
}

}  // namespace spokecity
