// Turns the bytes of one strip or tile into rows. Which kind does it is chosen once for a page.
#pragma once

#include <memory>

#include "base/decode_context.h"
#include "tiff/decode/options.h"
#include "tiff/syntax/layout.h"

namespace stillcodec::tiff {

struct Rows {
  const uint8_t* data = nullptr;
  size_t stride = 0;  // In bytes.
  uint32_t count = 0;
};

class RowSink {
 public:
  // They follow those of the call before.
  virtual Status write(const Rows& rows) = 0;

 protected:
  ~RowSink() = default;
};

// What the rows of a chunk are like. A sample takes a byte up to 8 bits, and a uint16_t above.
struct RowFormat {
  enum class Colors : uint8_t {
    stored,
    packed,  // Bi-level, from the highest bit of each byte.
    rgb,     // The decoder has converted YCbCr.
    rgba,    // It has made the output itself.
  };

  Colors colors = Colors::stored;
  PixelFormat pixel;         // Of all planes together.
  uint32_t scale_shift = 0;  // The decoder halves the rows so many times.

  [[nodiscard]] uint64_t bytes_in(uint32_t width) const {
    return colors == Colors::packed ? ceil_div(width, 8) : uint64_t{width} * pixel.bytes();
  }
};

struct Chunk {
  uint32_t index = 0;  // In the table of offsets.
  uint32_t plane = 0;
  uint64_t offset = 0;
  Bytes bytes;  // They have File::kPadding.
  // Its rows in the picture, and those of them that are wanted, after RowFormat::scale_shift.
  uint32_t height = 0;
  uint32_t top = 0;
  uint32_t bottom = 0;
};

class ChunkDecoder {
 public:
  virtual ~ChunkDecoder() = default;

  // Writes the wanted rows, as far as it has them. A `malformed` or `truncated` error is about
  // this chunk alone, and may come after all of its rows.
  virtual Status decode(const Chunk& chunk, RowSink& sink) = 0;

  RowFormat format;
};

// For samples that are stored as they are, or in PackBits, LZW or Deflate.
Status create_sample_decoder(DecodeContext& context, const Layout& layout, Inflate inflate,
                             std::unique_ptr<ChunkDecoder>& decoder);

// For JPEG, fax and JBIG. It does as much of `scale_shift` as it cheaply can.
Status create_stream_decoder(DecodeContext& context, const Layout& layout, uint32_t scale_shift,
                             std::unique_ptr<ChunkDecoder>& decoder);

}  // namespace stillcodec::tiff
