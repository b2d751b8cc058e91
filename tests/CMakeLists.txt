# One program of all tests, in the same folders as the code. Compiling them takes longer than running them, hence -O0.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(stoa_tests ${sources})
target_link_libraries(stoa_tests PRIVATE stoa_cli GTest::gmock_main)
target_compile_options(stoa_tests PRIVATE -O0)
target_compile_definitions(stoa_tests PRIVATE STOA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" STOA_PROGRAM="$<TARGET_FILE:stoa>")
set_source_files_properties(cli/start_up_test.cpp PROPERTIES
  COMPILE_DEFINITIONS STOA_QUICK_START=$<BOOL:$<TARGET_PROPERTY:stoa,STOA_QUICK_START>>)
stoa_compile_in_batches(stoa_tests)
add_dependencies(stoa_tests stoa)

include(GoogleTest)
gtest_discover_tests(stoa_tests DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 600)
