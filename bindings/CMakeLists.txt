# The WebAssembly modules. Each is a folder or two here, with common/ and whatever it calls in src/.
set(STILLCODEC_LINK_FLAGS "-O3" CACHE STRING "Optimization and debugging flags of the link step")

target_compile_options(stillcodec PUBLIC
  -msimd128 -msign-ext -mnontrapping-fptoint -fno-exceptions -fno-rtti)
# Not for the bindings: with it, the thread_local variables of Embind would need atomics.
target_compile_options(stillcodec PRIVATE -mbulk-memory)
target_compile_definitions(stillcodec PUBLIC NDEBUG EMSCRIPTEN_HAS_UNBOUND_TYPE_NAMES=0)

include(${PROJECT_SOURCE_DIR}/cmake/optimization.cmake)

file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(common OBJECT ${common_sources})
target_include_directories(common PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(common PUBLIC stillcodec)
set_source_files_properties(${common_sources} PROPERTIES COMPILE_OPTIONS "${smallest_flags}")

separate_arguments(link_flags NATIVE_COMMAND "${STILLCODEC_LINK_FLAGS}")
target_link_options(stillcodec INTERFACE
  ${link_flags}
  -fno-rtti
  --no-entry
  -sFILESYSTEM=0
  # Start small, grow as needed, and let malloc return null at the end.
  -sTOTAL_STACK=512KB
  -sINITIAL_MEMORY=2MB
  -sMAXIMUM_MEMORY=4GB
  -sALLOW_MEMORY_GROWTH=1
  -sABORTING_MALLOC=0
  -sMALLOC=emmalloc
  # A running call never leaves V8's baseline tier, so a kernel must not be merged into the loop
  # that calls it.
  -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=40)
target_link_options(common INTERFACE
  --bind
  # The glue's own Node branch is not used: npm/wasm/ loads the binary and passes instantiateWasm.
  -sENVIRONMENT=web,worker
  -sINCOMING_MODULE_JS_API=instantiateWasm
  -sWASM_ASYNC_COMPILATION=0
  # No eval, so that a Content Security Policy can forbid it.
  -sDYNAMIC_EXECUTION=0)

# The module for TIFF is the decoder once more, with the format that the decoder itself leaves out.
set(decoder_folders decoder without_tiff)
set(tiff_folders decoder tiff)
set(encoder_folders encoder)
set(tools_folders tools)

foreach(module IN ITEMS decoder tiff encoder tools)
  list(TRANSFORM ${module}_folders APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${module} ${sources})
  target_link_libraries(${module} PRIVATE common)
  list(TRANSFORM ${module}_folders APPEND /*.js OUTPUT_VARIABLE patterns)
  file(GLOB scripts CONFIGURE_DEPENDS common/*.js ${patterns})
  set_target_properties(${module} PROPERTIES LINK_DEPENDS "${scripts}")
  list(TRANSFORM scripts PREPEND --js-library=)
  target_link_options(${module} PRIVATE ${scripts})
  set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${smallest_flags}")
endforeach()

# With the names of their imports left whole, one script of glue serves both.
target_link_options(decoder PRIVATE -lexports.js)
target_link_options(tiff PRIVATE -lexports.js)

# The colour module has no glue. The suffix asks Emscripten for a binary that stands alone.
add_executable(color color/converter.cpp common/allocation.cpp common/fatal.cpp)
target_link_libraries(color PRIVATE stillcodec)
set_target_properties(color PROPERTIES SUFFIX .wasm)
