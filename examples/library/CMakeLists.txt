# A program that uses Stoa as a library: an installed one, or with -DSTOA_GIT=URL one that is built from there.
cmake_minimum_required(VERSION 3.25)
project(LoadAndAsk LANGUAGES CXX)

if(STOA_GIT)
  include(FetchContent)
  FetchContent_Declare(Stoa GIT_REPOSITORY ${STOA_GIT} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(Stoa)
elseif(NOT TARGET Stoa::stoa)
  find_package(Stoa 0.1 REQUIRED)
endif()

add_executable(load_and_ask load_and_ask.cpp)
target_link_libraries(load_and_ask PRIVATE Stoa::stoa)
