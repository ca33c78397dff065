# The installed library. It holds the folders' libraries and shows none of their symbols.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
file(GLOB headers CONFIGURE_DEPENDS spokecity/*.h)
add_library(spokecity_api SHARED ${sources})
add_library(spokecity::spokecity ALIAS spokecity_api)
set_target_properties(spokecity_api PROPERTIES
  OUTPUT_NAME spokecity EXPORT_NAME spokecity
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_sources(spokecity_api PUBLIC FILE_SET HEADERS FILES ${headers})
target_compile_features(spokecity_api INTERFACE cxx_std_17)
target_link_libraries(spokecity_api PRIVATE spokecity_pipeline)
target_link_options(spokecity_api PRIVATE LINKER:--exclude-libs,ALL)
