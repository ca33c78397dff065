#include "viewer/window/editor_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QDockWidget>
#include <QKeyEvent>
#include <QMenuBar>
#include <QScreen>
#include <QSettings>
#include <QSlider>
#include <QTabWidget>

#include "viewer/edit/operations.h"
#include "viewer/window/controls.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/file_menu.h"
#include "viewer/window/panels.h"
#include "viewer/window/qt_values.h"
#include "viewer/window/views.h"

namespace spokecity {
namespace {

/// Scrolling a form must not change the values that pass under the mouse, and a number that has
/// just been typed must not keep Undo and Redo for itself.
class FormFieldFilter : public QObject {
 public:
  using QObject::QObject;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    if (event->type() == QEvent::ShortcutOverride && watched->inherits("QAbstractSpinBox")) {
      const auto& key = *static_cast<QKeyEvent*>(event);
      return key.matches(QKeySequence::Undo) || key.matches(QKeySequence::Redo) ||
             key.keyCombination() == (Qt::ControlModifier | Qt::Key_Y);
    }
    if (event->type() != QEvent::Wheel && event->type() != QEvent::Polish) return false;
    if (!watched->inherits("QComboBox") && !watched->inherits("QAbstractSpinBox")) return false;
    auto& field = *static_cast<QWidget*>(watched);
    field.setFocusPolicy(Qt::StrongFocus);
    if (event->type() == QEvent::Polish || field.hasFocus()) return false;
    event->ignore();
    return true;
  }
};

}  // namespace

EditorWindow::EditorWindow(ViewRequest request) : bench_(std::move(request), *this) {
  QApplication::instance()->installEventFilter(new FormFieldFilter(this));
  setCentralWidget(make_scene_view(bench_));
  setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
  QWidget* city_panel = make_city_panel(bench_);
  QWidget* overhead = make_overhead_view(bench_);
  QDockWidget* city = add_dock("City Properties", Qt::LeftDockWidgetArea, city_panel);
  QDockWidget* flight = add_dock("Flight", Qt::LeftDockWidgetArea, make_flight_panel(bench_));
  tabifyDockWidget(flight, add_dock("Targets", Qt::LeftDockWidgetArea, make_targets_panel(bench_)));
  tabifyDockWidget(flight,
                   add_dock("Districts", Qt::LeftDockWidgetArea, make_districts_panel(bench_)));
  flight->raise();
  QDockWidget* map = add_dock("Overhead View", Qt::RightDockWidgetArea, overhead);
  QDockWidget* properties =
      add_dock("Building Properties", Qt::RightDockWidgetArea, make_properties_panel(bench_));
  QToolBar* timeline = make_timeline(bench_);
  addToolBar(Qt::BottomToolBarArea, timeline);
  QToolBar* tools = addToolBar("Tools");
  QToolBar* cameras = addToolBar("Cameras");
  for (QToolBar* bar : {tools, cameras}) bar->setObjectName(bar->windowTitle());

  menuBar()->addMenu(new FileMenu(bench_, files_));
  add_edit_menu(*tools);
  QMenu* city_menu = menuBar()->addMenu("&City");
  city_menu->addActions(city_panel->actions());
  city_menu->addSeparator();
  add_look_menus(bench_, *city_menu);
  city_menu->addSeparator();
  add_tools(*city_menu, *tools);
  QMenu* view_menu = menuBar()->addMenu("&View");
  add_cameras(*view_menu, *cameras, *overhead);
  add_look(*view_menu, *cameras);
  view_menu->addAction(timeline->actions().front());
  QMenu* window_menu = createPopupMenu();
  window_menu->setTitle("&Window");
  menuBar()->addMenu(window_menu);
  menuBar()->addMenu("&Help")->addAction(make_action(*this, "&Controls", QKeySequence::HelpContents,
                                                     [this] { show_controls(*this); }));

  resize(QSize(1500, 940).boundedTo(screen()->availableSize()));
  resizeDocks({city, map}, {260, width() / 4}, Qt::Horizontal);
  resizeDocks({city, flight, map, properties}, {480, 360, 460, 380}, Qt::Vertical);
  window_menu->addSeparator();
  window_menu->addAction(make_action(*this, "&Reset Layout", {},
                                     [this, first = saveState()] { restoreState(first); }));
  const QSettings settings;
  restoreGeometry(settings.value("geometry").toByteArray());
  restoreState(settings.value("layout").toByteArray());
  centralWidget()->setFocus();
  bench_.watch([this] { show_title(); });
}

EditorWindow::~EditorWindow() {
  // The widgets hold the workbench, which would otherwise go before they do.
  if (QWidget* focused = focusWidget()) focused->clearFocus();
  delete takeCentralWidget();
  qDeleteAll(findChildren<QDockWidget*>());
  qDeleteAll(findChildren<QToolBar*>());
}

QDockWidget* EditorWindow::add_dock(const QString& title, Qt::DockWidgetArea area,
                                    QWidget* content) {
  auto* dock = new QDockWidget(title, this);
  dock->setObjectName(title);
  dock->setWidget(content);
  addDockWidget(area, dock);
  return dock;
}

void EditorWindow::add_edit_menu(QToolBar& bar) {
  Document& document = bench_.document;
  QMenu* menu = menuBar()->addMenu("&Edit");
  const auto add = [&](const QString& text, const QKeySequence& keys, void (*change)(Document&)) {
    QAction* action = make_action(*this, text, keys, [this, change] {
      bench_.gestures.cancel();
      bench_.edit([&] { change(bench_.document); });
    });
    action->setIconText(action->objectName());
    menu->addAction(action);
    return action;
  };
  QAction* undo = add("&Undo", QKeySequence::Undo, [](Document& open) { open.undo(); });
  QAction* redo = add("&Redo", {"Ctrl+Shift+Z"}, [](Document& open) { open.redo(); });
  redo->setShortcuts({redo->shortcut(), QKeySequence("Ctrl+Y")});
  menu->addSeparator();
  QAction* duplicate = add("Du&plicate", {"Ctrl+D"}, duplicate_selection);
  QAction* erase = add("&Delete", {Qt::Key_Delete}, delete_selection);
  menu->addAction(make_action(*this, "Stop Drawing or Deselect", {Qt::Key_Escape}, [this] {
    bench_.act([&gestures = bench_.gestures, this] {
      if (gestures.cancel()) return;
      if (gestures.tool() == Tool::select) bench_.document.select(0);
      gestures.set_tool(Tool::select);
    });
  }));
  bar.addActions({undo, redo});
  bar.addSeparator();

  bench_.watch([=, &document] {
    undo->setText("&Undo " + qt_text(document.undo_label()));
    redo->setText("&Redo " + qt_text(document.redo_label()));
    undo->setEnabled(!document.undo_label().empty());
    redo->setEnabled(!document.redo_label().empty());
    for (QAction* action : {duplicate, erase})
      action->setEnabled(!selection_title(document).empty());
  });
}

void EditorWindow::add_tools(QMenu& menu, QToolBar& bar) {
  const QList<QAction*> tools{make_tool_action(bench_, "Select", Tool::select, {"V"}),
                              make_tool_action(bench_, "Box Building", Tool::box, {"B"}),
                              make_tool_action(bench_, "Polygon Building", Tool::polygon, {"P"}),
                              make_tool_action(bench_, "Flat Block", Tool::flat, {"F"}),
                              make_tool_action(bench_, "Road", Tool::road, {"R"}),
                              make_tool_action(bench_, "Wall", Tool::wall),
                              make_tool_action(bench_, "Tree", Tool::tree, {"T"}),
                              make_tool_action(bench_, "Prop", Tool::prop, {"O"})};
  menu.addActions(tools);
  bar.addActions(tools);
  bar.addWidget(make_prop_choice(bench_));
}

void EditorWindow::add_cameras(QMenu& menu, QToolBar& bar, QWidget& overhead) {
  constexpr Names<5> captions{"Orbit", "Walk", "Overhead", "Chase", "On Board"};
  for (std::size_t i = 0; i < captions.size(); ++i) {
    const auto mode = static_cast<CameraMode>(i);
    QAction* action =
        make_action(*this, qt_text(captions[i]), {QString::number(i + 1)}, [this, mode] {
          bench_.act([&] {
            const bool was_following = bench_.rig.follows();
            bench_.rig.set_mode(mode);
            if (bench_.rig.follows() && !was_following) {
              bench_.document.follow(bench_.document.selected_target());
            }
          });
          centralWidget()->setFocus();
        });
    action->setCheckable(true);
    menu.addAction(action);
    bar.addAction(action);
    bench_.watch([this, action, mode] {
      action->setChecked(bench_.rig.mode() == mode);
      action->setEnabled(!camera_follows(mode) || bench_.document.subject());
    });
  }
  menu.addAction(make_action(*this, "Whole City", {Qt::Key_Home}, [this, &overhead] {
    overhead.actions().front()->trigger();
    bench_.rig.frame(bench_.document.city().bounds());
    if (bench_.rig.mode() == CameraMode::overhead) return;
    bench_.act([&] { bench_.rig.set_mode(CameraMode::orbit); });
  }));
  menu.addSeparator();
  bar.addSeparator();
}

void EditorWindow::add_look(QMenu& menu, QToolBar& bar) {
  const auto add_switch = [&](const QString& text, const QKeySequence& keys, bool& value) {
    QAction* action = make_action(*this, text, keys, [&value] { value = !value; });
    action->setCheckable(true);
    action->setChecked(value);
    menu.addAction(action);
    return action;
  };
  bar.addAction(add_switch("Height Map", {"H"}, bench_.shows_heights));
  add_switch("Shadows", {}, bench_.look.shadows);

  auto* hour = new QSlider(Qt::Horizontal);
  hour->setRange(0, 24 * 4);
  hour->setValue(static_cast<int>(std::lround(4 * bench_.look.daylight.hour)));
  hour->setFixedWidth(110);
  hour->setToolTip("The time of day");
  connect(hour, &QSlider::valueChanged, this,
          [this](int quarters) { bench_.look.daylight.hour = quarters / 4.0; });
  bar.addWidget(new QLabel("  Sun "));
  bar.addWidget(hour);
}

void EditorWindow::show_title() {
  const Document& document = bench_.document;
  const std::filesystem::path& file = document.city_file();
  setWindowTitle((file.empty() ? "Untitled" : qt_path(file.filename())) + "[*] - Spokecity");
  setWindowModified(document.city_modified() || document.targets_modified());
}

void EditorWindow::closeEvent(QCloseEvent* event) {
  if (isWindowModified() && !may_close_) {
    event->ignore();
    files_.settle_all([this] {
      may_close_ = true;
      QTimer::singleShot(0, this, &QWidget::close);
    });
    return;
  }
  files_.close();
  QSettings settings;
  settings.setValue("geometry", saveGeometry());
  settings.setValue("layout", saveState());
  event->accept();
}

}  // namespace spokecity
