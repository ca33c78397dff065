# The viewer and editor: three libraries, of which only the last knows Qt, and their program.
find_package(OpenGL REQUIRED COMPONENTS EGL OpenGL)
find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgViewer osgGA osgUtil)

add_subdirectory(scene)
add_subdirectory(edit)
add_subdirectory(window)

add_executable(spokecity-viewer main.cpp)
spokecity_configure(spokecity-viewer)
target_link_libraries(spokecity-viewer PRIVATE spokecity_window)
