#include "tiff/decode/chunk_source.h"

#include <algorithm>

namespace stillcodec::tiff {
namespace {

using State = CodedChunk::State;

// Of the samples of a chunk with no compression, or a little more.
uint64_t plain_length(const Layout& layout) {
  const bool is_ycbcr = layout.photometric == Photometric::ycbcr;
  const Sampling block = is_ycbcr ? layout.ycbcr.subsampling : Sampling{};
  const uint64_t width = round_up(layout.chunk.width, block.horizontal);
  const uint64_t row = (width * layout.samples_in_chunk() * layout.bits + 7) / 8;
  return std::min<uint64_t>(row, UINT32_MAX / 2) * round_up(layout.chunk.height, block.vertical);
}

}  // namespace

ChunkPlace ChunkPlace::find(File& file, const Layout& layout, uint32_t index) {
  constexpr uint64_t kAbsent = UINT64_MAX;
  const auto offset_of = [&](uint32_t each) {
    return read_integer(file, layout.header, layout.offsets, each, kAbsent);
  };
  uint64_t offset = offset_of(index);
  uint64_t length = read_integer(file, layout.header, layout.byte_counts, index, 0);
  // An old JPEG may be nothing but the stream that holds its header.
  if (index == 0 && (offset == kAbsent || offset == 0) && layout.old_jpeg.data_offset() != 0) {
    offset = layout.old_jpeg.data_offset();
    length = 0;
  }
  if (offset == kAbsent) return {index < layout.offsets.count ? State::cut : State::unlisted, {}};
  if (offset == 0) return {State::sparse, {}};

  // No coding takes much more than 8 times the room of the samples.
  const uint64_t plain = plain_length(layout);
  const bool is_plain = layout.compression == Compression::none;
  const uint64_t most = is_plain ? plain : 8 * std::min<uint64_t>(plain, UINT32_MAX) + (1 << 20);
  // As libtiff does, a lone strip of plain samples is taken whole, whatever its count says.
  if (length != 0 && !(is_plain && layout.offsets.count == 1))
    return {State::whole, {offset, std::min(length, most)}};
  const uint64_t next = offset_of(index + 1);
  return {State::whole,
          {offset, next != kAbsent && next > offset ? std::min(next - offset, most) : most}};
}

CodedChunk ChunkPlace::holding(Bytes bytes) const {
  return {bytes.size() < range.length ? State::cut : state, range.offset, bytes};
}

std::optional<CodedChunk> FileChunks::take(const Layout& layout, uint32_t index) {
  const ChunkPlace place = ChunkPlace::find(file_, layout, index);
  const Bytes bytes = file_.read(place.range);
  return file_.is_waiting() ? std::nullopt : std::optional(place.holding(bytes));
}

}  // namespace stillcodec::tiff
