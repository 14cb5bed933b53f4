# One test program for each folder here. The folders mirror src/.
find_package(GTest REQUIRED)

# The codec is optimized enough to run real pictures under the sanitizers. The tests themselves
# are not, as they would take longer to compile than to run.
target_compile_options(stillcodec PRIVATE -O1)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC stillcodec GTest::gtest_main)

file(GLOB folders LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *)
list(REMOVE_ITEM folders CMakeLists.txt support .clang-tidy)
foreach(folder IN LISTS folders)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/fuzz/driver/")
  if(sources)
    add_executable(${folder}_test ${sources})
    target_link_libraries(${folder}_test PRIVATE test_support)
    add_test(NAME ${folder} COMMAND ${folder}_test --gtest_brief=1
      WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()

if(STILLCODEC_FUZZ)
  add_executable(fuzzer fuzz/driver/fuzzer.cpp fuzz/driver/script_target.cpp
    fuzz/targets.cpp fuzz/decoding.cpp fuzz/editing.cpp)
  target_include_directories(fuzzer PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(fuzzer PRIVATE -O1)
  target_link_libraries(fuzzer PRIVATE stillcodec -fsanitize=fuzzer)
  target_compile_options(stillcodec PRIVATE -fsanitize=fuzzer-no-link)
endif()
