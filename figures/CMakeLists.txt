pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo fontconfig pangocairo pangoft2)
# GLib asks for -pthread, which does nothing but make the precompiled header unusable.
set_property(TARGET PkgConfig::CAIRO PROPERTY INTERFACE_COMPILE_OPTIONS "")

spokecity_library(figures)
target_link_libraries(spokecity_figures PUBLIC spokecity_world PRIVATE PkgConfig::CAIRO)
