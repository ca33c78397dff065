find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# Tests are compiled without optimisation, which halves their build; the libraries do the work.
add_compile_options(-O0)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(spokecity_test_support STATIC ${sources})
target_link_libraries(spokecity_test_support
  PUBLIC spokecity_cli GDAL::GDAL GTest::gmock nlohmann_json::nlohmann_json rapidcheck)
target_precompile_headers(spokecity_test_support PRIVATE
  ${SPOKECITY_PRECOMPILED} <gmock/gmock.h> <gtest/gtest.h>)
target_compile_definitions(spokecity_test_support PUBLIC "SOURCE_FOLDER=\"${PROJECT_SOURCE_DIR}\"")

# spokecity_test(name FOLDERS folder... [EXCEPT pattern] [LIBRARIES library...]): the program
# test_<name>, from the sources in and below those folders. Programs are few, because each costs
# some twenty seconds of compiling and linting before its first test.
function(spokecity_test name)
  cmake_parse_arguments(PARSE_ARGV 1 test "" EXCEPT "FOLDERS;LIBRARIES")
  list(TRANSFORM test_FOLDERS APPEND /*.cpp)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${test_FOLDERS})
  if(test_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${test_EXCEPT})
  endif()
  add_executable(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE ${test_LIBRARIES} spokecity_test_support GTest::gmock_main)
  target_precompile_headers(test_${name} REUSE_FROM spokecity_test_support)
  add_dependencies(test_${name} programs)
  gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60 PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1" TIMEOUT 600)
endfunction()

spokecity_test(world FOLDERS world)
spokecity_test(citygen FOLDERS citygen)
spokecity_test(planner FOLDERS planner)
# The judges visit millions of nodes.
set_source_files_properties(planner/shortest_path_judges.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -O2)
spokecity_test(formats FOLDERS formats figures compatibility fuzz)

spokecity_test(sim FOLDERS sim)
# The audit looks at millions of poses.
set_source_files_properties(sim/traffic/traffic_audit.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS -O2)

pkg_check_modules(PROJ REQUIRED proj)
spokecity_test(app FOLDERS app pipeline EXCEPT "^app/(export|installed)/"
  LIBRARIES spokecity_sweep ${PROJ_LIBRARIES})
# test_installed builds this example against the package; here it gets our warnings and our lint.
add_executable(own_planner ${PROJECT_SOURCE_DIR}/examples/own_planner/own_planner.cpp)
target_link_libraries(own_planner PRIVATE spokecity::spokecity spokecity_ompl Eigen3::Eigen)
add_dependencies(test_app own_planner)

# Apart, so that the preset `threads` can build it without the programs or the other tests.
add_executable(test_threads threads/threads_test.cpp support/scratch_folder.cpp)
target_link_libraries(test_threads PRIVATE spokecity_pipeline GTest::gtest_main)
add_test(NAME threads COMMAND test_threads)

# Apart, because the readers' libraries are slow to load.
add_subdirectory(app/export/judges)
spokecity_test(export FOLDERS app/export EXCEPT /judges/ LIBRARIES spokecity_export_judges)

spokecity_test(installed FOLDERS app/installed LIBRARIES spokecity::spokecity)
# The test builds this example against the package; here it gets our warnings and our lint.
add_library(embed_example OBJECT ${PROJECT_SOURCE_DIR}/examples/embed/embed.cpp)
target_link_libraries(embed_example PRIVATE spokecity::spokecity)

if(SPOKECITY_VIEWER)
  spokecity_test(viewer FOLDERS viewer EXCEPT /window/ LIBRARIES spokecity_edit)

  find_package(Qt6 REQUIRED COMPONENTS Test Widgets)
  spokecity_test(window FOLDERS viewer/window LIBRARIES spokecity_window Qt6::Test Qt6::Widgets)
  target_compile_definitions(test_window PRIVATE QT_NO_KEYWORDS)
  # Qt's flags differ from those of the tests' precompiled header.
  set_target_properties(test_window PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
endif()
