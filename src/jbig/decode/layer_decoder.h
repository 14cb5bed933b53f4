// Decodes one layer of one plane. Its stripes wait in a queue until they can be decoded, which
// makes every stripe order the same problem, and decoding may stop at any 32nd pixel.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/memory.h"
#include "dsp/bilevel/canvas.h"
#include "entropy/qm_decoder.h"
#include "jbig/model/layer_state.h"
#include "jbig/model/prediction.h"
#include "jbig/syntax/header.h"
#include "jbig/syntax/segment.h"

namespace stillcodec::jbig {

// What all the layers of a BIE share.
struct Entity {
  explicit Entity(DecodeContext& decode_context)
      : context(decode_context), canvas(decode_context) {}

  DecodeContext& context;
  bilevel::Canvas canvas;
  Header header;  // With the height of NEWLEN, once that has come.
  PairPredictions predictions;
  // The stripes whose height no NEWLEN can change any more.
  uint32_t settled_stripes = 0;
  bool input_ended = false;
  uint64_t offset = 0;  // Of the segment last read.
  uint32_t last_changed_layer = 0;
};

class LayerDecoder {
 public:
  // Up to `replay_limit` bytes are kept after they are decoded, for rewind().
  void start(Entity& entity, uint32_t plane, uint32_t layer, uint64_t replay_limit);

  // Takes coded data, ATMOVE or the end of a stripe.
  Status receive(const Segment& segment, Bytes bytes);
  // Decodes what it can of the first `stripe_limit` stripes and the first `row_limit` rows.
  Status decode(uint32_t stripe_limit, uint32_t row_limit);

  [[nodiscard]] uint32_t stripes_done() const { return stripe_; }
  [[nodiscard]] bool can_rewind() const { return received_ <= replay_limit_; }
  void rewind();

 private:
  enum class Phase : uint8_t { before_stripe, before_row, in_row, after_rows };

  struct Move {
    uint32_t line;
    Offset offset;
  };

  // These two return whether they got anywhere.
  Result<bool> begin_stripe();
  Result<bool> end_stripe();
  Status decode_rows(uint32_t row_limit);
  void begin_row();
  bool continue_row();

  void apply_moves(uint32_t line);
  [[nodiscard]] size_t reserve() const;
  [[nodiscard]] Bytes unread() const { return queue_.span().subspan(read_); }
  [[nodiscard]] bilevel::BitRows& rows() const { return entity_->canvas.rows(plane_, layer_); }
  void note_reading() { read_ = queue_.size() - coder_.rest().size(); }

  Entity* entity_ = nullptr;
  uint32_t plane_ = 0;
  uint32_t layer_ = 0;

  Buffer<uint8_t> queue_;
  size_t read_ = 0;
  uint64_t received_ = 0;
  uint64_t replay_limit_ = 0;
  uint32_t stripes_received_ = 0;

  Phase phase_ = Phase::before_stripe;
  uint32_t stripe_ = 0;
  uint32_t top_ = 0;  // The stripe has rows [top_, bottom_).
  uint32_t bottom_ = 0;
  uint32_t x_ = 0;
  bool needs_reset_ = true;
  bool has_surplus_ = false;
  Buffer<Move> moves_;
  size_t next_move_ = 0;
  LayerState state_;
  QmDecoder coder_;
};

}  // namespace stillcodec::jbig
