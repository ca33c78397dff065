#include "viewer/window/dialogs.h"

#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLabel>
#include <QMessageBox>
#include <QPushButton>

#include "viewer/window/options_form.h"
#include "viewer/window/qt_values.h"

namespace spokecity {
namespace {

constexpr const char* controls_table = R"(
<table cellpadding="2">
<tr><th colspan="2" align="left">3D view</th></tr>
<tr><td>Left or right drag, sideways</td><td>Rotate the city</td></tr>
<tr><td>Right drag, up and down; Ctrl+wheel</td><td>Zoom</td></tr>
<tr><td>Wheel; left drag, up and down</td><td>From the pedestrian's view to the overhead view</td></tr>
<tr><td>Middle drag; Shift+left drag</td><td>Pan</td></tr>
<tr><td>W A S D; arrows</td><td>Walk or pan, faster with Shift</td></tr>
<tr><td>Left drag, when walking or following</td><td>Look round</td></tr>
<tr><td>1 2 3 4 5</td><td>Orbit, walk, overhead, chase, on-board camera</td></tr>
<tr><td>Home</td><td>Show the whole city</td></tr>
<tr><th colspan="2" align="left">Overhead view</th></tr>
<tr><td>Drag; wheel</td><td>Pan; zoom</td></tr>
<tr><th colspan="2" align="left">Both views</th></tr>
<tr><td>Click</td><td>Select, or use the chosen tool</td></tr>
<tr><td>Double-click</td><td>Bring the camera to it</td></tr>
<tr><td>Drag the selection</td><td>Move it</td></tr>
<tr><td>Drag its knob; Ctrl+drag</td><td>Rotate it</td></tr>
<tr><td>Delete; Ctrl+D</td><td>Delete; duplicate</td></tr>
<tr><td>Ctrl+Z; Ctrl+Y</td><td>Undo; redo</td></tr>
<tr><td>Enter; double-click; right click</td><td>Finish a polygon or a line</td></tr>
<tr><td>Backspace; Esc</td><td>Take back a corner; stop drawing</td></tr>
<tr><td>Right click</td><td>Orbit or walk there, or change a district's type</td></tr>
<tr><td>Wheel, with the brush</td><td>Size the brush (Ctrl+wheel zooms)</td></tr>
<tr><td>Space</td><td>Play or pause</td></tr>
</table>)";

void open_once(QDialog* dialog) {
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->open();
}

QMessageBox* plain_box(QWidget& parent, const QString& title, const QString& text,
                       QMessageBox::StandardButtons buttons) {
  auto* box = new QMessageBox(QMessageBox::Warning, title, text, buttons, &parent);
  box->setTextFormat(Qt::PlainText);
  return box;
}

void open_file_dialog(QFileDialog* dialog, FileChosen then) {
  QObject::connect(dialog, &QDialog::accepted, [dialog, then = std::move(then)] {
    then(path_of(dialog->selectedFiles().front()));
  });
  open_once(dialog);
}

/// Holds `content` above a row of buttons.
QDialog* dialog_round(QWidget& parent, const QString& title, QWidget* content,
                      QDialogButtonBox::StandardButtons buttons) {
  auto* dialog = new QDialog(&parent);
  dialog->setWindowTitle(title);
  auto* row = new QDialogButtonBox(buttons);
  auto* column = new QVBoxLayout(dialog);
  column->addWidget(content);
  column->addWidget(row);
  QObject::connect(row, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
  QObject::connect(row, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
  return dialog;
}

}  // namespace

void show_message(QWidget& parent, const QString& title, std::string_view text) {
  open_once(plain_box(parent, title, qt_text(text), QMessageBox::Ok));
}

void ask_file_to_open(QWidget& parent, const QString& title, const QString& filter,
                      FileChosen then) {
  auto* dialog = new QFileDialog(&parent, title, {}, filter + ";;All files (*)");
  dialog->setFileMode(QFileDialog::ExistingFile);
  open_file_dialog(dialog, std::move(then));
}

void ask_files_to_open(QWidget& parent, const QString& title,
                       std::function<void(const QStringList&)> then) {
  auto* dialog = new QFileDialog(&parent, title);
  dialog->setFileMode(QFileDialog::ExistingFiles);
  QObject::connect(dialog, &QDialog::accepted,
                   [dialog, then = std::move(then)] { then(dialog->selectedFiles()); });
  open_once(dialog);
}

void ask_file_to_save(QWidget& parent, const QString& title, const QString& filter,
                      const std::filesystem::path& suggestion, FileChosen then) {
  auto* dialog =
      new QFileDialog(&parent, title, qt_path(absolute("." / suggestion).parent_path()), filter);
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix(qt_path(suggestion.extension()));
  dialog->selectFile(qt_path(suggestion.filename()));
  open_file_dialog(dialog, std::move(then));
}

void ask_to_save(QWidget& parent, const QString& what, std::function<void(bool save)> then) {
  QMessageBox* box = plain_box(parent, "Unsaved changes", "Save the changes to " + what + "?",
                               QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
  box->setDefaultButton(QMessageBox::Save);
  QObject::connect(box, &QDialog::finished, [then = std::move(then)](int answer) {
    if (answer == QMessageBox::Save || answer == QMessageBox::Discard) {
      then(answer == QMessageBox::Save);
    }
  });
  open_once(box);
}

void ask_what_to_do(QWidget& parent, const QString& title, const QString& question,
                    const std::vector<Answer>& answers, const QString& neither) {
  QMessageBox* box = plain_box(parent, title, question, QMessageBox::NoButton);
  for (const Answer& answer : answers) {
    const QAbstractButton* button = box->addButton(answer.button, QMessageBox::ActionRole);
    QObject::connect(box, &QDialog::finished, [box, button, then = answer.then] {
      if (box->clickedButton() == button) then();
    });
  }
  box->setDefaultButton(box->addButton(neither, QMessageBox::RejectRole));
  open_once(box);
}

void ask_options(QWidget& parent, const QString& title, const FormSource& source, Settings& typed,
                 std::function<void(const Settings&)> then) {
  auto* form = new OptionsForm(source);
  form->show_settings(typed);
  form->setMinimumWidth(380);
  QDialog* dialog =
      dialog_round(parent, title, form, QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
  QObject::connect(dialog, &QDialog::accepted, [form, &typed, then = std::move(then)] {
    typed = form->settings();
    then(typed);
  });
  open_once(dialog);
}

void show_controls(QWidget& parent) {
  QDialog* dialog =
      dialog_round(parent, "Controls", new QLabel(controls_table), QDialogButtonBox::Close);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->show();
}

}  // namespace spokecity
