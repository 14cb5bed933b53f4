// What a SPIFF file has around its image data: the header, the directory and the indexes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/byte_writer.h"
#include "spiff/directory.h"
#include "spiff/header.h"
#include "spiff/profile.h"
#include "wrap/spiff_index.h"

namespace stillcodec {

struct SpiffOptions {
  spiff::Profile profile = spiff::Profile::none;
  // What the samples mean, if not what the image data suggests. They are not converted.
  std::optional<ColorSpace> color_space;
  std::optional<Resolution> resolution;
  // It gets an entry, unless `entries` has one or the profile allows none (T.84 F.1.2).
  Orientation orientation{};
  // As spiff/writer.h takes them. The indexes among them need only their location.
  std::span<const spiff::Entry> entries;
  bool tile_index = true;  // Whether a tiled image gets one without an entry that asks for it.
};

// It needs only the size and the index of the image data, which need not be at hand.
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
  std::array<uint8_t, 4> orientation_{};
  uint64_t stream_size_ = 0;
};

}  // namespace stillcodec
