#pragma once

#include <QAction>
#include <QComboBox>
#include <QLabel>
#include <QToolButton>

#include "viewer/window/workbench.h"

// Small widgets that several panels use. An action's object name is its text, for tests.
namespace spokecity {

/// One that belongs to `parent` and is in none of its menus.
QAction* make_action(QObject& parent, const QString& text, const QKeySequence& keys,
                     std::function<void()> run);

/// Chooses a tool, or goes back to selecting, and is checked while that tool is in use.
QAction* make_tool_action(Workbench& bench, const QString& text, Tool tool,
                          const QKeySequence& keys = {});

/// As wide as there is room for.
QToolButton* button_for(QAction* action);

QComboBox* make_choices(std::span<const std::string_view> names,
                        std::function<void(std::size_t)> chosen);

/// Wrapped, and never read as markup.
QLabel* make_note(const QString& text = {});

/// Scrolls where the content is too tall.
QWidget* scrolling(QWidget* content);

}  // namespace spokecity
