find_package(Boost REQUIRED CONFIG)
find_package(OpenSSL REQUIRED)

spokecity_library(sweep)
target_link_libraries(spokecity_sweep
  PUBLIC spokecity_cli
  PRIVATE Boost::headers OpenSSL::Crypto nlohmann_json::nlohmann_json)
