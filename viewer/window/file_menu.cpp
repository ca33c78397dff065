#include "viewer/window/file_menu.h"

#include <QOpenGLWidget>

#include "formats/flight/path_file.h"
#include "viewer/edit/screenshot.h"
#include "viewer/window/controls.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/export_dialog.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

constexpr const char* table_filter = "Tables (*.csv)";

EditorRoute route_with_path(const EditorRoute& /*route*/, const std::filesystem::path& file) {
  return {.path = read_path(file)};
}

EditorRoute route_with_flight(const EditorRoute& route, const std::filesystem::path& file) {
  return {route.start, route.goal, route.path, read_flight_replay(file)};
}

}  // namespace

FileMenu::FileMenu(Workbench& bench, DocumentFiles& files)
    : QMenu("&File", &bench.window), bench_(bench), files_(files) {
  QWidget& window = bench.window;
  add("&New", QKeySequence::New, [&files] { files.open_city({}); });
  add("&Open…", QKeySequence::Open, [&files, &window] {
    ask_file_to_open(window, "Open", city_filter,
                     [&files](const auto& file) { files.open_city(file); });
  });
  QMenu* recent = addMenu("Open &Recent");
  recent->setObjectName("Open Recent");
  connect(recent, &QMenu::aboutToShow, this, [this, recent] { list_recent_files(*recent); });
  add("&Save", QKeySequence::Save, [&files] { files.save_all(false); });
  add("Save &As…", {"Ctrl+Shift+S"}, [&files] { files.save_all(true); });
  addSeparator();
  add("Load &Terrain…", {}, [&files] { files.load_terrain(); });
  add("&Load Targets…", {}, [&files, &window] {
    ask_file_to_open(window, "Load Targets", target_filter,
                     [&files](const auto& file) { files.load_targets(file); });
  });
  add("Save Targets", {}, [&files] { files.save_targets(false, [] {}); });
  add("Save Targets As…", {}, [&files] { files.save_targets(true, [] {}); });
  addSeparator();
  add_route_entries();
  addSeparator();
  add("&Export…", {"Ctrl+E"}, [this] { ask_and_export(bench_, typed_export_); });
  add("Save Picture…", {}, [this, &window] {
    ask_file_to_save(window, "Save Picture", "Pictures (*.png *.jpg)", "view.png",
                     [this](const std::filesystem::path& file) { save_picture(file); });
  });
  addSeparator();
  addAction(make_action(*this, "&Quit", {"Ctrl+Q"}, [&window] { window.close(); }));
}

void FileMenu::add(const QString& text, const QKeySequence& keys, std::function<void()> run,
                   std::function<bool()> possible) {
  QAction* action = make_action(*this, text, keys, [this, run = std::move(run)] {
    // A value that is still being typed takes effect when its field loses the focus.
    if (QWidget* field = bench_.window.focusWidget()) field->clearFocus();
    run();
  });
  addAction(action);
  bench_.watch([this, action, possible = std::move(possible)] {
    action->setEnabled(!bench_.busy() && (!possible || possible()));
  });
}

void FileMenu::add_route_entries() {
  Workbench& bench = bench_;
  const auto load = [&bench](
                        const QString& title,
                        EditorRoute (*read)(const EditorRoute&, const std::filesystem::path&)) {
    ask_file_to_open(bench.window, title, table_filter, [&bench, title, read](const auto& file) {
      bench.start_job("Loading " + qt_path(file.filename()),
                      [&bench, title, read, file](const Progress&) {
                        return [&bench, title, route = read(bench.document.route(), file)] {
                          bench.document.change_route(title.toLower().toStdString(), route);
                        };
                      });
    });
  };
  const auto save = [&bench](const QString& title, const char* name, const FileChosen& write) {
    ask_file_to_save(bench.window, title, table_filter, name,
                     [&bench, write](const auto& file) { bench.act([&] { write(file); }); });
  };
  const Document& document = bench.document;
  const FileChosen path_writer = [&document](const auto& file) {
    write_path(document.route().path, file);
  };
  const FileChosen flight_writer = [&document](const auto& file) {
    write_flight(*document.route().log, file);
  };
  add("Load Path…", {}, [load] { load("Load Path", route_with_path); });
  add(
      "Save Path…", {}, [save, path_writer] { save("Save Path", "path.csv", path_writer); },
      [&document] { return !document.route().path.empty(); });
  add("Load Flight…", {}, [load] { load("Load Flight", route_with_flight); });
  add(
      "Save Flight…", {},
      [save, flight_writer] { save("Save Flight", "flight.csv", flight_writer); },
      [&document] { return document.route().log != nullptr; });
}

void FileMenu::list_recent_files(QMenu& menu) {
  menu.clear();
  for (const QString& name : recent_city_files()) {
    menu.addAction(make_action(menu, QString(name).replace("&", "&&"), {},
                               [this, name] { files_.open_city(path_of(name)); }));
  }
  if (menu.isEmpty()) menu.addAction("None yet")->setEnabled(false);
}

void FileMenu::save_picture(const std::filesystem::path& file) {
  bench_.act([&] {
    const QImage shown =
        bench_.window.findChild<QOpenGLWidget*>()->grabFramebuffer().convertToFormat(
            QImage::Format_RGB888);
    Image image(shown.width(), shown.height(), 3);
    for (int row = 0; row < image.height; ++row) {
      std::copy_n(shown.constScanLine(row), 3 * image.width, image.pixel(0, row));
    }
    write_picture(image, file);
  });
}

}  // namespace spokecity
