pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo fontconfig pangocairo pangoft2)

spokecity_library(figures)
target_link_libraries(spokecity_figures PUBLIC spokecity_world PRIVATE PkgConfig::CAIRO)
