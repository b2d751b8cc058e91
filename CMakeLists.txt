cmake_minimum_required(VERSION 3.25)
project(Stoa VERSION 0.1.0 DESCRIPTION "Column-oriented parallel reasoner for large knowledge graphs" LANGUAGES C CXX)

option(STOA_BUILD_TESTS "Build the tests and the kernel benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(STOA_INSTALL "Have rules to install and to package" ${PROJECT_IS_TOP_LEVEL})
option(STOA_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(STOA_SANITIZE_THREADS "With STOA_SANITIZE: the thread sanitizer in place of those two" OFF)
option(STOA_FUZZ "With STOA_SANITIZE and Clang: build stoa_fuzz, for scripts/fuzz" OFF)
option(STOA_BATCHES "Compile sources in batches: quicker from nothing, slower after an edit" ON)
option(STOA_PYTHON_MODULE "Build the Python package's extension; pip sets this" OFF)
if(SKBUILD)
  option(STOA_WERROR "Treat warnings in the source as errors" OFF)  # a user's compiler may know more of them
endif()
option(STOA_WERROR "Treat warnings in the source as errors" ${PROJECT_IS_TOP_LEVEL})

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  # A project that takes Stoa in and names no build type would get it many times slower.
  add_compile_options(-O3)
  add_compile_definitions(NDEBUG)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# So that the library links into shared objects too.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

if(STOA_SANITIZE AND STOA_SANITIZE_THREADS)
  # GCC warns that the sanitizer does not model the fences in oneTBB's headers. See scripts/instrument-tbb.
  add_compile_options(-fsanitize=thread -fno-omit-frame-pointer -O1 -g1 $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
  add_link_options(-fsanitize=thread)
elseif(STOA_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

include(third_party/dependencies.cmake)

function(stoa_source_options target)
  # Initialisers may leave out trailing members, which then take their defaults.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${STOA_WERROR}>:-Werror>)
endfunction()

# Batches take a third of the time. scripts/batches.py says how they are formed.
function(stoa_compile_in_batches target)
  if(NOT STOA_BATCHES)
    return()
  endif()
  get_target_property(sources ${target} SOURCES)
  execute_process(COMMAND ${PROJECT_SOURCE_DIR}/scripts/batches.py ${sources}
    OUTPUT_VARIABLE batches OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" ";" batches "${batches}")
  foreach(batch IN LISTS batches)
    string(REPLACE "\t" ";" members "${batch}")
    list(GET members 0 first)
    file(RELATIVE_PATH first ${PROJECT_SOURCE_DIR} ${first})
    string(MAKE_C_IDENTIFIER ${first} name)
    if(batch MATCHES "\t")
      set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${name})
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE -Wno-subobject-linkage)  # it takes an included source for a header
endfunction()

# One library of all sources in a folder; the other arguments are what it links.
function(stoa_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/cli/program/")
  add_library(stoa_${name} STATIC ${sources})
  target_include_directories(stoa_${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(stoa_${name} PUBLIC ${ARGN})
  # Nothing can interpose a hidden symbol, so position-independent code still calls it directly, and inlines it.
  set_target_properties(stoa_${name} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  stoa_source_options(stoa_${name})
  stoa_compile_in_batches(stoa_${name})
endfunction()

# Each layer includes only from those before it; tests/layers_test.cpp reads the order from here.
stoa_layer(core TBB::tbb fmt::fmt stoa::abseil stoa::re2 stoa::pcre2-8 stoa::utf8proc)
stoa_layer(storage stoa_core stoa::rocksdb stoa::zstd $<BUILD_INTERFACE:stoa::highway>)
stoa_layer(parallel stoa_storage)
stoa_layer(loaders stoa_parallel $<BUILD_INTERFACE:stoa::parsers> ${CMAKE_DL_LIBS} stoa::z stoa::bz2
  $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
stoa_layer(owl stoa_loaders)
stoa_layer(query stoa_owl)
stoa_layer(shacl stoa_query)
stoa_layer(database stoa_shacl)
target_include_directories(stoa_database PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api/include>)
stoa_layer(nrql stoa_database)
stoa_layer(link stoa_query)
stoa_layer(generators stoa_query)
stoa_layer(api stoa_nrql stoa_link stoa_generators)
stoa_layer(cli stoa_api nlohmann_json::nlohmann_json stoa::microhttpd)
# It links only where operator new is wrapped, so it must stay an object that nothing else pulls in.
set_source_files_properties(core/memory_of_containers.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(core/bulk_hash_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
endif()
# Highway's assertions would need its library.
set_source_files_properties(storage/relation/sort_keys.cpp PROPERTIES COMPILE_DEFINITIONS HWY_IS_DEBUG_BUILD=0)
if(STOA_SANITIZE)
  # Optimising Highway's sort and the two header libraries with the sanitizers' checks in them takes minutes.
  set_source_files_properties(storage/relation/sort_keys.cpp PROPERTIES COMPILE_OPTIONS -Og)
  set_source_files_properties(cli/arguments.cpp cli/json_reports.cpp PROPERTIES COMPILE_OPTIONS -O0)
else()
  # Without this, GCC 12 copies one of Highway's tables to the stack for every vector, and sorts six times slower.
  # The address sanitizer would go on treating the shared table as a local one that has left its scope.
  set_source_files_properties(storage/relation/sort_keys.cpp PROPERTIES COMPILE_OPTIONS -fmerge-all-constants)
  # Nothing here is hot, and the two header libraries take long to optimise.
  set_source_files_properties(cli/arguments.cpp cli/json_reports.cpp PROPERTIES COMPILE_OPTIONS -O1)
endif()

# What other projects link: the public headers, and none of the layers' own.
include(GNUInstallDirs)
add_library(stoa_library INTERFACE)
add_library(Stoa::stoa ALIAS stoa_library)
target_include_directories(stoa_library INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/api/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(stoa_library INTERFACE $<LINK_ONLY:stoa_api>)
target_compile_features(stoa_library INTERFACE cxx_std_20)

include(cli/page/page.cmake)
stoa_embed_page(stoa_cli)
target_compile_definitions(stoa_cli PRIVATE STOA_VERSION="${PROJECT_VERSION}")

add_executable(stoa cli/program/main.cpp cli/program/heap.cpp)
target_link_libraries(stoa PRIVATE stoa_cli)
stoa_source_options(stoa)
if(NOT STOA_SANITIZE)
  target_link_libraries(stoa PRIVATE stoa::jemalloc)
  target_link_options(stoa PRIVATE LINKER:--wrap=_Znwm)  # core/memory_of_containers.cpp
  # Each shared library adds to the start of every query, and Debian has no archive of fmt.
  target_sources(stoa PRIVATE third_party/fmt_compiled_in.cpp)
  target_link_options(stoa PRIVATE LINKER:--as-needed,--gc-sections)
endif()

if(NOT PROJECT_IS_TOP_LEVEL AND NOT STOA_INSTALL)
  set_target_properties(stoa stoa_cli PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
if(STOA_INSTALL)
  include(packaging/install.cmake)
  include(packaging/debian.cmake)
endif()

if(STOA_PYTHON_MODULE)
  add_subdirectory(python)
endif()

if(STOA_FUZZ)
  foreach(layer core loaders owl query shacl database nrql link api)
    target_compile_options(stoa_${layer} PRIVATE -fsanitize=fuzzer-no-link)
  endforeach()
  add_executable(stoa_fuzz tests/fuzz/entry.cpp tests/fuzz/parsers.cpp)
  target_link_libraries(stoa_fuzz PRIVATE stoa_api)
  target_link_options(stoa_fuzz PRIVATE -fsanitize=fuzzer)
endif()

if(STOA_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
  add_subdirectory(examples/library)
  stoa_source_options(load_and_ask)
endif()
