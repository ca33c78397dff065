# The package's compiled module. pip builds it, through pyproject.toml.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind 3 CONFIG REQUIRED)

# With nanobind's back end in a package of its own, one wheel serves every Python from 3.11 on.
file(GLOB sources CONFIGURE_DEPENDS bindings/*.cpp)
nanobind_add_module(spokecity_python BACKEND_MODULE nanobind_backend STABLE_ABI_VERSION 3.11
  NB_DOMAIN spokecity NB_SUPPRESS_WARNINGS NOMINSIZE PROTECT_STACK ${sources})
set_target_properties(spokecity_python PROPERTIES OUTPUT_NAME _core)
target_link_libraries(spokecity_python PRIVATE spokecity_pipeline)
target_link_options(spokecity_python PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS spokecity_python spokecity DESTINATION spokecity COMPONENT python)
  install(FILES _spokecity_command.py DESTINATION . COMPONENT python)
  if(SPOKECITY_BUNDLE)
    install(DIRECTORY ${SPOKECITY_BUNDLE}/ DESTINATION spokecity/bundled COMPONENT python)
  endif()
endif()
