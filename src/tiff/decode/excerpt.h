// An excerpt is a part of a TIFF file that can be decoded without the rest, as on a worker. It
// never leaves the program that made it.
//
//   head      kExcerptSignature, the offset of a directory (8 bytes), and the length of its pieces
//   (4) pieces    all that is read to decode by that directory: an offset (8), a length (4) and
//   bytes chunks    by row, then plane, then column: an index (4), a CodedChunk::State (4), an
//   offset (8),
//             a length (4) and bytes
//
// Numbers are big-endian.
#pragma once

#include <string_view>

#include "base/byte_writer.h"
#include "base/input_window.h"
#include "tiff/decode/chunk_source.h"

namespace stillcodec::tiff {

// That of BigTIFF, with a size of offsets that no file has.
inline constexpr std::string_view kExcerptSignature{"II+\0\xFF\xFF\0\0", 8};

void write_excerpt_head(File& file, uint64_t directory, std::span<const Range> pieces,
                        ByteWriter& out);

// Moves the pieces into `file` and gives the offset of the directory, or nothing if they have not
// all arrived.
Result<std::optional<uint64_t>> read_excerpt_head(InputWindow& input, File& file);

class ExcerptChunks final : public ChunkSource {
 public:
  explicit ExcerptChunks(InputWindow& input) : input_(input) {}
  std::optional<CodedChunk> take(const Layout& layout, uint32_t index) override;

 private:
  InputWindow& input_;
};

}  // namespace stillcodec::tiff
