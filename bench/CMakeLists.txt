add_executable(stoa_bench kernels.cpp)
set_target_properties(stoa_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(stoa_bench PRIVATE stoa_generators benchmark::benchmark)
stoa_source_options(stoa_bench)
if(NOT STOA_SANITIZE)
  target_link_libraries(stoa_bench PRIVATE stoa::jemalloc)
endif()

add_test(NAME nightly_run COMMAND python3 -B -m unittest discover --start-directory regression --top-level-directory .
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
