cmake_minimum_required(VERSION 3.25)
project(spokecity VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Seeded 3D cities for UAV simulation, planner benchmarks and vision datasets")

option(SPOKECITY_VIEWER "Build the viewer and editor (needs Qt 6 and OpenSceneGraph)" ON)
option(SPOKECITY_PYTHON "Build the Python module (needs nanobind); pip sets it" OFF)
option(SPOKECITY_TESTS "Build the tests" OFF)
option(SPOKECITY_BENCHMARKS "Build the benchmarks" OFF)
set(SPOKECITY_SANITIZERS "" CACHE STRING "A list for -fsanitize=, such as address,undefined")

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/targets.cmake)

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(GDAL REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)

add_subdirectory(world)
foreach(folder citygen planner sim formats figures pipeline app api)
  add_subdirectory(${folder})
endforeach()
if(SPOKECITY_VIEWER)
  add_subdirectory(viewer)
endif()
if(SPOKECITY_PYTHON)
  add_subdirectory(python)
endif()
if(SPOKECITY_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SPOKECITY_BENCHMARKS)
  add_subdirectory(bench)
endif()

include(cmake/install.cmake)

add_custom_target(check_includes ALL
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P cmake/check_includes.cmake
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} COMMENT "Checking which folders include which")

add_custom_target(programs)
add_dependencies(programs check_includes spokecity spokecity_api)
if(TARGET spokecity-viewer)
  add_dependencies(programs spokecity-viewer)
endif()
