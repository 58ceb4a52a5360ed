cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml urted_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" urted_version "${urted_version}")
project(urted VERSION ${urted_version} LANGUAGES C
  DESCRIPTION "Exact edit distance between unrooted ordered trees")

option(URTED_BUILD_EXAMPLES "Build the examples and C tests" ${PROJECT_IS_TOP_LEVEL})
option(URTED_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
set(URTED_RUST_TARGET "" CACHE STRING "The Rust target triple; needed when cross-compiling")
set(URTED_PROFILE "" CACHE STRING "c-release, c-small or c-debug; by default from the build type")
set(URTED_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
find_program(URTED_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin
  NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "cargo, for the library's Rust sources")
if(CMAKE_CROSSCOMPILING AND NOT URTED_RUST_TARGET)
  message(FATAL_ERROR "urted: to cross-compile, set URTED_RUST_TARGET to a Rust target triple, "
    "such as thumbv7em-none-eabihf. `rustc --print target-list` names them.")
endif()

if(URTED_PROFILE)
  set(urted_profile ${URTED_PROFILE})
elseif(CMAKE_SYSTEM_NAME STREQUAL Generic)
  set(urted_profile "$<IF:$<CONFIG:Debug>,c-debug,c-small>")
else()
  set(urted_profile "$<IF:$<CONFIG:Debug>,c-debug,$<IF:$<CONFIG:MinSizeRel>,c-small,c-release>>")
endif()

include(GNUInstallDirs)

# The whole library is this one object. Cargo knows when it is stale, so it is asked at every build.
set(urted_object "${PROJECT_BINARY_DIR}/urted${CMAKE_C_OUTPUT_EXTENSION}")
add_custom_target(urted_object
  COMMAND "${CMAKE_COMMAND}"
    "-DCARGO=${URTED_CARGO}"
    "-DRUST_TARGET=${URTED_RUST_TARGET}"
    "-DPROFILE=${urted_profile}"
    "-DTARGET_DIR=${URTED_CARGO_TARGET_DIR}"
    "-DAR=${CMAKE_AR}"
    "-DOBJCOPY=$<$<STREQUAL:${CMAKE_EXECUTABLE_FORMAT},ELF>:${CMAKE_OBJCOPY}>"
    "-DOUTPUT=${urted_object}"
    -P "${PROJECT_SOURCE_DIR}/ffi/cmake/object.cmake"
  BYPRODUCTS "${urted_object}"
  USES_TERMINAL VERBATIM)
set_source_files_properties("${urted_object}" PROPERTIES EXTERNAL_OBJECT TRUE)

function(urted_library kind)
  string(TOUPPER ${kind} type)
  add_library(urted_${kind} ${type} "${urted_object}")
  add_library(urted::${kind} ALIAS urted_${kind})
  add_dependencies(urted_${kind} urted_object)
  set_target_properties(urted_${kind} PROPERTIES
    OUTPUT_NAME urted EXPORT_NAME ${kind} LINKER_LANGUAGE C)
  target_include_directories(urted_${kind} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endfunction()

urted_library(static)
set(urted_libraries urted_static)
set(urted_default urted_static)
get_property(urted_can_share GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(urted_can_share)
  urted_library(shared)
  # The soname changes only when the ABI breaks.
  set_target_properties(urted_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
  list(APPEND urted_libraries urted_shared)
  if(BUILD_SHARED_LIBS)
    set(urted_default urted_shared)
  endif()
endif()

add_library(urted INTERFACE)
add_library(urted::urted ALIAS urted)
target_link_libraries(urted INTERFACE ${urted_default})

if(URTED_INSTALL)
  include(ffi/cmake/install.cmake)
endif()

if(URTED_BUILD_EXAMPLES)
  enable_testing()
  include(ffi/cmake/programs.cmake)
  add_subdirectory(c-examples)
  add_subdirectory(tests/c)
endif()
