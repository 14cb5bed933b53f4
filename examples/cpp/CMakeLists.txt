cmake_minimum_required(VERSION 3.20)
project(to_pam LANGUAGES CXX)

find_package(stillcodec 0.1 REQUIRED)

add_executable(to_pam to_pam.cpp)
target_link_libraries(to_pam PRIVATE stillcodec::stillcodec)

add_executable(shrink shrink.cpp)
target_link_libraries(shrink PRIVATE stillcodec::stillcodec)
