# The libraries that read our exports.
pkg_check_modules(GAZEBO REQUIRED sdformat12 ignition-common4-graphics dart ode)
pkg_check_modules(READERS REQUIRED assimp octomap proj)
find_library(DART_ODE dart-collision-ode REQUIRED)
find_library(MUJOCO mujoco REQUIRED)

# Gazebo's are written for C++17 and slow to compile, so they stay behind a plain header.
add_library(spokecity_export_judges STATIC dart_drops.cpp gazebo_world.cpp)
set_target_properties(spokecity_export_judges PROPERTIES CXX_STANDARD 17)
target_include_directories(spokecity_export_judges PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(spokecity_export_judges SYSTEM PRIVATE ${GAZEBO_INCLUDE_DIRS})
target_link_libraries(spokecity_export_judges
  PUBLIC ${MUJOCO} ${READERS_LIBRARIES}
  PRIVATE ${DART_ODE} ${GAZEBO_LIBRARIES})
