add_library(board INTERFACE)
target_sources(board INTERFACE board.c)
target_include_directories(board INTERFACE .)
target_link_options(board INTERFACE -nostartfiles "-T${CMAKE_CURRENT_SOURCE_DIR}/board.ld")

urted_test(firmware_distance distance.c LINK board)
urted_test(firmware_mapping mapping.c LINK board)
urted_test(firmware_rna rna.c LINK board)
