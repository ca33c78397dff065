#pragma once

#include "viewer/window/document_files.h"

namespace spokecity {

/// The editor: the 3D view, its docks, menus and toolbars. Their layout is remembered.
class EditorWindow : public QMainWindow {
 public:
  /// Throws InputError if the request's city or targets cannot be shown.
  explicit EditorWindow(ViewRequest request);
  ~EditorWindow() override;

  Workbench& bench() { return bench_; }
  DocumentFiles& files() { return files_; }

 protected:
  void closeEvent(QCloseEvent* event) override;

 private:
  QDockWidget* add_dock(const QString& title, Qt::DockWidgetArea area, QWidget* content);
  void add_edit_menu(QToolBar& bar);
  void add_tools(QMenu& menu, QToolBar& bar);
  void add_cameras(QMenu& menu, QToolBar& bar, QWidget& overhead);
  void add_look(QMenu& menu, QToolBar& bar);
  void show_title();

  Workbench bench_;
  DocumentFiles files_{bench_};
  bool may_close_ = false;
};

}  // namespace spokecity
