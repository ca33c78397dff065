#pragma once

#include <QToolBar>

#include "viewer/window/workbench.h"

// The contents of the docks. Each keeps itself up to date through `Workbench::watch`.
namespace spokecity {

/// The city's detail, driving side and season.
void add_look_menus(Workbench& bench, QMenu& menu);

/// Chooses the model of the Prop tool.
QWidget* make_prop_choice(Workbench& bench);

/// Every option of `generate`. Its actions are Generate and Generate Random City.
QWidget* make_city_panel(Workbench& bench);

/// The properties of whatever is selected.
QWidget* make_properties_panel(Workbench& bench);

QWidget* make_targets_panel(Workbench& bench);
QWidget* make_flight_panel(Workbench& bench);
QWidget* make_districts_panel(Workbench& bench);

/// Its first action plays and pauses.
QToolBar* make_timeline(Workbench& bench);

}  // namespace spokecity
