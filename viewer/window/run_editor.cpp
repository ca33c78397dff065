#include "viewer/window/run_editor.h"

#include <fmt/format.h>

#include <QApplication>
#include <QLocale>
#include <clocale>
#include <cstdlib>

#include "viewer/window/editor_window.h"

namespace spokecity {

void set_up_application() {
  QApplication::setOrganizationName("spokecity");
  QApplication::setApplicationName("viewer");
  std::setlocale(LC_NUMERIC, "C");
  QLocale::setDefault(QLocale::c());
}

int run_editor(const ViewSettings& settings, const ShowNotes& show_notes) {
  int count = 1;
  std::string name = "spokecity";
  std::array<char*, 2> arguments{name.data(), nullptr};
  // Where it cannot reach the display, Qt aborts.
  const QtMessageHandler usual = qInstallMessageHandler(
      [](QtMsgType type, const QMessageLogContext& /*context*/, const QString& /*message*/) {
        if (type != QtFatalMsg) return;
        fmt::print(stderr,
                   "spokecity: cannot open a window on the display; check DISPLAY and that "
                   "qt6-qpa-plugins is installed, or use --screenshot out.png\n");
        std::_Exit(viewer_failure_status);
      });
  const QApplication application(count, arguments.data());
  qInstallMessageHandler(usual);
  set_up_application();
  EditorWindow window(
      {{.seed = settings.seed, .daylight = settings.daylight, .shadows = settings.shadows},
       empty_world()});
  window.show();
  std::exception_ptr failure;
  const auto fail = [&failure](std::exception_ptr error) {
    failure = std::move(error);
    QApplication::exit();
  };
  window.files().open_at_start(settings, {show_notes, fail});
  const int status = QApplication::exec();
  if (failure) std::rethrow_exception(failure);
  return status;
}

}  // namespace spokecity
