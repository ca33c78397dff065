#include "viewer/window/file_menu.h"

#include <QOpenGLWidget>
#include <QSettings>

#include "formats/flight/path_file.h"
#include "pipeline/cities/scenery.h"
#include "viewer/edit/screenshot.h"
#include "viewer/window/controls.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/export_dialog.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

constexpr int most_recent_files = 8;
constexpr const char* recent_files_key = "recent files";
constexpr const char* city_filter = "Cities (*.cit)";
constexpr const char* target_filter = "Targets (*.tgt)";
constexpr const char* table_filter = "Tables (*.csv)";

void remember_file(const std::filesystem::path& file) {
  if (file.empty()) return;
  QSettings settings;
  QStringList files = settings.value(recent_files_key).toStringList();
  files.prepend(qt_path(absolute(file).lexically_normal()));
  files.removeDuplicates();
  settings.setValue(recent_files_key, files.mid(0, most_recent_files));
}

}  // namespace

FileMenu::FileMenu(Workbench& bench) : QMenu("&File", &bench.window), bench_(bench) {
  QWidget& window = bench.window;
  add("&New", QKeySequence::New, [this] { settle_city([this] { open_city({}); }); });
  add("&Open…", QKeySequence::Open, [this, &window] {
    ask_file_to_open(window, "Open", city_filter, [this](const std::filesystem::path& file) {
      settle_city([this, file] { open_city(file); });
    });
  });
  QMenu* recent = addMenu("Open &Recent");
  recent->setObjectName("Open Recent");
  connect(recent, &QMenu::aboutToShow, this, [this, recent] { list_recent_files(*recent); });
  add("&Save", QKeySequence::Save, [this] { save_city(false, [] {}); });
  add("Save &As…", {"Ctrl+Shift+S"}, [this] { save_city(true, [] {}); });
  addSeparator();
  add("Load &Terrain…", {}, [this, &window] {
    ask_options(window, "Load Terrain", form_source(SceneryOptions{}.ground), typed_ground_,
                [this](const Settings& ground) { load_terrain(ground); });
  });
  add("&Load Targets…", {}, [this, &window] {
    ask_file_to_open(
        window, "Load Targets", target_filter, [this](const std::filesystem::path& file) {
          settle_targets(
              [this, file] { bench_.edit([&] { bench_.document.load_targets(file); }); });
        });
  });
  add("Save Targets", {}, [this] { save_targets(false, [] {}); });
  add("Save Targets As…", {}, [this] { save_targets(true, [] {}); });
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
  remember_file(bench.document.city_file());
}

void FileMenu::add(const QString& text, const QKeySequence& keys, Then run) {
  QAction* action = make_action(*this, text, keys, [this, run = std::move(run)] {
    // A value that is still being typed takes effect when its field loses the focus.
    if (QWidget* field = bench_.window.focusWidget()) field->clearFocus();
    run();
  });
  addAction(action);
  bench_.watch([this, action] { action->setEnabled(!bench_.busy()); });
}

void FileMenu::add_route_entries() {
  Workbench& bench = bench_;
  add("Load Path…", {}, [&bench] {
    ask_file_to_open(bench.window, "Load Path", table_filter, [&bench](const auto& file) {
      bench.edit([&] { bench.document.change_route("load path", {.path = read_path(file)}); });
    });
  });
  add("Save Path…", {}, [&bench] {
    ask_file_to_save(bench.window, "Save Path", table_filter, "path.csv",
                     [&bench](const auto& file) {
                       bench.act([&] { write_path(bench.document.route().path, file); });
                     });
  });
  bench.watch([&bench, save = actions().back()] {
    save->setEnabled(!bench.busy() && !bench.document.route().path.empty());
  });
  add("Load Flight…", {}, [&bench] {
    ask_file_to_open(bench.window, "Load Flight", table_filter, [&bench](const auto& file) {
      bench.edit([&] {
        const EditorRoute& route = bench.document.route();
        bench.document.change_route(
            "load flight", {route.start, route.goal, route.path, read_flight_replay(file)});
      });
    });
  });
}

void FileMenu::list_recent_files(QMenu& menu) {
  menu.clear();
  for (const QString& name : QSettings().value(recent_files_key).toStringList()) {
    menu.addAction(make_action(menu, QString(name).replace("&", "&&"), {}, [this, name] {
      settle_city([this, name] { open_city(path_of(name)); });
    }));
  }
  if (menu.isEmpty()) menu.addAction("None yet")->setEnabled(false);
}

void FileMenu::settle_all(const Then& then) {
  settle_city([this, then] { settle_targets(then); });
}

void FileMenu::settle_city(const Then& then) {
  if (!bench_.document.city_modified()) return then();
  ask_to_save(bench_.window, "the city",
              [this, then](bool save) { save ? save_city(false, then) : then(); });
}

void FileMenu::settle_targets(const Then& then) {
  if (!bench_.document.targets_modified()) return then();
  ask_to_save(bench_.window, "the targets",
              [this, then](bool save) { save ? save_targets(false, then) : then(); });
}

void FileMenu::save_city(bool choose_name, const Then& then) {
  const auto save = [this, then](const std::filesystem::path& file) {
    bench_.edit([&] {
      bench_.document.save_city(file);
      remember_file(file);
      then();
    });
  };
  const std::filesystem::path file = bench_.document.city_file();
  if (!choose_name && !file.empty()) return save(file);
  ask_file_to_save(bench_.window, "Save As", city_filter, file.empty() ? "town.cit" : file, save);
}

void FileMenu::save_targets(bool choose_name, const Then& then) {
  const auto save = [this, then](const std::filesystem::path& file) {
    bench_.edit([&] {
      bench_.document.save_targets(file);
      then();
    });
  };
  const std::filesystem::path file = bench_.document.target_file();
  if (!choose_name && !file.empty()) return save(file);
  ask_file_to_save(bench_.window, "Save Targets As", target_filter,
                   file.empty() ? bench_.document.city_file().parent_path() / "targets.tgt" : file,
                   save);
}

void FileMenu::open_city(const std::filesystem::path& file) {
  bench_.start_job("Opening", [&bench = bench_, file, look = bench_.look](const Progress&) {
    Warnings warnings;
    const auto stage = std::make_shared<CityStage>(
        file.empty() ? empty_world() : load_world(file, {}, warnings), file, look);
    return [&bench, file, stage, warnings] {
      bench.document.open_city(stage);
      remember_file(file);
      bench.show_warnings(warnings);
    };
  });
}

void FileMenu::load_terrain(const Settings& ground) {
  bench_.start_job("Loading terrain", [&bench = bench_, ground,
                                       look = bench_.look](const Progress&) {
    Warnings warnings;
    const auto stage = std::make_shared<CityStage>(
        drape_city(bench.document.city(), options_from(ground, SceneryOptions{}.ground), warnings),
        bench.document.city_file(), look);
    return [&bench, stage, warnings] {
      bench.document.replace_world("load terrain", stage);
      bench.show_warnings(warnings);
    };
  });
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
