#include "jbig/decode/row_decoder.h"

#include "jbig/model/differential_layer.h"
#include "jbig/model/lowest_layer.h"

namespace stillcodec::jbig {
namespace {

struct Decoding {
  static constexpr bool kDecodes = true;

  [[gnu::always_inline]] uint32_t code(QmContext& context, uint64_t /*known*/) {
    return decoder.decode(context);
  }
  [[gnu::always_inline]] uint32_t run(QmContext context, uint32_t limit, uint64_t /*known*/) {
    return decoder.skip_mps_run(context, limit);
  }
  [[gnu::always_inline]] uint32_t code_at(QmContext& context, uint32_t prediction, uint32_t /*x*/,
                                          uint32_t /*known*/) {
    return (prediction & kUnpredicted) != 0 ? decoder.decode(context) : prediction & 1;
  }
  void finish_word(uint32_t x, uint32_t pixels) const { bilevel::store_pixels(row, x, pixels); }

  QmDecoder decoder;
  uint8_t* row;
};

}  // namespace

void decode_lowest_row(const Neighbors& rows, uint32_t begin, uint32_t end, QmDecoder& decoder,
                       uint8_t* row) {
  Decoding coder{decoder, row};
  code_lowest_row(rows, static_cast<int32_t>(begin), static_cast<int32_t>(end), coder);
  decoder = coder.decoder;
}

void decode_differential_row(const Neighbors& rows, uint32_t begin, uint32_t end,
                             QmDecoder& decoder, uint8_t* row) {
  Decoding coder{decoder, row};
  code_differential_row(rows, static_cast<int32_t>(begin), static_cast<int32_t>(end), coder);
  decoder = coder.decoder;
}

}  // namespace stillcodec::jbig
