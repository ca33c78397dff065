#include <QMenu>

#include "viewer/edit/city_look.h"
#include "viewer/window/controls.h"
#include "viewer/window/panels.h"
#include "viewer/window/qt_values.h"
#include "world/props/prop_models.h"

namespace spokecity {
namespace {

template <typename Choice>
QMenu* add_look_menu(Workbench& bench, QMenu& parent, const std::string& title,
                     Choice DetailOptions::* member, std::span<const std::string_view> names) {
  QMenu* menu = parent.addMenu(qt_text(title));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto choice = static_cast<Choice>(i);
    const auto choose = [&bench, member, choice, label = "set " + lower_case(title)] {
      DetailOptions look = look_of(bench.document.city());
      if (std::exchange(look.*member, choice) == choice) return bench.act([] {});
      bench.gestures.start_rebuilding(restyle_city(bench.document, label, look));
    };
    QAction* action = make_action(*menu, caption_of(std::string(names[i])), {}, choose);
    action->setCheckable(true);
    menu->addAction(action);
    bench.watch([&bench, action, member, choice] {
      action->setChecked(look_of(bench.document.city()).*member == choice);
    });
  }
  return menu;
}

}  // namespace

void add_look_menus(Workbench& bench, QMenu& menu) {
  add_look_menu(bench, menu, "Detail", &DetailOptions::detail, city_detail_names);
  add_look_menu(bench, menu, "Driving Side", &DetailOptions::driving_side, driving_side_names);
  QMenu* seasons = add_look_menu(bench, menu, "Season", &DetailOptions::season, season_names);
  bench.watch(
      [&bench, seasons] { seasons->setEnabled(bench.document.city().detail == CityDetail::full); });
}

QWidget* make_prop_choice(Workbench& bench) {
  std::vector<std::string_view> names;
  names.reserve(prop_models().size());
  for (const PropModel& model : prop_models()) names.push_back(model.name);
  QComboBox* models = make_choices(names, [&bench, names](std::size_t chosen) {
    bench.act([&] {
      bench.gestures.set_tool(Tool::prop);
      bench.gestures.prop_model = names[chosen];
    });
  });
  models->setObjectName("prop model");
  models->setToolTip("The model that the Prop tool places");
  models->setCurrentText(qt_text(bench.gestures.prop_model));
  return models;
}

}  // namespace spokecity
