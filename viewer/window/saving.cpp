#include <QSettings>

#include "formats/city/city_file.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/document_files.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

constexpr int most_recent_files = 8;
constexpr const char* recent_files_key = "recent files";

}  // namespace

QStringList recent_city_files() {
  return QSettings().value(recent_files_key).toStringList();
}

void remember_city_file(const std::filesystem::path& file) {
  if (file.empty()) return;
  QStringList files = recent_city_files();
  files.prepend(qt_path(absolute(file).lexically_normal()));
  files.removeDuplicates();
  QSettings().setValue(recent_files_key, files.mid(0, most_recent_files));
}

void DocumentFiles::save_all(bool choose_name) {
  const Document& document = bench_.document;
  const auto then_targets = [this] {
    if (bench_.document.targets_modified()) save_targets(false, [] {});
  };
  const bool targets_alone = document.targets_modified() && !document.city_modified() &&
                             !document.city_file().empty() && !choose_name;
  targets_alone ? then_targets() : save_city(choose_name, then_targets);
}

void DocumentFiles::settle_all(const Then& then) {
  settle_city([this, then] { settle_targets(then); });
}

void DocumentFiles::settle_city(const Then& then) {
  if (!bench_.document.city_modified()) return then();
  ask_to_save(bench_.window, "the city",
              [this, then](bool save) { save ? save_city(false, then) : then(); });
}

void DocumentFiles::settle_targets(const Then& then) {
  if (!bench_.document.targets_modified()) return then();
  ask_to_save(bench_.window, "the targets",
              [this, then](bool save) { save ? save_targets(false, then) : then(); });
}

void DocumentFiles::save_city(bool choose_name, const Then& then) {
  const auto save = [this, then](const std::filesystem::path& file) {
    bench_.edit([&] {
      bench_.document.save_city(file);
      stamps_.note_city(file);
      remember_city_file(file);
      then();
    });
  };
  const std::filesystem::path file = bench_.document.city_file();
  const auto save_as = [this, file, save] {
    ask_file_to_save(bench_.window, "Save As", city_filter, file.empty() ? "town.cit" : file, save);
  };
  if (choose_name || file.empty()) return save_as();
  guard_outside_changes(
      {file, terrain_path_for(file)}, [file, save] { save(file); }, save_as,
      [this, file] { start_opening({{.city_file = file}}); });
}

void DocumentFiles::save_targets(bool choose_name, const Then& then) {
  const auto save = [this, then](const std::filesystem::path& file) {
    bench_.edit([&] {
      bench_.document.save_targets(file);
      stamps_.note(file);
      then();
    });
  };
  const std::filesystem::path file = bench_.document.target_file();
  const auto save_as = [this, file, save] {
    std::filesystem::path beside_city = bench_.document.city_file();
    beside_city = beside_city.empty() ? "targets.tgt" : beside_city.replace_extension(".tgt");
    ask_file_to_save(bench_.window, "Save Targets As", target_filter,
                     file.empty() ? beside_city : file, save);
  };
  if (choose_name || file.empty()) return save_as();
  guard_outside_changes(
      {file}, [file, save] { save(file); }, save_as, [this, file] { start_loading_targets(file); });
}

void DocumentFiles::guard_outside_changes(const Paths& files, const Then& save, const Then& save_as,
                                          const Then& reload) {
  const auto changed =
      std::ranges::find_if(files, [this](const auto& file) { return stamps_.changed(file); });
  if (changed == files.end()) return save();
  ask_what_to_do(bench_.window, "Changed on disk",
                 qt_path(changed->filename()) +
                     " has changed on disk since it was opened or saved. Overwriting it loses that "
                     "change, and reloading it loses yours.",
                 {{"Overwrite", save}, {"Reload", reload}, {"Save As…", save_as}});
}

}  // namespace spokecity
