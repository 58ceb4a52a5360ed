cmake_minimum_required(VERSION 3.21)

file(STRINGS Cargo.toml urted_version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" urted_version "${urted_version}")
project(urted VERSION ${urted_version} LANGUAGES C
  DESCRIPTION "Exact edit distance between unrooted ordered trees")

option(URTED_BUILD_EXAMPLES "Build the examples and C tests" ${PROJECT_IS_TOP_LEVEL})
option(URTED_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(URTED_LEAN "Leave out the shortcuts and all but integer costs, for the least flash" OFF)
option(URTED_WARNINGS_AS_ERRORS "Make warnings errors, as tests/run does" OFF)
set(URTED_RUST_TARGET "" CACHE STRING "The Rust target triple; needed when cross-compiling")
set(URTED_PROFILE "" CACHE STRING "c-release, c-small or c-debug; by default from the build type")
set(URTED_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
find_program(URTED_CARGO cargo HINTS ENV CARGO_HOME "$ENV{HOME}/.cargo" PATH_SUFFIXES bin
  NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "cargo, for the library's Rust sources")
include(ffi/cmake/target.cmake)

if(URTED_PROFILE)
  set(urted_profile ${URTED_PROFILE})
elseif(CMAKE_SYSTEM_NAME STREQUAL Generic)
  set(urted_profile "$<IF:$<CONFIG:Debug>,c-debug,c-small>")
else()
  set(urted_profile "$<IF:$<CONFIG:Debug>,c-debug,$<IF:$<CONFIG:MinSizeRel>,c-small,c-release>>")
endif()

include(GNUInstallDirs)

# The whole library is this one object, of which each configuration has its own. Xcode cannot vary a
# target's sources, so there the configurations share one, which is made anew in every build.
get_property(urted_many_configs GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
set(urted_object "${PROJECT_BINARY_DIR}/urted${CMAKE_C_OUTPUT_EXTENSION}")
set(urted_always "")
if(XCODE)
  set(urted_always "${PROJECT_BINARY_DIR}/always")
  set_source_files_properties("${urted_always}" PROPERTIES SYMBOLIC TRUE)
elseif(urted_many_configs)
  set(urted_object "${PROJECT_BINARY_DIR}/$<CONFIG>/urted${CMAKE_C_OUTPUT_EXTENSION}")
endif()

# Cargo runs only when a source has changed, so that installing as another user does not need it.
file(GLOB_RECURSE urted_sources CONFIGURE_DEPENDS core/build.rs core/src/*.rs ffi/src/*.rs)
list(JOIN urted_targets , urted_targets)
add_custom_command(OUTPUT "${urted_object}" ${urted_always}
  COMMAND "${CMAKE_COMMAND}"
    "-DCARGO=${URTED_CARGO}"
    "-DRUST_TARGET=${urted_targets}"
    "-DPROFILE=${urted_profile}"
    "-DLEAN=${URTED_LEAN}"
    "-DWARNINGS_AS_ERRORS=${URTED_WARNINGS_AS_ERRORS}"
    "-DMACOS_VERSION=${CMAKE_OSX_DEPLOYMENT_TARGET}"
    "-DTARGET_DIR=${URTED_CARGO_TARGET_DIR}"
    "-DAR=${CMAKE_AR}"
    "-DOBJCOPY=$<$<STREQUAL:${CMAKE_EXECUTABLE_FORMAT},ELF>:${CMAKE_OBJCOPY}>"
    "-DOUTPUT=${urted_object}"
    -P "${PROJECT_SOURCE_DIR}/ffi/cmake/object.cmake"
  DEPENDS ${urted_sources} Cargo.toml Cargo.lock core/Cargo.toml ffi/Cargo.toml ffi/cmake/object.cmake
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" USES_TERMINAL VERBATIM)
# Both libraries wait for this target, or a parallel build would run the command twice.
add_custom_target(urted_object DEPENDS "$<OUTPUT_CONFIG:${urted_object}>")

# Xcode builds no library without a source, and MSVC chooses the C run-time through one.
set(urted_anchor "")
if(XCODE OR (WIN32 AND NOT MINGW))
  set(urted_anchor "${PROJECT_BINARY_DIR}/anchor.c")
  file(CONFIGURE OUTPUT "${urted_anchor}" CONTENT "typedef int urted_anchor;\n")
endif()

function(urted_library kind)
  string(TOUPPER ${kind} type)
  add_library(urted_${kind} ${type} "${urted_object}" ${urted_anchor})
  add_library(urted::${kind} ALIAS urted_${kind})
  add_dependencies(urted_${kind} urted_object)
  set_target_properties(urted_${kind} PROPERTIES
    OUTPUT_NAME urted EXPORT_NAME ${kind} LINKER_LANGUAGE C)
  target_include_directories(urted_${kind} INTERFACE
    "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
endfunction()

urted_library(static)
if(CMAKE_STATIC_LIBRARY_SUFFIX STREQUAL CMAKE_IMPORT_LIBRARY_SUFFIX)
  # With MSVC, urted.lib is the DLL's import library.
  set_target_properties(urted_static PROPERTIES OUTPUT_NAME urted_static)
endif()
set(urted_libraries urted_static)
set(urted_default urted_static)
get_property(urted_can_share GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(urted_can_share)
  urted_library(shared)
  # The soname changes only when the ABI breaks.
  set_target_properties(urted_shared PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)
  if(WIN32)
    # A DLL exports only what it is told to: here, every function that the header declares.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS include/urted.h)
    file(STRINGS include/urted.h urted_exports REGEX "^[a-z].*[ *]urted_[a-z_]+\\(")
    list(FILTER urted_exports EXCLUDE REGEX "^(static|typedef) ")
    list(TRANSFORM urted_exports REPLACE "^[^(]*[ *](urted_[a-z_]+)\\(.*" "\\1")
    list(JOIN urted_exports "\n" urted_exports)
    file(CONFIGURE OUTPUT urted.def CONTENT "EXPORTS\n${urted_exports}\n")
    target_sources(urted_shared PRIVATE "${PROJECT_BINARY_DIR}/urted.def")
  endif()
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
