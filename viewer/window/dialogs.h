#pragma once

#include <QWidget>
#include <filesystem>

#include "viewer/window/form_source.h"

// Dialogs that block their window but not the program: each returns at once, and calls `then`
// later unless it is cancelled.
namespace spokecity {

using FileChosen = std::function<void(const std::filesystem::path&)>;

/// The text is shown as it is, never as markup.
void show_message(QWidget& parent, const QString& title, std::string_view text);

/// `filter` is as in "Cities (*.cit)".
void ask_file_to_open(QWidget& parent, const QString& title, const QString& filter,
                      FileChosen then);
void ask_files_to_open(QWidget& parent, const QString& title,
                       std::function<void(const QStringList&)> then);

/// A name typed without an ending gets that of `suggestion`.
void ask_file_to_save(QWidget& parent, const QString& title, const QString& filter,
                      const std::filesystem::path& suggestion, FileChosen then);

/// Offers Save, Discard and Cancel.
void ask_to_save(QWidget& parent, const QString& what, std::function<void(bool save)> then);

struct Answer {
  QString button;
  std::function<void()> then;
};

/// A button for each answer, and one labelled `neither`, which does nothing. Enter and Esc choose
/// that one, so that no stray key destroys anything.
void ask_what_to_do(QWidget& parent, const QString& title, const QString& question,
                    const std::vector<Answer>& answers, const QString& neither = "Cancel");

/// The form starts from `typed`, and OK leaves its values there, so that they need not be typed
/// again after a refusal.
void ask_options(QWidget& parent, const QString& title, const FormSource& source, Settings& typed,
                 std::function<void(const Settings&)> then);

/// The table of mouse and keyboard controls.
void show_controls(QWidget& parent);

}  // namespace spokecity
