# `cmake --install`, `find_package(spokecity)` and the Debian package.

include(CMakePackageConfigHelpers)

install(TARGETS spokecity)
if(SPOKECITY_VIEWER)
  install(TARGETS spokecity-viewer)
endif()
install(TARGETS spokecity_api EXPORT spokecity FILE_SET HEADERS)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/spokecity)
install(EXPORT spokecity NAMESPACE spokecity:: FILE spokecityConfig.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(spokecityConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/spokecityConfigVersion.cmake DESTINATION ${package_folder})

install(FILES scripts/completion.bash RENAME spokecity
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(DIRECTORY docs data examples TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "Spokecity maintainers")
set(CPACK_PACKAGE_DESCRIPTION "Generates textured cities on real terrain, plans and flies paths
through them, renders labelled vision datasets and exports to simulators,
all without a GPU.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded at run time, which dpkg-shlibdeps cannot see.
set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
if(SPOKECITY_VIEWER)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libegl-mesa0, libgl1-mesa-dri, qt6-qpa-plugins")
endif()
include(CPack)
