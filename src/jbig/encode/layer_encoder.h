// Codes one layer of one plane, a row at a time, with the markers around its stripes.
#pragma once

#include <cstdint>

#include "base/byte_writer.h"
#include "base/memory.h"
#include "dsp/bilevel/bit_rows.h"
#include "entropy/qm_encoder.h"
#include "jbig/encode/adaptive_search.h"
#include "jbig/model/layer_state.h"
#include "jbig/model/prediction.h"

namespace stillcodec::jbig {

// What all the layers of a BIE share. Only one stripe is being written at a time.
struct EntityWriter {
  EntityWriter(MemoryBudget& budget, ByteWriter& writer) : memory(budget), out(writer) {}

  MemoryBudget& memory;
  ByteWriter& out;
  QmOutput output{out};
  QmEncoder coder{output};
  Header header;
  PairPredictions predictions;
  bool reset_stripes = false;
  Buffer<uint8_t> coded;  // A row that marks the pixels last given to the coder.
};

class LayerEncoder {
 public:
  // `low` is the layer below, if there is one.
  void start(EntityWriter& entity, uint32_t layer, uint32_t width, const bilevel::BitRows* low);
  [[nodiscard]] bilevel::BitRows& rows() { return rows_; }

  Status begin_stripe(uint32_t stripe);
  Status encode_row(uint32_t y);
  void end_stripe();

 private:
  void encode_lowest_row(uint32_t y);
  Status encode_differential_row(uint32_t y);

  EntityWriter* entity_ = nullptr;
  uint32_t layer_ = 0;
  bilevel::BitRows rows_;
  const bilevel::BitRows* low_ = nullptr;
  uint32_t bottom_ = 0;  // Of the stripe.
  LayerState state_;
  AdaptiveSearch search_;
  Offset next_adaptive_;  // A move takes effect at the top of the next stripe.
};

}  // namespace stillcodec::jbig
