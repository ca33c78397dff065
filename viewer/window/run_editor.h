#pragma once

#include "viewer/edit/view_request.h"

namespace spokecity {

/// As the command line's for bad input.
inline constexpr int viewer_failure_status = 2;

/// Names the program to Qt, for its settings, and keeps numbers in one form whatever the locale.
/// Call it once the QApplication exists.
void set_up_application();

/// Opens the editor's window, and returns the exit status when it has been closed.
int run_editor(ViewRequest request);

}  // namespace spokecity
