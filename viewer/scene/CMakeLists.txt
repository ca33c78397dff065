# Draws a world with OpenSceneGraph, in a window's OpenGL context or with no display.
spokecity_library(scene)
target_include_directories(spokecity_scene SYSTEM PRIVATE ${OPENSCENEGRAPH_INCLUDE_DIRS})
target_link_libraries(spokecity_scene
  PUBLIC spokecity_pipeline
  PRIVATE ${OPENSCENEGRAPH_LIBRARIES} OpenGL::EGL OpenGL::OpenGL)
target_compile_definitions(spokecity_scene PRIVATE GL_GLEXT_PROTOTYPES)
