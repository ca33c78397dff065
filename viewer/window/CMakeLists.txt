# The editor's widgets. None declares signals or slots, so no source needs moc.
find_package(Qt6 REQUIRED COMPONENTS Widgets OpenGLWidgets)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(spokecity_window STATIC ${sources})
target_link_libraries(spokecity_window PUBLIC spokecity_edit PRIVATE Qt6::Widgets Qt6::OpenGLWidgets)
# Qt's `emit` macro would clash with oneTBB.
target_compile_definitions(spokecity_window PRIVATE QT_NO_KEYWORDS)
target_precompile_headers(spokecity_window PRIVATE ${SPOKECITY_PRECOMPILED} <future>
  <QAction> <QApplication> <QBoxLayout> <QComboBox> <QDoubleSpinBox> <QFormLayout> <QLabel>
  <QLineEdit> <QMainWindow> <QMenu> <QMouseEvent> <QPainter> <QPushButton> <QTimer>)
