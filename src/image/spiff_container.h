// Puts coded image data into a SPIFF file, and takes it out again, without recoding.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/byte_writer.h"
#include "image/spiff_index.h"
#include "spiff/directory.h"
#include "spiff/header.h"
#include "spiff/profile.h"

namespace stillcodec {

struct SpiffOptions {
  spiff::Profile profile = spiff::Profile::none;
  // What the samples mean, if not what the image data suggests. They are not converted.
  std::optional<ColorSpace> color_space;
  std::optional<Resolution> resolution;
  // As spiff/writer.h takes them. The indexes among them need only their location.
  std::span<const spiff::Entry> entries;
  bool tile_index = true;  // Whether a tiled image gets one without an entry that asks for it.
};

// `header` describes the image. A JPEG stream gives its own size, components and depth.
Status wrap_in_spiff(MemoryBudget& memory, spiff::Header header, Bytes stream,
                     const SpiffOptions& options, ByteWriter& out);

// What goes before and after image data that is not at hand.
class SpiffFrame {
 public:
  explicit SpiffFrame(MemoryBudget& memory) : memory_(memory), lists_(memory) {}

  // `usage` need not say what the entries show.
  Status plan(const spiff::Header& header, const SpiffOptions& options, const JpegIndex& index,
              spiff::Usage usage, uint64_t stream_size);
  Status write_opening(ByteWriter& out) const;
  Status write_closing(ByteWriter& out) const;

 private:
  Status choose_entries(const SpiffOptions& options, const JpegIndex& index);
  Status write_indexes(const JpegIndex& index, uint64_t base);
  Status check(spiff::Usage usage) const;

  MemoryBudget& memory_;
  spiff::Header header_;
  Buffer<spiff::Entry> entries_;
  ByteWriter lists_;  // The data of the index entries, and then the restart lists.
  Bytes restart_lists_;
  uint64_t stream_size_ = 0;
};

// The image data of a SPIFF file, as it is.
Result<Bytes> image_data_of(MemoryBudget& memory, Bytes file);

}  // namespace stillcodec
