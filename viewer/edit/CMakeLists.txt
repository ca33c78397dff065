# What the viewer and editor do, without a window: cameras, selection, edits and their undoing.
spokecity_library(edit)
target_link_libraries(spokecity_edit PUBLIC spokecity_scene)
