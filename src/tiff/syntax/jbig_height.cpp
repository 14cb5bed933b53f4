#include "tiff/syntax/jbig_height.h"

#include <algorithm>
#include <array>

#include "dsp/bilevel/bits.h"
#include "jbig/syntax/header.h"
#include "jbig/syntax/segment.h"

namespace stillcodec::tiff {
namespace {

// It holds a header, or any marker with its parameters.
using Window = std::array<uint8_t, 64>;

Bytes look_at(Bytes stream, uint64_t position, bool is_reversed, Window& window) {
  const Bytes rest =
      stream.subspan(static_cast<size_t>(std::min<uint64_t>(position, stream.size())));
  const Bytes part = rest.first(std::min(rest.size(), window.size()));
  if (!is_reversed) return part;
  bilevel::mirror_bytes(part.data(), part.size(), 0, window.data());
  return {window.data(), part.size()};
}

}  // namespace

// The count of planes is 1, which reversed is 128.
bool has_reversed_bits(Bytes jbig_stream) {
  return jbig_stream.size() > 2 && jbig_stream[2] == 128;
}

uint32_t find_jbig_height(File& file, const Header& header, const Field& offsets,
                          const Field& byte_counts, uint32_t tagged) {
  const uint64_t offset = read_integer(file, header, offsets, 0, 0);
  const Bytes start = file.read({offset, jbig::kHeaderSize});
  if (start.size() < jbig::kHeaderSize) return tagged;
  const bool is_reversed = has_reversed_bits(start);
  Window window{};
  const jbig::Header stream = jbig::read_header(look_at(start, 0, is_reversed, window));
  uint32_t height = tagged != 0 ? tagged : stream.size.height;
  if (!stream.has(jbig::kVariableLength)) return height;

  const Bytes strip = file.read({offset, read_integer(file, header, byte_counts, 0, 0)});
  uint64_t position = jbig::kHeaderSize + (stream.has_table() ? sizeof(jbig::PredictionTable) : 0);
  while (const auto segment = jbig::read_segment(look_at(strip, position, is_reversed, window))) {
    if (segment->marker == jbig::Marker::new_length && segment->number != 0) {
      height = std::min(height, segment->number);
    }
    position +=
        segment->size + uint64_t{segment->marker == jbig::Marker::comment ? segment->number : 0};
  }
  return height;
}

void limit_jbig_height(std::span<uint8_t> stream, uint32_t height) {
  constexpr size_t kHeightField = 8;  // YD
  if (stream.size() < jbig::kHeaderSize || jbig::read_header(stream).size.height <= height) return;
  for (size_t i = 0; i < 4; ++i)
    stream[kHeightField + i] = static_cast<uint8_t>(height >> (24 - 8 * i));
}

}  // namespace stillcodec::tiff
