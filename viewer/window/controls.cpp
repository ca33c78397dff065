#include "viewer/window/controls.h"

#include <QScrollArea>

#include "viewer/window/qt_values.h"

namespace spokecity {

QAction* make_action(QObject& parent, const QString& text, const QKeySequence& keys,
                     std::function<void()> run) {
  auto* action = new QAction(text, &parent);
  action->setObjectName(QString(text).remove('&').remove("…"));
  action->setShortcut(keys);
  if (!keys.isEmpty()) {
    action->setToolTip(action->objectName() + " (" + keys.toString(QKeySequence::NativeText) + ")");
  }
  QObject::connect(action, &QAction::triggered, &parent, std::move(run));
  return action;
}

QAction* make_tool_action(Workbench& bench, const QString& text, Tool tool,
                          const QKeySequence& keys) {
  QAction* action = make_action(bench.window, text, keys, [&bench, tool] {
    bench.act(
        [&] { bench.gestures.set_tool(bench.gestures.tool() == tool ? Tool::select : tool); });
  });
  action->setCheckable(true);
  bench.watch([&bench, action, tool] { action->setChecked(bench.gestures.tool() == tool); });
  return action;
}

QToolButton* button_for(QAction* action) {
  auto* button = new QToolButton;
  button->setDefaultAction(action);
  button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
  button->setMinimumHeight(28);
  return button;
}

QComboBox* make_choices(std::span<const std::string_view> names,
                        std::function<void(std::size_t)> chosen) {
  auto* box = new QComboBox;
  for (const std::string_view name : names) box->addItem(qt_text(name));
  QObject::connect(box, &QComboBox::activated, box, std::move(chosen));
  return box;
}

QLabel* make_note(const QString& text) {
  auto* note = new QLabel(text);
  note->setTextFormat(Qt::PlainText);
  note->setWordWrap(true);
  return note;
}

QWidget* scrolling(QWidget* content) {
  auto* area = new QScrollArea;
  area->setWidget(content);
  area->setWidgetResizable(true);
  area->setFrameShape(QFrame::NoFrame);
  area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  return area;
}

}  // namespace spokecity
