# How a folder becomes a target.

# What every target sees: the source root and the three libraries that all folders use.
add_library(spokecity_base INTERFACE)
target_include_directories(spokecity_base INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(spokecity_base INTERFACE Eigen3::Eigen fmt::fmt TBB::tbb)

set(SPOKECITY_PRECOMPILED
    <Eigen/Core> <Eigen/Geometry> <fmt/format.h> <algorithm> <array> <filesystem> <functional> <map>
    <memory> <optional> <span> <string> <unordered_map> <variant> <vector>)

# Compiles the headers above once, for every target that is passed to spokecity_configure.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cpp CONTENT "")
add_library(spokecity_precompiled OBJECT ${PROJECT_BINARY_DIR}/precompiled.cpp)
target_link_libraries(spokecity_precompiled PRIVATE spokecity_base)
target_precompile_headers(spokecity_precompiled PRIVATE ${SPOKECITY_PRECOMPILED})

function(spokecity_configure target)
  target_link_libraries(${target} PUBLIC spokecity_base)
  target_precompile_headers(${target} REUSE_FROM spokecity_precompiled)
endfunction()

# spokecity_library(name): the static library spokecity_<name>, from every source in and below the
# current folder.
function(spokecity_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  add_library(spokecity_${name} STATIC ${sources})
  spokecity_configure(spokecity_${name})
endfunction()

# spokecity_embed(target function file): defines `std::string_view spokecity::function()`, which
# returns the text of a file, so that the programs need no data folder at run time.
function(spokecity_embed target function file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include <string_view>
namespace spokecity {
constexpr std::string_view @function@_contents = R"embedded(@text@)embedded";
std::string_view @function@() { return @function@_contents; }
}
]])
  target_sources(${target} PRIVATE ${source})
  # A batch that names the build folder would miss the cache that the Python build shares.
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
