# OMPL's package gives a target from 1.7 on, and only variables before. It accepts no range of major
# versions, so the least is checked here.
find_package(ompl REQUIRED)
if(ompl_VERSION VERSION_LESS 1.5)
  message(FATAL_ERROR "Spokecity needs OMPL 1.5 or later, and found ${ompl_VERSION}")
endif()
add_library(spokecity_ompl INTERFACE)
if(TARGET ompl::ompl)
  target_link_libraries(spokecity_ompl INTERFACE ompl::ompl)
else()
  target_include_directories(spokecity_ompl SYSTEM INTERFACE ${OMPL_INCLUDE_DIRS})
  target_link_libraries(spokecity_ompl INTERFACE ${OMPL_LIBRARIES})
endif()

spokecity_library(planner)
target_link_libraries(spokecity_planner PUBLIC spokecity_world spokecity_ompl)
