#include "tiff/decode/excerpt.h"

#include "base/byte_reader.h"

namespace stillcodec::tiff {
namespace {

void write_offset(uint64_t offset, ByteWriter& out) {
  out.u32(static_cast<uint32_t>(offset >> 32));
  out.u32(static_cast<uint32_t>(offset));
}

uint64_t read_offset(ByteReader& in) {
  const uint64_t high = in.u32() & 0xFFFFF;
  return high << 32 | in.u32();
}

}  // namespace

void write_excerpt_head(File& file, uint64_t directory, std::span<const Range> pieces,
                        ByteWriter& out) {
  uint64_t length = 0;
  for (const Range& piece : pieces) length += 12 + piece.length;
  out.put(bytes_of(kExcerptSignature));
  write_offset(directory, out);
  out.u32(static_cast<uint32_t>(length));
  for (const Range& piece : pieces) {
    write_offset(piece.offset, out);
    out.u32(static_cast<uint32_t>(piece.length));
    out.put(file.read(piece));
  }
}

Result<std::optional<uint64_t>> read_excerpt_head(InputWindow& input, File& file) {
  constexpr uint32_t kMostPieces = 1024;
  ByteReader head(input.bytes());
  head.take(kExcerptSignature.size());
  const uint64_t directory = read_offset(head);
  ByteReader pieces(head.take(head.u32()));
  if (head.overrun()) {
    if (input.closed()) return truncated(input.size(), "the file ends inside its TIFF header");
    return std::optional<uint64_t>();
  }
  for (uint32_t count = 0; pieces.remaining() != 0 && count < kMostPieces; ++count) {
    const uint64_t offset = read_offset(pieces);
    STILLCODEC_TRY(file.add(offset, pieces.take(pieces.u32())));
  }
  file.seal();
  input.consume(static_cast<size_t>(head.offset()));
  return std::optional(directory);
}

// An excerpt may hold chunks that turn out not to be needed.
std::optional<CodedChunk> ExcerptChunks::take(const Layout& /*layout*/, uint32_t index) {
  for (;;) {
    ByteReader in(input_.bytes());
    const uint32_t found = in.u32();
    CodedChunk chunk;
    chunk.state = static_cast<CodedChunk::State>(in.u32() % 4);
    chunk.offset = read_offset(in);
    chunk.bytes = in.take(in.u32());
    if (in.overrun()) {
      return input_.closed() ? std::optional(CodedChunk{CodedChunk::State::cut, 0, {}})
                             : std::nullopt;
    }
    input_.consume(static_cast<size_t>(in.offset()));
    if (found == index) return chunk;
  }
}

}  // namespace stillcodec::tiff
