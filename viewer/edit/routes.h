#pragma once

#include "app/tasks/options.h"
#include "viewer/edit/document.h"

// Planning and flying from the editor. Both are slow, and only read the world.
namespace spokecity {

const OptionSpecs& route_options();

/// Whether an option bears on the vehicle in `given`.
bool route_option_applies(std::string_view name, const Settings& given);

/// With a path from its start to its goal, or an outcome that says why there is none.
EditorRoute planned_route(const World& world, EditorRoute route, const Settings& given);

/// With a flight along its path.
EditorRoute flown_route(const World& world, EditorRoute route, const Settings& given);

}  // namespace spokecity
