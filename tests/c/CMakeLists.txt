add_library(layout OBJECT layout.c)
target_link_libraries(layout PRIVATE urted::urted)

if(CMAKE_SYSTEM_NAME STREQUAL Generic)
  urted_test(sizes sizes.c LINK board)
  # tests/run compares its output with the host's. Its large trees need all of the board's RAM.
  urted_program(cases cases.c LINK board)
  target_link_options(cases BEFORE PRIVATE -Wl,--defsym=ram_size=4M)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "\n" emulator)
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/emulator.txt" "${emulator}\n")
  return()
endif()

add_library(board INTERFACE)
target_sources(board INTERFACE host_board.c)
target_include_directories(board INTERFACE "${PROJECT_SOURCE_DIR}/c-examples/firmware")

urted_test(sizes sizes.c LINK board)
urted_test(cases cases.c LINK board)
urted_test(misuse misuse.c)
urted_test(oracle oracle.c LINK m)
# The oracle is a plain cubic loop, and crawls unoptimised.
target_compile_options(oracle PRIVATE -O2)
if(CMAKE_USE_PTHREADS_INIT)
  urted_test(threads threads.c LINK Threads::Threads)
endif()
urted_program(bench_small bench_small.c)
