#include "jbig/encode/layer_encoder.h"

#include <algorithm>
#include <cstring>

#include "jbig/model/differential_layer.h"
#include "jbig/model/lowest_layer.h"

namespace stillcodec::jbig {
namespace {

using bilevel::load_pixels;

struct Encoding {
  static constexpr bool kDecodes = false;

  static bool can_go_on() { return true; }
  [[gnu::always_inline]] uint32_t code(QmContext& context, uint64_t known) {
    encoder.encode(context, known & 1);
    return known & 1;
  }
  [[gnu::always_inline]] uint32_t run(QmContext context, uint32_t limit, uint64_t known) {
    const uint64_t others = known ^ (0 - uint64_t{more_probable_symbol(context)});
    return encoder.skip_mps_run(context, std::countr_zero(others | uint64_t{1} << limit));
  }
  [[gnu::always_inline]] bool word(QmContext context, uint64_t known) {
    return static_cast<uint32_t>(known) == 0 - more_probable_symbol(context) &&
           encoder.skip_mps(context, 32);
  }
  [[gnu::always_inline]] uint32_t code_at(QmContext& context, uint32_t prediction, uint32_t x,
                                          uint32_t known) {
    if ((prediction & kUnpredicted) == 0) {
      mispredictions |= prediction ^ known;
      return known & 1;
    }
    coded |= 1U << (x % 32);
    return code(context, known);
  }
  void finish_word(uint32_t x, uint32_t /*pixels*/) {
    if (coded_row != nullptr) bilevel::store_pixels(coded_row, x, std::exchange(coded, 0));
  }

  QmEncoder encoder;
  uint8_t* coded_row = nullptr;
  uint32_t coded = 0;
  uint32_t mispredictions = 0;  // In bit 0.
};

[[gnu::noinline]] void write_lowest(const Neighbors& rows, QmEncoder& encoder) {
  Encoding coder{encoder};
  rows.is_usual ? code_lowest_row<true>(rows, 0, coder) : code_lowest_row<false>(rows, 0, coder);
  encoder = coder.encoder;
}

// Returns whether every deterministic prediction came true.
[[gnu::noinline]] bool write_differential(const Neighbors& rows, QmEncoder& encoder,
                                          uint8_t* coded_row) {
  Encoding coder{encoder, coded_row};
  code_differential_row<false>(rows, 0, coder);
  encoder = coder.encoder;
  return (coder.mispredictions & 1) == 0;
}

// Whether each low-resolution pixel amid its own colour has it in both rows (T.82 6.4.1).
bool is_typical_pair(const Neighbors& rows, const uint8_t* second_row) {
  for (int32_t x = 0; x < static_cast<int32_t>(rows.width); x += 32) {
    const auto first = static_cast<uint32_t>(load_pixels(rows.row, x));
    const auto second = static_cast<uint32_t>(load_pixels(second_row, x));
    const LowWindow low(rows, x);
    if ((first | second) != 0 && (doubled(low.white()) & (first | second)) != 0) return false;
    if (low.black() != 0 && (doubled(low.black()) & ~(first & second)) != 0) return false;
  }
  return true;
}

}  // namespace

void LayerEncoder::start(EntityWriter& entity, uint32_t layer, uint32_t width,
                         const bilevel::BitRows* low) {
  entity_ = &entity;
  layer_ = layer;
  rows_.reset(width);
  low_ = low;
}

Status LayerEncoder::begin_stripe(uint32_t stripe) {
  const Header& header = entity_->header;
  if (stripe == 0) STILLCODEC_TRY(search_.start(header, layer_, entity_->memory));
  if (stripe == 0 || entity_->reset_stripes) {
    STILLCODEC_TRY(state_.reset(entity_->memory, layer_, header.stripe_top(stripe, layer_)));
  }
  if (next_adaptive_ != state_.adaptive) {
    state_.adaptive = next_adaptive_;
    write_segment({.marker = Marker::move, .offset = next_adaptive_}, entity_->out);
  }
  bottom_ = header.stripe_top(stripe + 1, layer_);
  search_.begin_stripe();
  return {};
}

Status LayerEncoder::encode_row(uint32_t y) {
  if (search_.is_counting() && search_.has_enough()) {
    next_adaptive_ = search_.decide(state_.adaptive);
  }
  if (low_ != nullptr) return encode_differential_row(y);
  encode_lowest_row(y);
  return {};
}

void LayerEncoder::end_stripe() {
  entity_->coder.flush();
  const Marker marker = entity_->reset_stripes ? Marker::stripe_end_reset : Marker::stripe_end;
  write_segment({.marker = marker, .offset = {}}, entity_->out);
}

void LayerEncoder::encode_lowest_row(uint32_t y) {
  const Neighbors rows = state_.neighbors(entity_->header, rows_, y, nullptr, 0);
  const size_t bytes = bilevel::padded_bytes(rows.width);
  if (entity_->header.has(kTypicalLowest)) {
    const bool typical = bilevel::same_pixels(rows.row, rows.above, rows.width);
    entity_->coder.encode(rows.contexts[lowest_typical_context(rows.two_lines)],
                          typical == state_.typical ? 1 : 0);
    state_.typical = typical;
    if (typical) return;
  }
  write_lowest(rows, entity_->coder);
  if (search_.is_counting()) {
    std::memset(entity_->coded.data(), 0xFF, bytes);
    search_.count_row(rows_, y, state_.top, entity_->coded.data());
  }
}

Status LayerEncoder::encode_differential_row(uint32_t y) {
  Neighbors rows = state_.neighbors(entity_->header, rows_, y, low_, bottom_);
  if (entity_->header.has(kTypicalDifferential) && y % 2 == 0) {
    state_.typical = is_typical_pair(rows, rows_.row(std::min(y + 1, rows_.height() - 1)));
    entity_->coder.encode(rows.contexts[kDifferentialTypicalContext], state_.typical ? 0 : 1);
  }
  rows.predictions = entity_->predictions.for_row(y);
  rows.typical = state_.typical;

  uint8_t* coded = search_.is_counting() ? entity_->coded.data() : nullptr;
  if (coded != nullptr) std::memset(coded, 0, bilevel::padded_bytes(rows.width));
  if (!write_differential(rows, entity_->coder, coded)) {
    return bad_argument("jbig.deterministicPrediction predicts a wrong pixel in row {} of layer {}",
                        y, layer_);
  }
  if (coded != nullptr) search_.count_row(rows_, y, state_.top, coded);
  return {};
}

}  // namespace stillcodec::jbig
