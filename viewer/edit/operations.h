#pragma once

#include "viewer/edit/document.h"
#include "viewer/edit/properties.h"

// The editor's edits. Each is one step of the history, or throws InputError and changes nothing.
// Those on the selection do nothing without one.
namespace spokecity {

std::optional<CityObject> selected_object(const Document& document);

/// "Building 12" or "Bus 3"; empty with nothing selected.
std::string selection_title(const Document& document);

/// To show: the rows' `set` is empty.
Properties selection_properties(const Document& document);
void set_selection_property(Document& document, std::string_view label, const PropertyValue& value);

void shift_selection(Document& document, const Shift& shift);
void delete_selection(Document& document);

/// The copy stands beside the first, and is selected.
void duplicate_selection(Document& document);

/// These select what they add. The object is given an id, and a building textures if it has none.
void add_object(Document& document, CityObject object);
void add_target(Document& document, const Target& target);

/// Sends the selected target along these points.
void set_selection_waypoints(Document& document, const Polyline& points);

}  // namespace spokecity
