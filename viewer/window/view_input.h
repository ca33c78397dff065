#pragma once

#include <QMouseEvent>

#include "viewer/window/workbench.h"

namespace spokecity {

/// The mouse and keys of a view. It gives the tool what is the tool's, and the view the rest.
class ViewInput : public QObject {
 public:
  struct View {
    /// Nothing for the sky. `over` is filled in only when `picking`.
    std::function<std::optional<Pointer>(const QPointF& position, bool picking)> pointer_at;
    std::function<void(Qt::MouseButton, Qt::KeyboardModifiers, QPointF from, QPointF to)> drag;
    std::function<void(double notches, Qt::KeyboardModifiers, const QPointF& position)> wheel;
  };

  /// It belongs to the widget.
  ViewInput(QWidget& widget, Workbench& bench, View view);

  bool tool_drags() const { return tool_drags_; }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  void press(const QMouseEvent& event);
  void move(const QMouseEvent& event);
  void release(const QMouseEvent& event);
  void double_click(const QMouseEvent& event);
  void turn_wheel(const QWheelEvent& event);
  bool press_key(int key);
  void open_menu(const Pointer& pointer, const QPoint& at);

  QWidget& widget_;
  Workbench& bench_;
  View view_;
  Qt::MouseButton held_ = Qt::NoButton;
  std::optional<Pointer> pressed_;
  QPointF last_;
  bool dragging_ = false;
  bool tool_drags_ = false;
};

}  // namespace spokecity
