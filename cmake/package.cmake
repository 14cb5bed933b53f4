# The native library as a CMake package: find_package(stillcodec), then stillcodec::stillcodec.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# Outside WebAssembly, SIMDe supplies the SIMD128 intrinsics.
find_path(SIMDE_INCLUDE_DIR simde/wasm/simd128.h REQUIRED)
target_include_directories(stillcodec SYSTEM PUBLIC $<BUILD_INTERFACE:${SIMDE_INCLUDE_DIR}>)

add_library(stillcodec::stillcodec ALIAS stillcodec)
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/stillcodec)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stillcodec)

install(TARGETS stillcodec EXPORT stillcodec
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR} ${header_folder})
install(DIRECTORY include/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY src/ DESTINATION ${header_folder} FILES_MATCHING PATTERN "*.h")
install(EXPORT stillcodec NAMESPACE stillcodec:: FILE stillcodec-config.cmake
  DESTINATION ${package_folder})

# No release breaks a program that was written for an earlier one.
write_basic_package_version_file(stillcodec-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/stillcodec-config-version.cmake DESTINATION ${package_folder})
