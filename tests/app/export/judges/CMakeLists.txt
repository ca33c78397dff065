# The libraries that read our exports.
pkg_check_modules(READERS REQUIRED assimp octomap proj)
find_library(MUJOCO mujoco REQUIRED)

# Gazebo's are written for C++17 and slow to compile, so they stay behind a plain header.
add_library(spokecity_export_judges STATIC)
set_target_properties(spokecity_export_judges PROPERTIES CXX_STANDARD 17)
target_include_directories(spokecity_export_judges PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(spokecity_export_judges PUBLIC ${MUJOCO} ${READERS_LIBRARIES})

# Only a system without SDFormat goes without them: with it, a missing companion is an error.
pkg_check_modules(SDFORMAT QUIET sdformat12)
if(SDFORMAT_FOUND)
  pkg_check_modules(GAZEBO REQUIRED sdformat12 ignition-common4-graphics dart ode)
  find_library(DART_ODE dart-collision-ode REQUIRED)
  target_sources(spokecity_export_judges PRIVATE dart_drops.cpp gazebo_world.cpp)
  target_include_directories(spokecity_export_judges SYSTEM PRIVATE ${GAZEBO_INCLUDE_DIRS})
  target_link_libraries(spokecity_export_judges PRIVATE ${DART_ODE} ${GAZEBO_LIBRARIES})
else()
  target_sources(spokecity_export_judges PRIVATE no_gazebo.cpp)
endif()
