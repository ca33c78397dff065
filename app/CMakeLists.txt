add_subdirectory(cli)
add_subdirectory(sweep)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(spokecity ${sources})
spokecity_configure(spokecity)
target_link_libraries(spokecity PRIVATE spokecity_sweep)
