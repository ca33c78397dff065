# A project of its own, built against an installed Spokecity and the same OMPL.
cmake_minimum_required(VERSION 3.25)
project(own_planner LANGUAGES CXX)

find_package(spokecity 1.0 REQUIRED)
find_package(ompl REQUIRED)
add_executable(own_planner own_planner.cpp)
target_link_libraries(own_planner PRIVATE spokecity::spokecity)

# OMPL's package gives a target from 1.7 on, and only variables before.
if(TARGET ompl::ompl)
  target_link_libraries(own_planner PRIVATE ompl::ompl)
else()
  target_include_directories(own_planner SYSTEM PRIVATE ${OMPL_INCLUDE_DIRS})
  target_link_libraries(own_planner PRIVATE ${OMPL_LIBRARIES})
endif()
