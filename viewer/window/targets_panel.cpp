#include <QBoxLayout>
#include <QListWidget>

#include "viewer/edit/target_defaults.h"
#include "viewer/window/controls.h"
#include "viewer/window/panels.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

QStringList target_lines(const std::vector<Target>& targets) {
  QStringList lines;
  for (const Target& target : targets) {
    lines << qt_text(fmt::format("{}  {}, {}", lines.size() + 1,
                                 name_of(target.kind, target_kind_names),
                                 move_mode_names[target.move.index()]));
  }
  return lines;
}

}  // namespace

QWidget* make_targets_panel(Workbench& bench) {
  auto* panel = new QWidget;
  QComboBox* kinds = make_choices(target_kind_names, [&bench](std::size_t kind) {
    bench.gestures.target_kind = static_cast<TargetKind>(kind);
    bench.act([&] { bench.gestures.set_tool(Tool::target); });
  });
  kinds->setCurrentIndex(static_cast<int>(bench.gestures.target_kind));
  auto* adding = new QHBoxLayout;
  adding->addWidget(kinds, 1);
  adding->addWidget(button_for(make_tool_action(bench, "Add Target", Tool::target)), 1);

  auto* list = new QListWidget;
  list->setUniformItemSizes(true);
  QObject::connect(list, &QListWidget::currentRowChanged, panel, [&bench](int row) {
    if (row >= 0) bench.act([&] { bench.document.select(target_instance(row)); });
  });

  QAction* waypoints = make_tool_action(bench, "Draw Waypoints", Tool::waypoints);
  QAction* follow = make_action(*panel, "Follow", {}, [&bench] {
    bench.act([&] {
      bench.document.follow(bench.document.selected_target());
      bench.rig.set_mode(CameraMode::chase);
    });
  });
  QObject::connect(list, &QListWidget::itemDoubleClicked, follow, &QAction::trigger);
  auto* editing = new QHBoxLayout;
  editing->addWidget(button_for(waypoints));
  editing->addWidget(button_for(follow));

  auto* column = new QVBoxLayout(panel);
  column->addLayout(adding);
  column->addWidget(list);
  column->addLayout(editing);
  column->addWidget(make_note("Set a target's move mode in Building Properties."));

  bench.watch([=, &bench, listed = std::optional<std::uint64_t>()]() mutable {
    const QSignalBlocker quiet(list);
    const Document& document = bench.document;
    if (std::exchange(listed, document.targets_version()) != document.targets_version()) {
      list->clear();
      list->addItems(target_lines(document.targets()));
    }
    const auto selected = document.selected_target();
    list->setCurrentRow(selected ? static_cast<int>(*selected) : -1);
    waypoints->setEnabled(selected.has_value());
    follow->setEnabled(selected.has_value());
  });
  return panel;
}

}  // namespace spokecity
