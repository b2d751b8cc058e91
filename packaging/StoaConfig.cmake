# For find_package(Stoa), which gives the target Stoa::stoa.
if(NOT TARGET Stoa::stoa)
  include(${CMAKE_CURRENT_LIST_DIR}/linked.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/StoaTargets.cmake)
endif()
