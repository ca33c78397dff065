find_package(benchmark REQUIRED)
find_package(fcl REQUIRED)

# The benchmarks that make their own input.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(benchmarks ${sources} ${PROJECT_SOURCE_DIR}/tests/support/scratch_folder.cpp)
spokecity_configure(benchmarks)
target_link_libraries(benchmarks PRIVATE spokecity_pipeline benchmark::benchmark GDAL::GDAL)
add_dependencies(benchmarks spokecity)
if(SPOKECITY_VIEWER)
  find_package(OpenSceneGraph 3.6 REQUIRED COMPONENTS osgDB)
  file(GLOB sources CONFIGURE_DEPENDS viewer/*.cpp)
  target_sources(benchmarks PRIVATE ${sources})
  target_link_libraries(benchmarks PRIVATE spokecity_edit ${OPENSCENEGRAPH_LIBRARIES})
endif()

# The planner's, which take a city.
file(GLOB sources CONFIGURE_DEPENDS planner/*.cpp)
add_executable(bench_planner ${sources} ../tests/planner/shortest_path_judges.cpp)
spokecity_configure(bench_planner)
target_link_libraries(bench_planner PRIVATE spokecity_cli fcl)

# The baseline of python/overhead.py.
add_executable(bench_from_cpp python/from_cpp.cpp)
spokecity_configure(bench_from_cpp)
target_link_libraries(bench_from_cpp PRIVATE spokecity::spokecity)
