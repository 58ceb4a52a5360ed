# The released examples and C tests, in the folder RELEASE, against today's shared LIBRARY. The C
# programs get the released header, as if they had been built then.
cmake_minimum_required(VERSION 3.21)
project(released C)

add_library(urted::urted SHARED IMPORTED)
set_target_properties(urted::urted PROPERTIES
  IMPORTED_LOCATION "${LIBRARY}" INTERFACE_INCLUDE_DIRECTORIES "${RELEASE}/include")
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)

enable_testing()
set(URTED_LEAN OFF)
set(URTED_WARNINGS_AS_ERRORS ON CACHE BOOL "")
include("${RELEASE}/ffi/cmake/programs.cmake")
include_directories("${RELEASE}/c-examples" "${RELEASE}/c-examples/firmware")
# The released files look for their samples there.
set(PROJECT_SOURCE_DIR "${RELEASE}")
add_subdirectory("${RELEASE}/c-examples" c-examples)
add_subdirectory("${RELEASE}/tests/c" tests)
urted_test(firmware_distance "${RELEASE}/c-examples/firmware/distance.c")
urted_test(firmware_mapping "${RELEASE}/c-examples/firmware/mapping.c" LINK board)

# The C++ programs and the pinned layout are compiled anew, against today's headers.
set(headers "${CMAKE_CURRENT_SOURCE_DIR}/../../include")
foreach(target wrapper own_nodes search wrapper_cases layout)
  if(TARGET ${target})
    target_include_directories(${target} BEFORE PRIVATE "${headers}")
  endif()
endforeach()

# The C examples must still compile with those too.
file(GLOB examples "${RELEASE}/c-examples/*.c")
list(FILTER examples EXCLUDE REGEX "(mpi_matrix|executor_openmp)\\.c$")
add_library(recompiled OBJECT ${examples})
target_include_directories(recompiled PRIVATE "${headers}")
