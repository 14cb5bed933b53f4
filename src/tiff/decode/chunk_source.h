// Where the bytes of a page's strips or tiles come from.
#pragma once

#include <optional>

#include "tiff/syntax/layout.h"

namespace stillcodec::tiff {

struct CodedChunk {
  enum class State : uint8_t {
    whole,
    cut,       // The file ends before its stated length, which may do no harm.
    sparse,    // It has an offset of 0, which says that it was never written.
    unlisted,  // The table of offsets is too short.
  };

  State state = State::whole;
  uint64_t offset = 0;
  Bytes bytes;  // With File::kPadding. They are valid until more input comes.
};

// Where a chunk lies by the tables of its directory. Its length may be a mere bound.
struct ChunkPlace {
  CodedChunk::State state = CodedChunk::State::whole;
  Range range;

  static ChunkPlace find(File& file, const Layout& layout, uint32_t index);
  // The chunk, given all that the file has of its range.
  [[nodiscard]] CodedChunk holding(Bytes bytes) const;
};

class ChunkSource {
 public:
  virtual ~ChunkSource() = default;
  // Gives nothing if it has not all arrived.
  virtual std::optional<CodedChunk> take(const Layout& layout, uint32_t index) = 0;
};

class FileChunks final : public ChunkSource {
 public:
  explicit FileChunks(File& file) : file_(file) {}
  std::optional<CodedChunk> take(const Layout& layout, uint32_t index) override;

 private:
  File& file_;
};

}  // namespace stillcodec::tiff
