# Work that combines the libraries, shared by the command line and the editor.
spokecity_library(tasks)
target_link_libraries(spokecity_tasks
  PUBLIC spokecity_citygen spokecity_cli spokecity_figures spokecity_formats spokecity_planner spokecity_sim
  PRIVATE nlohmann_json::nlohmann_json)
