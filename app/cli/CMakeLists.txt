find_package(CLI11 REQUIRED)

spokecity_library(cli)
target_link_libraries(spokecity_cli
  PUBLIC spokecity_pipeline
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
