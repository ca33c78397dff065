#pragma once

#include <QMenu>

#include "viewer/window/document_files.h"

namespace spokecity {

/// Opening, saving, loading and exporting.
class FileMenu : public QMenu {
 public:
  FileMenu(Workbench& bench, DocumentFiles& files);

 private:
  /// It is enabled while no job runs, and while any `possible` holds.
  void add(const QString& text, const QKeySequence& keys, std::function<void()> run,
           std::function<bool()> possible = {});
  void add_route_entries();
  void save_picture(const std::filesystem::path& file);
  void list_recent_files(QMenu& menu);

  Workbench& bench_;
  DocumentFiles& files_;
  Settings typed_export_;
};

}  // namespace spokecity
