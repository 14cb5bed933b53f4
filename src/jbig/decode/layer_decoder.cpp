#include "jbig/decode/layer_decoder.h"

#include <algorithm>
#include <cstring>

#include "jbig/decode/row_decoder.h"
#include "jbig/model/differential_layer.h"
#include "jbig/model/lowest_layer.h"

namespace stillcodec::jbig {

void LayerDecoder::start(Entity& entity, uint32_t plane, uint32_t layer, uint64_t replay_limit) {
  entity_ = &entity;
  plane_ = plane;
  layer_ = layer;
  replay_limit_ = replay_limit;
}

Status LayerDecoder::receive(const Segment& segment, Bytes bytes) {
  received_ += bytes.size();
  // Moving no more bytes than were read keeps the total work linear.
  if (const Bytes rest = unread(); !can_rewind() && read_ != 0 && rest.size() <= read_) {
    std::memmove(queue_.data(), rest.data(), rest.size());
    queue_.truncate(rest.size());
    read_ = 0;
  }
  if (segment.ends_stripe()) ++stripes_received_;
  return queue_.append(entity_->context.file_memory, bytes);
}

void LayerDecoder::rewind() {
  read_ = 0;
  stripe_ = 0;
  phase_ = Phase::before_stripe;
  needs_reset_ = true;
}

Status LayerDecoder::decode(uint32_t stripe_limit, uint32_t row_limit) {
  for (bool progress = true; progress && stripe_ < stripe_limit;) {
    if (phase_ == Phase::after_rows) {
      STILLCODEC_ASSIGN(progress, end_stripe());
    } else if (rows().height() >= row_limit) {
      break;
    } else if (phase_ == Phase::before_stripe) {
      STILLCODEC_ASSIGN(progress, begin_stripe());
    } else {
      STILLCODEC_TRY(decode_rows(row_limit));
      progress = phase_ == Phase::after_rows;
    }
  }
  return {};
}

Status LayerDecoder::decode_rows(uint32_t row_limit) {
  // The queue may have moved since the last call, and NEWLEN may have come.
  if (!coder_.starved()) coder_.resume(QmSource(unread()));
  bottom_ = entity_->header.stripe_top(stripe_ + 1, layer_);
  const bilevel::BitRows& target = rows();
  while (target.height() < std::min(bottom_, row_limit)) {
    if (phase_ == Phase::before_row) {
      if (coder_.rest().size() < reserve() || coder_.overran()) break;
      STILLCODEC_TRY(entity_->canvas.open_row(plane_, layer_));
      begin_row();
    }
    if (!continue_row() || coder_.overran()) break;
    phase_ = Phase::before_row;
    entity_->last_changed_layer = layer_;
    STILLCODEC_TRY(entity_->canvas.commit_row(plane_, layer_));
  }
  note_reading();
  if (target.height() >= bottom_) phase_ = Phase::after_rows;
  return {};
}

// How many bytes must be at hand to decode 32 pixels with no risk of running out. Until the height
// of a stripe is settled, the zeros after its end would give phantom rows.
size_t LayerDecoder::reserve() const {
  // 32 decisions of 15 bits, all stuffed, take 120 bytes. The rest is for reading ahead.
  constexpr size_t kWorstCase = 144;
  const bool is_whole = stripe_ < stripes_received_ && stripe_ < entity_->settled_stripes;
  return is_whole || entity_->input_ended ? 0 : kWorstCase;
}

Result<bool> LayerDecoder::begin_stripe() {
  MemoryBudget& memory = entity_->context.memory;
  std::optional<Segment> segment;
  while ((segment = read_segment(unread())) && segment->marker == Marker::move) {
    STILLCODEC_TRY(moves_.push_back(memory, {segment->number, segment->offset}));
    read_ += segment->size;
  }
  if (!segment || unread().size() < reserve()) return false;

  if (needs_reset_) STILLCODEC_TRY(state_.reset(memory, layer_, rows().height()));
  coder_ = QmDecoder(QmSource(unread()));
  note_reading();
  top_ = rows().height();
  has_surplus_ = false;
  phase_ = Phase::before_row;
  return true;
}

void LayerDecoder::apply_moves(uint32_t line) {
  for (; next_move_ < moves_.size() && moves_[next_move_].line <= line; ++next_move_) {
    state_.adaptive = moves_[next_move_].offset;
  }
}

void LayerDecoder::begin_row() {
  const Header& header = entity_->header;
  bilevel::BitRows& target = rows();
  const uint32_t y = target.height();
  apply_moves(y - top_);
  x_ = 0;
  phase_ = Phase::in_row;

  const bool is_lowest = layer_ == 0;
  if (is_lowest ? !header.has(kTypicalLowest) : !header.has(kTypicalDifferential) || y % 2 != 0) {
    return;
  }
  const uint32_t context = is_lowest ? lowest_typical_context(header.has(kTwoLineTemplate))
                                     : kDifferentialTypicalContext;
  const bool flag = coder_.decode(state_.contexts[context]) != 0;  // SLNTP or LNTP
  state_.typical = is_lowest ? state_.typical == flag : !flag;
  if (is_lowest && state_.typical) {
    x_ = target.width();
    std::memcpy(target.open_row(), target.above(y, 1, state_.top), bilevel::padded_bytes(x_));
  }
}

// Returns whether the row is complete.
bool LayerDecoder::continue_row() {
  bilevel::BitRows& target = rows();
  if (x_ >= target.width()) return true;
  const uint32_t y = target.height();
  const bilevel::BitRows* low = layer_ == 0 ? nullptr : &entity_->canvas.rows(plane_, layer_ - 1);
  Neighbors neighbors = state_.neighbors(entity_->header, target, y, low, bottom_);
  neighbors.predictions = entity_->predictions.for_row(y);
  neighbors.typical = state_.typical;
  x_ = decode_columns(neighbors, x_, reserve(), coder_, target.open_row());
  return x_ >= target.width();
}

Result<bool> LayerDecoder::end_stripe() {
  const std::optional<Segment> segment = read_segment(unread());
  if (!segment) return false;
  const Bytes bytes = unread().first(segment->size);
  read_ += bytes.size();
  if (!segment->ends_stripe()) {
    // The decoder reads further ahead than an encoder flushes, so only zeros can be left over.
    for (const uint8_t byte : bytes) has_surplus_ |= byte != 0;
    return true;
  }

  apply_moves(UINT32_MAX);
  moves_.clear();
  next_move_ = 0;
  needs_reset_ = segment->marker == Marker::stripe_end_reset;
  phase_ = Phase::before_stripe;
  const Header& header = entity_->header;
  const bool may_be_cropped = ++stripe_ >= header.stripe_count() && header.has(kVariableLength);
  if (has_surplus_ && !may_be_cropped) {
    STILLCODEC_TRY(entity_->context.warn(malformed(
        entity_->offset, "stripe {} of layer {} is damaged: it has more data than its rows use",
        stripe_ - 1, layer_)));
  }
  return true;
}

}  // namespace stillcodec::jbig
