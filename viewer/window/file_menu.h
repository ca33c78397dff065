#pragma once

#include <QMenu>

#include "viewer/window/workbench.h"

namespace spokecity {

/// Opening, saving, loading and exporting.
class FileMenu : public QMenu {
 public:
  using Then = std::function<void()>;

  explicit FileMenu(Workbench& bench);

  /// Asks about whatever is unsaved, and calls `then` unless the user cancels or saving fails.
  void settle_all(const Then& then);

 private:
  void add(const QString& text, const QKeySequence& keys, Then run);
  void settle_city(const Then& then);
  void settle_targets(const Then& then);
  void save_city(bool choose_name, const Then& then);
  void save_targets(bool choose_name, const Then& then);

  /// An empty name is an empty city.
  void open_city(const std::filesystem::path& file);
  void load_terrain(const Settings& ground);
  void add_route_entries();
  void save_picture(const std::filesystem::path& file);
  void list_recent_files(QMenu& menu);

  Workbench& bench_;
  Settings typed_ground_;
  Settings typed_export_;
};

}  // namespace spokecity
