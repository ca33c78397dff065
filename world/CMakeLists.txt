pkg_check_modules(GEOS REQUIRED IMPORTED_TARGET geos>=3.11)

spokecity_library(world)
target_link_libraries(spokecity_world PRIVATE PkgConfig::GEOS)
set_source_files_properties(base/version.cpp PROPERTIES
  COMPILE_DEFINITIONS "SPOKECITY_VERSION=\"${PROJECT_VERSION}\"")
