find_package(BZip2 REQUIRED)
find_package(TinyGLTF REQUIRED)
pkg_check_modules(FORMATS REQUIRED IMPORTED_TARGET expat libdeflate libturbojpeg tinyxml2 zlib)

spokecity_library(formats)
target_link_libraries(spokecity_formats
  PUBLIC spokecity_world
  PRIVATE PkgConfig::FORMATS BZip2::BZip2 GDAL::GDAL nlohmann_json::nlohmann_json TinyGLTF::TinyGLTF)
spokecity_embed(spokecity_formats built_in_catalogue_text ${PROJECT_SOURCE_DIR}/data/textures.txt)
