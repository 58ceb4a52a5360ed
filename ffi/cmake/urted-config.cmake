include("${CMAKE_CURRENT_LIST_DIR}/urted-targets.cmake")
