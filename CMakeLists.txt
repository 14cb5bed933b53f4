cmake_minimum_required(VERSION 3.20)
project(stillcodec VERSION 0.2.0 LANGUAGES CXX)

option(STILLCODEC_TESTS "Build the GoogleTest suites" OFF)
option(STILLCODEC_SANITIZE "Build with ASan and UBSan" OFF)
option(STILLCODEC_FUZZ "Build the libFuzzer program as well as the tests" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wshadow)
if(STILLCODEC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -gline-tables-only)
  add_link_options(-fsanitize=address,undefined)
endif()

file(GLOB_RECURSE codec_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(stillcodec STATIC ${codec_sources})
target_include_directories(stillcodec PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>)
target_compile_features(stillcodec PUBLIC cxx_std_20)
target_compile_options(stillcodec PRIVATE -fno-exceptions)

if(EMSCRIPTEN)
  add_subdirectory(bindings)
else()
  include(cmake/package.cmake)
endif()

if(STILLCODEC_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
