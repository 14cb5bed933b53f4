# How each source is optimized for WebAssembly. Every page downloads the decoder, so it is compiled
# for size wherever the benchmark shows no difference. A later group overrides an earlier one.

# Emscripten 3.1.6 turns inlining off with -Os and -Oz, which makes this code larger and slower.
set(compact_flags -Os -finline-functions -fno-unroll-loops)
set(smallest_flags -Oz -finline-functions -mllvm -inline-threshold=20)

# Each pattern is a regular expression for a path under src/, without its extension.
function(optimize flags)
  foreach(pattern IN LISTS ARGN)
    set(sources ${codec_sources})
    list(FILTER sources INCLUDE REGEX "/src/(${pattern})\\.cpp$")
    if(NOT sources)
      message(WARNING "No source matches ${pattern}")
    endif()
    set_source_files_properties(${sources} TARGET_DIRECTORY stillcodec
      PROPERTIES COMPILE_OPTIONS "${flags}")
  endforeach()
endfunction()

optimize("${compact_flags}" ".*")

# The decoder's loops that gain from more inlining, or from being vectorized.
optimize("-O2;-fno-unroll-loops" "jpeg/decode/(sample_image|scan/huffman_progressive)"
  "tiff/decode/(lzw|row_converter|unpack)"
  "color/(curves|grid|pipeline|.*_kernel)")

# The loops of the encoder and the tools, whose size matters less.
optimize("-O3"
  "dsp/(idct0_.*|forward_.*|perceptual/.*|downsample|bilevel/reduction|bilevel/separator)"
  "entropy/(huffman_encoding|qm_encoder|stuffed_bit_writer)"
  ".*/encode/.*|fax/encoder|conformance/reference/.*")

# Code that runs once for a file, a segment or a row.
optimize("${smallest_flags}"
  "(base|conformance|encode|h263|rewrite|spiff|wrap|conformance/jpeg|jpeg/syntax|jpeg/metadata|jbig/syntax|tiff/syntax)/[^/]*"
  "image/(decoder|detect|memory_sink|(sp|t)iff_factory|output/(converting_sink|fit_plan|output_chain))"
  "tiff/decode/(chunk_source|decoder|excerpt|stream_decoder|survey)"
  "tiff/encode/(directory_writer|link_pages|page|.*_encoders?)"
  "dsp/bilevel/(bit_rows|canvas|painter)|dsp/spiff_color|fax/(codes|decoder|row_finder|trial)"
  "jbig/(model/.*|decode/(decoder|image_decoder|layer_decoder|lsb_first_decoder)|encode/encoder)"
  "jpeg/decode/(application_segments|decoder.*|description|frame_.*|picture/.*)"
  "jpeg/decode/(profile_chunks|scan_rules|scan/(restart_sync|scan_.*)|render/(destination|re.*)|tiles/.*)"
  "jpeg/encode/(encoder|file_.*|tiled_encoder|plan/.*|perceptual/model)"
  "jpeg/encode/(frame/frame_writer|recode/frame_(edit|recoder)|scan/(fixed_huffman|scan_search))")
