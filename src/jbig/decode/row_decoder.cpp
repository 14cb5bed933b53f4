#include "jbig/decode/row_decoder.h"

#include "jbig/model/differential_layer.h"
#include "jbig/model/lowest_layer.h"

namespace stillcodec::jbig {
namespace {

struct Decoding {
  static constexpr bool kDecodes = true;

  [[nodiscard]] bool can_go_on() const { return decoder.rest().size() >= reserve; }
  [[gnu::always_inline]] uint32_t code(QmContext& context, uint64_t /*known*/) {
    return decoder.decode(context);
  }
  [[gnu::always_inline]] uint32_t run(QmContext context, uint32_t limit, uint64_t /*known*/) {
    return decoder.skip_mps_run(context, limit);
  }
  [[gnu::always_inline]] bool word(QmContext context, uint64_t /*known*/) {
    return decoder.skip_mps(context, 32);
  }
  [[gnu::always_inline]] uint32_t code_at(QmContext& context, uint32_t prediction, uint32_t /*x*/,
                                          uint32_t /*known*/) {
    return (prediction & kUnpredicted) != 0 ? decoder.decode(context) : prediction & 1;
  }
  [[gnu::always_inline]] bool white_pairs(QmContext left, QmContext right, uint32_t predictions) {
    QmDecoder trial = decoder;
    const auto skip = [&](QmContext context, uint32_t prediction) {
      if ((prediction & kUnpredicted) == 0) return (prediction & 1) == 0;
      return more_probable_symbol(context) == 0 && trial.skip_mps(context, 16);
    };
    if (!skip(left, predictions) || !skip(right, predictions >> 2)) return false;
    decoder = trial;
    return true;
  }
  void finish_word(uint32_t x, uint32_t pixels) const { bilevel::store_pixels(row, x, pixels); }

  QmDecoder decoder;
  size_t reserve;
  uint8_t* row;
};

template <bool kLowest, bool kUsual>
[[gnu::noinline]] uint32_t decode(const Neighbors& rows, uint32_t begin, size_t reserve,
                                  QmDecoder& decoder, uint8_t* row) {
  Decoding coder{decoder, reserve, row};
  const uint32_t end = kLowest ? code_lowest_row<kUsual>(rows, begin, coder)
                               : code_differential_row<kUsual>(rows, begin, coder);
  decoder = coder.decoder;
  return end;
}

}  // namespace

uint32_t decode_columns(const Neighbors& rows, uint32_t begin, size_t reserve, QmDecoder& decoder,
                        uint8_t* row) {
  const auto kernel = rows.low[0] == nullptr
                          ? (rows.is_usual ? decode<true, true> : decode<true, false>)
                          : (rows.is_usual ? decode<false, true> : decode<false, false>);
  return kernel(rows, begin, reserve, decoder, row);
}

}  // namespace stillcodec::jbig
