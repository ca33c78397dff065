#include <QBoxLayout>

#include "viewer/edit/routes.h"
#include "viewer/window/controls.h"
#include "viewer/window/options_form.h"
#include "viewer/window/panels.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

void start_planning(Workbench& bench, const Settings& settings) {
  bench.start_job("Planning", [&bench, settings](const Progress& progress) {
    const EditorRoute route = planned_route(bench.document.world(), bench.document.route(),
                                            options_from<RouteOptions>(settings), progress);
    return [&bench, route] { bench.document.change_route("plan", route); };
  });
}

void start_flying(Workbench& bench, const Settings& settings) {
  bench.start_job("Flying", [&bench, settings](const Progress& progress) {
    const EditorRoute route = flown_route(bench.document.world(), bench.document.route(),
                                          options_from<RouteOptions>(settings), progress);
    return [&bench, route] {
      bench.document.change_route("fly", route);
      bench.document.select(0);
      bench.document.follow(std::nullopt);
      bench.set_time(0);
      bench.rig.set_mode(CameraMode::chase);
      bench.playing = true;
    };
  });
}

}  // namespace

QWidget* make_flight_panel(Workbench& bench) {
  auto* panel = new QWidget;
  auto* form = new OptionsForm(form_source<RouteOptions>());
  bench.route_placed = [&bench, form] { start_planning(bench, form->settings()); };
  QAction* plan = make_action(*panel, "Plan", {}, bench.route_placed);
  QAction* fly =
      make_action(*panel, "Fly", {}, [&bench, form] { start_flying(bench, form->settings()); });
  QAction* clear = make_action(*panel, "Clear", {}, [&bench] {
    bench.edit([&] { bench.document.change_route("clear route", {}); });
  });
  auto* buttons = new QHBoxLayout;
  for (QAction* action : {plan, fly, clear}) buttons->addWidget(button_for(action));
  QLabel* outcome = make_note();
  outcome->setObjectName("route outcome");

  auto* column = new QVBoxLayout(panel);
  column->addWidget(button_for(make_tool_action(bench, "Click a Start and a Goal", Tool::route)));
  column->addLayout(buttons);
  column->addWidget(outcome);
  column->addWidget(form);
  column->addStretch();

  bench.watch([=, &bench] {
    const EditorRoute& route = bench.document.route();
    plan->setEnabled(route.goal && !bench.busy());
    fly->setEnabled(!route.path.empty() && !bench.busy());
    clear->setEnabled(route.start || !route.path.empty() || route.flight);
    const bool outdated =
        !route.outcome.empty() && route.city_version != bench.document.city_version();
    outcome->setText(qt_text(route.outcome) + (outdated ? "\nThe city has changed since." : ""));
    outcome->setVisible(!route.outcome.empty());
  });
  return scrolling(panel);
}

}  // namespace spokecity
