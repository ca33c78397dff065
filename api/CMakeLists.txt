# The installed library. It holds the folders' libraries and shows none of their symbols.
add_library(spokecity_api SHARED benchmark.cpp scenario.cpp)
add_library(spokecity::spokecity ALIAS spokecity_api)
set_target_properties(spokecity_api PROPERTIES
  OUTPUT_NAME spokecity EXPORT_NAME spokecity
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_sources(spokecity_api PUBLIC FILE_SET HEADERS FILES spokecity/benchmark.h spokecity/spokecity.h)
target_compile_features(spokecity_api INTERFACE cxx_std_17)
target_link_libraries(spokecity_api PRIVATE spokecity_pipeline)
target_link_options(spokecity_api PRIVATE LINKER:--exclude-libs,ALL)
