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
  return queue_.append(entity_->context.memory, bytes);
}

void LayerDecoder::rewind() {
  read_ = 0;
  stripe_ = 0;
  phase_ = Phase::before_stripe;
  needs_reset_ = true;
}

Status LayerDecoder::decode(uint32_t stripe_limit, uint32_t row_limit) {
  const Header& header = entity_->header;
  for (bool progress = true; progress && stripe_ < stripe_limit;) {
    const uint32_t y = rows().height();
    if (phase_ != Phase::before_stripe && y >= header.stripe_top(stripe_ + 1, layer_)) {
      phase_ = Phase::after_rows;
    } else if (y >= row_limit) {
      break;
    }
    STILLCODEC_ASSIGN(progress, phase_ == Phase::before_stripe ? begin_stripe()
                                : phase_ == Phase::before_row  ? begin_row()
                                : phase_ == Phase::in_row      ? decode_row()
                                                               : end_stripe());
  }
  return {};
}

// How many pixels can be decoded with no risk of running out of bytes that are yet to come.
// Until the height of the stripe is settled, the zeros after its end would give phantom rows.
uint32_t LayerDecoder::decodable_pixels() const {
  constexpr size_t kBytesPerWord = 128;  // 32 decisions of 15 bits, all stuffed, take 120.
  constexpr size_t kReadAhead = 16;
  const bool is_whole = stripe_ < stripes_received_ && stripe_ < entity_->settled_stripes;
  if (is_whole || entity_->input_ended) return bilevel::kMaxWidth;
  const size_t spare = std::max(unread().size(), kReadAhead) - kReadAhead;
  return static_cast<uint32_t>(spare / kBytesPerWord * 32);
}

Result<bool> LayerDecoder::begin_stripe() {
  MemoryBudget& memory = entity_->context.memory;
  std::optional<Segment> segment;
  while ((segment = read_segment(unread())) && segment->marker == Marker::move) {
    STILLCODEC_TRY(moves_.push_back(memory, {segment->number, segment->offset}));
    read_ += segment->size;
  }
  if (!segment || decodable_pixels() == 0) return false;

  if (needs_reset_) STILLCODEC_TRY(state_.reset(memory, layer_, rows().height()));
  coder_ = QmDecoder(QmSource(unread()));
  note_reading();
  has_surplus_ = false;
  phase_ = Phase::before_row;
  return true;
}

void LayerDecoder::apply_moves(uint32_t line) {
  for (; next_move_ < moves_.size() && moves_[next_move_].line <= line; ++next_move_) {
    state_.adaptive = moves_[next_move_].offset;
  }
}

Result<bool> LayerDecoder::begin_row() {
  if (decodable_pixels() == 0 || coder_.overran()) return false;
  const Header& header = entity_->header;
  const uint32_t y = rows().height();
  STILLCODEC_TRY(entity_->canvas.open_row(plane_, layer_));
  apply_moves(y - header.stripe_top(stripe_, layer_));
  x_ = 0;
  phase_ = Phase::in_row;

  const bool is_lowest = layer_ == 0;
  if (is_lowest ? !header.has(kTypicalLowest) : !header.has(kTypicalDifferential) || y % 2 != 0) {
    return true;
  }
  const uint32_t context = is_lowest ? lowest_typical_context(header.has(kTwoLineTemplate))
                                     : kDifferentialTypicalContext;
  if (!coder_.starved()) coder_.resume(QmSource(unread()));
  const bool flag = coder_.decode(state_.contexts[context]) != 0;  // SLNTP or LNTP
  note_reading();
  state_.typical = is_lowest ? state_.typical == flag : !flag;
  if (is_lowest && state_.typical) {
    x_ = rows().width();
    std::memcpy(rows().open_row(), rows().above(y, 1, state_.top), bilevel::padded_bytes(x_));
  }
  return true;
}

Result<bool> LayerDecoder::decode_row() {
  bilevel::BitRows& target = rows();
  if (x_ < target.width()) {
    const uint32_t end = x_ + std::min(target.width() - x_, decodable_pixels());
    if (end == x_) return false;
    const Header& header = entity_->header;
    const uint32_t y = target.height();
    if (!coder_.starved()) coder_.resume(QmSource(unread()));
    if (layer_ == 0) {
      decode_lowest_row(state_.neighbors(header, target, y, nullptr, 0), x_, end, coder_,
                        target.open_row());
    } else {
      Neighbors neighbors =
          state_.neighbors(header, target, y, &entity_->canvas.rows(plane_, layer_ - 1),
                           header.stripe_top(stripe_ + 1, layer_ - 1));
      neighbors.predictions = entity_->predictions.for_row(y);
      neighbors.typical = state_.typical;
      decode_differential_row(neighbors, x_, end, coder_, target.open_row());
    }
    note_reading();
    x_ = end;
    if (x_ < target.width()) return true;
  }
  if (coder_.overran()) return false;
  phase_ = Phase::before_row;
  entity_->last_changed_layer = layer_;
  STILLCODEC_TRY(entity_->canvas.commit_row(plane_, layer_));
  return true;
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
