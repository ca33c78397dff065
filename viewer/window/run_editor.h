#pragma once

#include "viewer/edit/view_request.h"

namespace spokecity {

/// As the command line's for bad input.
inline constexpr int viewer_failure_status = 2;

/// Names the program to Qt, for its settings, and keeps numbers in one form whatever the locale.
/// Call it once the QApplication exists.
void set_up_application();

using ShowNotes = std::function<void(const Warnings&)>;

/// Opens the editor's window and then the settings' files in it, and returns the exit status when
/// it has been closed. Throws InputError for a bad file.
int run_editor(const ViewSettings& settings, const ShowNotes& show_notes);

}  // namespace spokecity
