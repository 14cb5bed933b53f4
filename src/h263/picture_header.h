// Finds the pictures of an H.263 stream and reads each header as far as PSUPP (5.1).
#pragma once

#include <cstdint>
#include <optional>

#include "base/memory.h"
#include "base/status.h"

namespace stillcodec::h263 {

// In the order of MPPTYPE's code, and then the PB-frame of Annex G.
enum class PictureType : uint8_t { i, p, improved_pb, b, ei, ep, pb };

struct Picture {
  size_t offset = 0;                // Of its start code.
  uint32_t temporal_reference = 0;  // TR, with ETR above it.
  PictureType type = PictureType::i;
  uint32_t header_bits = 0;  // From the start code to the first PEI.
  size_t psupp_size = 0;
  uint32_t extended_reference_bit = 0;  // Where ETR is in the header, or 0.
  uint8_t layer = 1;                    // ELNUM. The base layer is 1.
  uint8_t reference_layer = 0;          // RLNUM, or 0 if the header has none.

  // The position in the stream of the PEI bit before byte `index` of PSUPP.
  [[nodiscard]] uint64_t pei_bit(size_t index) const {
    return uint64_t{offset} * 8 + header_bits + uint64_t{index} * 9;
  }
};

// `count` bits of `bytes`, up to 32, with zeros past the end.
uint32_t bits_at(Bytes bytes, uint64_t position, uint32_t count);

class PictureScanner {
 public:
  explicit PictureScanner(Bytes stream) : stream_(stream) { find_start_code(0); }

  [[nodiscard]] bool done() const { return next_ == stream_.size(); }
  // Moves on to the next picture even if it fails.
  Result<Picture> next();

 private:
  void find_start_code(size_t from);

  Bytes stream_;
  size_t next_ = 0;
  std::optional<uint32_t> modes_;  // OPPTYPE, which lasts until a header updates it.
};

}  // namespace stillcodec::h263
