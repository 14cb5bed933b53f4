#include "jbig/syntax/header.h"

#include <algorithm>

#include "base/byte_reader.h"
#include "dsp/bilevel/reduction.h"

namespace stillcodec::jbig {

Size Header::layer_size(uint32_t layer) const {
  return {bilevel::reduced(size.width, last_layer - layer),
          bilevel::reduced(size.height, last_layer - layer)};
}

uint32_t Header::stripe_count() const { return ceil_div(layer_size(0).height, stripe_height); }

uint32_t Header::stripe_top(uint32_t stripe, uint32_t layer) const {
  const uint32_t height = layer_size(layer).height;
  const uint64_t lowest = std::min<uint64_t>(uint64_t{stripe} * stripe_height, height);
  return bilevel::enlarged(static_cast<uint32_t>(lowest), layer, height);
}

bool Header::continues(const Header& earlier) const {
  if (first_layer != earlier.last_layer + 1 || first_layer > last_layer) return false;
  const Size shared = layer_size(earlier.last_layer);
  return planes == earlier.planes && shared.width == earlier.size.width &&
         (shared.height == earlier.size.height ||
          (shared.height > earlier.size.height && has(kVariableLength)));
}

Header read_header(Bytes bytes) {
  ByteReader reader(bytes.subspan(4));
  const Size size{reader.u32(), reader.u32()};
  return {bytes[0],     bytes[1],  bytes[2],  bytes[3],  size,
          reader.u32(), bytes[16], bytes[17], bytes[18], bytes[19]};
}

void write_header(const Header& header, ByteWriter& out) {
  out.put(std::array{header.first_layer, header.last_layer, header.planes, header.fill});
  out.u32(header.size.width);
  out.u32(header.size.height);
  out.u32(header.stripe_height);
  out.put(std::array{header.max_offset_x, header.max_offset_y, header.order, header.options});
}

Status check_parameters(const Header& header, uint64_t offset) {
  const auto fault = [offset](uint32_t field, const char* what) {
    return malformed(offset + field, "the JBIG header has {}", what);
  };
  const uint32_t loops = header.order & (kSequential | kInterleave | kStripeMid);
  if (header.first_layer > header.last_layer) return fault(0, "DL above D");
  if (header.planes == 0) return fault(2, "no planes");
  if (header.size.width == 0) return fault(4, "a width of 0");
  if (header.size.height == 0) return fault(8, "a height of 0");
  if (header.stripe_height == 0) return fault(12, "stripes of 0 rows");
  if (loops == kStripeMid || loops == (kSequential | kInterleave | kStripeMid)) {
    return fault(18, "a forbidden stripe order");
  }
  return {};
}

Status check_unused_bits(const Header& header, uint64_t offset) {
  const uint32_t field = header.fill != 0            ? 3
                         : header.max_offset_x > 127 ? 16
                         : header.order > 15         ? 18
                         : header.options > 127      ? 19
                                                     : 0;
  if (field == 0) return {};
  return malformed(offset + field, "byte {} of the JBIG header has a bit set that must be 0",
                   field);
}

bool is_plausible(Bytes start) {
  // Icons would pass the other tests, but be wider than this.
  constexpr uint32_t kWidthBound = 1U << 24;
  // A valid header stands in for the bytes that are missing.
  std::array<uint8_t, kHeaderSize> bytes{0, 31, 1, 0, 0, 0, 0, 1};
  std::copy_n(start.begin(), std::min(start.size(), kHeaderSize), bytes.begin());
  const Header header = read_header(bytes);
  return header.first_layer <= header.last_layer && header.planes != 0 && header.size.width != 0 &&
         header.size.width < kWidthBound && check_unused_bits(header, 0).ok();
}

}  // namespace stillcodec::jbig
