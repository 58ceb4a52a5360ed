# The headers, both libraries, the CMake package and urted.pc. The result can be moved as a whole.
include(CMakePackageConfigHelpers)

install(FILES include/urted.h include/urted.hpp TYPE INCLUDE)
install(TARGETS urted ${urted_libraries} EXPORT urted)

set(urted_package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/urted")
install(EXPORT urted NAMESPACE urted:: FILE urted-targets.cmake DESTINATION "${urted_package_dir}")
write_basic_package_version_file(urted-config-version.cmake COMPATIBILITY SameMajorVersion)
# Every version serves the programs of those before it, back to the first, which was 0.1.
file(APPEND "${PROJECT_BINARY_DIR}/urted-config-version.cmake" [[
if(NOT PACKAGE_FIND_VERSION_RANGE AND PACKAGE_FIND_VERSION_COUNT GREATER 1
    AND PACKAGE_FIND_VERSION VERSION_LESS 0.1)
  set(PACKAGE_VERSION_COMPATIBLE FALSE)
endif()
]])
install(FILES ffi/cmake/urted-config.cmake "${PROJECT_BINARY_DIR}/urted-config-version.cmake"
  DESTINATION "${urted_package_dir}")

file(RELATIVE_PATH urted_lib_to_include
  "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
configure_file(ffi/cmake/urted.pc.in urted.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/urted.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
