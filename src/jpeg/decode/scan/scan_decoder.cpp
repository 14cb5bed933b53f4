#include "jpeg/decode/scan/scan_decoder.h"

#include <algorithm>

#include "entropy/bit_reader.h"
#include "jpeg/syntax/markers.h"

namespace stillcodec::jpeg {
namespace {

using End = CodedSegment::End;

// Until a segment has ended, decoding keeps this far from its last bit. So whatever is decided
// within that distance of the end, such as whether DNL follows, is decided on full knowledge.
constexpr int32_t kMarginBits = 8 * BitReader::kReadAheadBytes;

// The arithmetic decoder reads ahead, and its encoder drops final zero bytes.
constexpr int32_t kArithmeticOverrunBits = 8 * 10;
constexpr int32_t kArithmeticUnreadBits = 8 * 2;
// More zeros than this after the last MCU may be scans that were wiped.
constexpr uint32_t kArithmeticFinalZeros = 16;

const char* describe(Fault fault) {
  switch (fault) {
    case Fault::long_run:
      return "a run of zeros goes past the end of its block";
    case Fault::bad_magnitude:
      return "a value is out of range";
    case Fault::bad_scale:
      return "a quantizer scale change is invalid or has no DQS";
    default:
      return "a code is invalid";
  }
}

}  // namespace

Result<ScanState> ScanDecoder::run(InputWindow& input) {
  if (phase_ == Phase::setup) {
    const McuDecoder::Traits& traits = mcus_.traits();
    STILLCODEC_TRY(segment_.configure(
        context_.memory,
        traits.arithmetic ? CodedSegment::Order::forward : CodedSegment::Order::reversed,
        traits.max_mcu_bytes + kMarginBits / 8, traits.arithmetic ? 0 : traits.max_mcu_bytes));
    begin_segment(input, Phase::interval_start);
  }
  for (bool going = true; going && phase_ != Phase::over;) {
    STILLCODEC_ASSIGN(going, phase_ == Phase::decoding         ? decode(input)
                             : phase_ == Phase::interval_start ? start_interval(input)
                             : phase_ == Phase::draining       ? drain(input)
                                                               : handle_marker(input));
  }
  return state_;
}

void ScanDecoder::begin_segment(const InputWindow& input, Phase phase) {
  segment_.begin(input);
  phase_ = phase;
}

void ScanDecoder::finish(ScanState state) {
  state_ = state;
  phase_ = Phase::over;
}

Result<bool> ScanDecoder::start_interval(InputWindow& input) {
  segment_.fill(input);
  if (!segment_.ended() && segment_.bits_left() <= kMarginBits) return false;
  if (restarts_ != 0 && segment_.end() == End::marker && segment_.empty() &&
      input.bytes()[1] == kRst0 + (restarts_ - 1) % 8) {
    STILLCODEC_TRY(
        context_.warn_harmless(malformed(input.offset(), "a restart marker is repeated")));
    input.consume(2);
    begin_segment(input, Phase::interval_start);
    return true;
  }
  mcus_.restart();
  left_in_interval_ = restart_interval_ != 0 ? restart_interval_ : UINT32_MAX;
  skipping_ = false;
  unread_zeros_ = 0;
  loss_reported_ = false;
  bits_for_retry_ = 0;
  phase_ = Phase::decoding;
  return true;
}

// The last position at which an MCU may start, and for an ended segment also end.
int32_t ScanDecoder::limit() const {
  const McuDecoder::Traits& traits = mcus_.traits();
  const auto end = static_cast<int32_t>(segment_.size() * 8);
  if (!segment_.ended()) {
    return end - static_cast<int32_t>(traits.max_mcu_bytes * 8) - kMarginBits - 1;
  }
  if (!traits.arithmetic) return end;
  return segment_.end() == End::marker ? INT32_MAX : end + kArithmeticOverrunBits;
}

Result<bool> ScanDecoder::decode(InputWindow& input) {
  if (segment_.position() > limit()) segment_.fill(input);
  if (!row_open_ && segment_.bits_left() <= kMarginBits) {
    if (!segment_.ended()) return false;
    STILLCODEC_ASSIGN(const bool known, apply_line_count(input));
    if (!known) return false;
  }
  if (mcus_left() == 0 && extent_.may_rise) return look_for_more_rows(input);
  if (left_in_interval_ == 0 || mcus_left() == 0) {
    phase_ = Phase::draining;
    if (!mcus_.has_open_run()) return true;
    STILLCODEC_TRY(report_loss(malformed(
        segment_.stream_offset(), "the scan is damaged: a run of empty blocks is too long")));
    return true;
  }
  if (segment_.position() > limit()) return try_ahead();
  STILLCODEC_TRY(decode_up_to(limit()));
  return true;
}

// All the rows of the frame header have come. Whether any data after them is more rows, or stray,
// shows only at the end of the scan (T.81 B.2.5).
Result<bool> ScanDecoder::look_for_more_rows(const InputWindow& input) {
  const std::optional<uint32_t> lines = line_count_.find(input);
  if (!lines) return false;
  extent_.may_rise = false;
  STILLCODEC_ASSIGN(const bool has_risen, listener_.raise_height(*lines));
  if (has_risen) extent_.mcus.height = listener_.rows_for(*lines);
  return true;
}

Status ScanDecoder::decode_up_to(int32_t limit) {
  STILLCODEC_TRY(open_row());
  const uint32_t count = std::min(extent_.mcus.width - column_, left_in_interval_);
  const bool has_data = segment_.bits_left() >= 8;
  const auto [end, fault] = mcus_.decode({column_, column_ + count}, limit);
  // A code that runs into the zeros after the segment is cut, not invalid.
  const bool cut = segment_.ended() && (segment_.position() > limit ||
                                        (fault == Fault::bad_code && segment_.bits_left() < 16));
  const bool lost = cut || (fault != Fault::none && fault != Fault::long_run);
  if (!cut && (lost || (fault == Fault::long_run && !std::exchange(warned_of_runs_, true)))) {
    STILLCODEC_TRY(report_loss(
        malformed(segment_.stream_offset(), "the scan is damaged: {}", describe(fault))));
  }
  if (!lost) return advance(end);
  if (cut) segment_.seek(static_cast<int32_t>(segment_.size() * 8));
  skipping_ = loss_reported_ = !cut;
  cut_in_mcu_ = cut && has_data;
  damaged_ = true;
  phase_ = Phase::draining;
  return advance(end - 1);
}

Result<bool> ScanDecoder::try_ahead() {
  const int32_t available = segment_.bits_left();
  if (!mcus_.traits().can_undo || available <= std::max(kMarginBits, bits_for_retry_)) return false;
  STILLCODEC_TRY(open_row());
  const int32_t start = segment_.position();
  // The MCUs that are likely to fit go in one try, and the others one by one.
  const int32_t limit = start + std::max(available - kMarginBits - likely_mcu_bits_, 0);
  const uint32_t count =
      limit == start ? 1 : std::min(extent_.mcus.width - column_, left_in_interval_);
  mcus_.mark();
  const auto [end, fault] = mcus_.decode({column_, column_ + count}, limit);
  if (fault == Fault::none && segment_.bits_left() > kMarginBits) {
    bits_for_retry_ = 0;
    STILLCODEC_TRY(advance(end));
    return true;
  }
  mcus_.undo();
  mcus_.discard({column_, end});
  segment_.seek(start);
  // So that the wasted tries stay linear.
  if (limit != start) {
    likely_mcu_bits_ += likely_mcu_bits_ / 2;
    return true;
  }
  bits_for_retry_ = available + available / 2;
  return false;
}

Result<bool> ScanDecoder::drain(InputWindow& input) {
  const int32_t tolerated = mcus_.traits().arithmetic ? kArithmeticUnreadBits : 7;
  segment_.fill(input);
  // An arithmetic encoder may keep its final zero bytes (D.1.8).
  while (mcus_.traits().arithmetic && segment_.bits_left() > 0 &&
         segment_.origin()[segment_.position() / 8] == 0) {
    segment_.seek(segment_.position() + 8);
    coding_.passed_over_bytes |= ++unread_zeros_ > kArithmeticFinalZeros;
  }
  if (!skipping_ && segment_.bits_left() > tolerated) STILLCODEC_TRY(report_surplus());
  if (segment_.ended()) {
    phase_ = Phase::at_marker;
    return true;
  }
  if (skipping_) segment_.seek(static_cast<int32_t>(segment_.size() * 8));
  return input.size() >= 2 || input.closed();
}

// Bytes after the last MCU of an interval are stray, or else damage has thrown the decoder out of
// step. Arithmetic data has no padding to tell by, and its last MCUs read what follows it.
Status ScanDecoder::report_surplus() {
  const bool has_unread_extra_bits = mcus_.may_be_cornell() && segment_.bits_left() >= 16;
  const bool stray =
      !mcus_.traits().arithmetic && !has_unread_extra_bits && segment_.is_at_padding();
  segment_.seek(static_cast<int32_t>(round_up(segment_.position(), 8)));
  skipping_ = coding_.passed_over_bytes = true;
  const uint64_t offset = segment_.stream_offset();
  if (stray)
    return context_.warn_harmless(malformed(offset, "stray bytes follow the coded data of a scan"));
  return report_loss(
      malformed(offset, "the scan is damaged: it has more data than its blocks or samples use"));
}

Status ScanDecoder::report_loss(Status fault) {
  loss_reported_ = true;
  if (!mcus_.may_be_cornell()) return context_.warn(std::move(fault));
  const Problem& problem = fault.problem();
  return context_.warn(Status::error(problem.code, problem.offset,
                                     "{} (a file from an old encoder may need quirks: ['cornell'])",
                                     {problem.text.data()}));
}

Result<bool> ScanDecoder::handle_marker(InputWindow& input) {
  STILLCODEC_ASSIGN(const bool known, apply_line_count(input));
  if (!known) return false;
  const uint8_t marker = segment_.end() == End::marker ? input.bytes()[1] : 0;
  if (mcus_left() == 0) {
    // With no marker after it, arithmetic data that lacks its last bytes looks whole.
    if (marker == 0 && mcus_.traits().arithmetic) {
      STILLCODEC_TRY(end_early(input));
    } else {
      finish(ScanState::complete);
    }
    return true;
  }
  if (restart_interval_ != 0 && is_rst(marker)) return handle_restart(input);
  if (restart_interval_ != 0 && is_reserved(marker)) {  // Damage, which the next restart mends.
    input.consume(2);
    begin_segment(input, Phase::draining);
    if (std::exchange(skipping_, true)) return true;
    Status fault =
        malformed(input.offset() - 2, "the scan is damaged: it holds the reserved marker {}",
                  Hex{0xFF00U | marker});
    const bool stray = left_in_interval_ == 0 && !mcus_.traits().arithmetic;
    STILLCODEC_TRY(stray ? context_.warn_harmless(std::move(fault))
                         : report_loss(std::move(fault)));
    return true;
  }
  STILLCODEC_TRY(end_early(input));
  return true;
}

Result<bool> ScanDecoder::handle_restart(InputWindow& input) {
  const uint8_t found = input.bytes()[1];
  const auto expected = static_cast<uint8_t>(kRst0 + restarts_ % 8);
  Resync resync;
  if (found != expected) {
    const std::optional<uint8_t> following = lookahead_.find(input);
    if (!following) return false;
    const uint64_t later = mcus_left() - std::min<uint64_t>(mcus_left(), left_in_interval_);
    resync = resynchronize(expected, found, *following,
                           ceil_div(static_cast<uint32_t>(later), restart_interval_));
    STILLCODEC_TRY(
        context_.warn(malformed(input.offset(), "restart marker {} stands where {} should",
                                marker_name(found), marker_name(expected)),
                      resync.lost_intervals != 0 || left_in_interval_ != 0));
    loss_reported_ |= left_in_interval_ != 0;
  } else if (left_in_interval_ != 0 && !loss_reported_) {
    STILLCODEC_TRY(report_loss(
        malformed(input.offset(), "a restart marker comes {} MCUs too soon", left_in_interval_)));
  }
  input.consume(2);
  if (resync.spurious) {
    skipping_ = true;
    begin_segment(input, Phase::draining);
    return true;
  }
  restarts_ += 1 + resync.lost_intervals;
  begin_segment(input, Phase::interval_start);
  STILLCODEC_TRY(discard(left_in_interval_ + uint64_t{resync.lost_intervals} * restart_interval_));
  return true;
}

// Lets a DNL segment at the front of the input end the scan (B.2.5). The caller reads it later.
Result<bool> ScanDecoder::apply_line_count(const InputWindow& input) {
  const uint8_t marker = segment_.end() == End::marker ? input.bytes()[1] : 0;
  if (is_rst(marker) || is_reserved(marker)) return true;
  if (marker == kDnl && input.size() < 6 && !input.closed()) return false;
  const uint32_t lines =
      marker == kDnl ? ByteReader(input.bytes().subspan(std::min<size_t>(4, input.size()))).u16()
                     : 0;
  if (extent_.open_ended) STILLCODEC_TRY(listener_.foresee_height(lines));
  if (lines == 0) return true;
  const uint32_t begun = row_ + (column_ != 0 ? 1 : 0);
  extent_.mcus.height = std::min(extent_.mcus.height, std::max(listener_.rows_for(lines), begun));
  extent_.open_ended = false;
  return true;
}

Status ScanDecoder::end_early(const InputWindow& input) {
  const bool cut = segment_.end() == End::input;
  ending_.has_rows = row_ != 0;
  ending_.ends_with_row = !cut && row_ != 0 && column_ == 0 && !cut_in_mcu_ && !skipping_;
  if (cut) {
    STILLCODEC_TRY(
        context_.warn(truncated(input.offset() + input.size(), "the file ends inside a scan")));
  } else if (!(extent_.open_ended && ending_.ends_with_row) &&
             (!loss_reported_ || mcus_left() > left_in_interval_)) {
    const char* where = left_in_interval_ == 0 ? ", where a restart marker is due" : "";
    STILLCODEC_TRY(report_loss(
        truncated(input.offset(), "a scan is cut short by the {} marker, after {} lines{}",
                  marker_name(input.bytes()[1]), listener_.lines_in(row_), where)));
  }
  if (extent_.open_ended) extent_.mcus.height = row_ + (column_ != 0 || row_ == 0 ? 1 : 0);
  STILLCODEC_TRY(discard(mcus_left()));
  if (cut || phase_ != Phase::over) finish(cut ? ScanState::cut : ScanState::complete);
  return {};
}

Status ScanDecoder::open_row() {
  if (std::exchange(row_open_, true)) return {};
  STILLCODEC_TRY(listener_.begin_row(row_));
  mcus_.begin_row(row_);
  return {};
}

// Counts the MCUs before `column` as done.
Status ScanDecoder::advance(uint32_t column) {
  left_in_interval_ -= std::min(left_in_interval_, column - column_);
  column_ = column;
  if (column_ < extent_.mcus.width) return {};
  column_ = 0;
  row_open_ = false;
  ++row_;
  if (row_ >= extent_.wanted_rows && row_ < extent_.mcus.height) finish(ScanState::abandoned);
  return listener_.end_row(row_ - 1);
}

Status ScanDecoder::discard(uint64_t count) {
  for (count = std::min(count, mcus_left()); count != 0 && phase_ != Phase::over;) {
    damaged_ = true;
    STILLCODEC_TRY(open_row());
    const auto end = static_cast<uint32_t>(std::min<uint64_t>(column_ + count, extent_.mcus.width));
    mcus_.discard({column_, end});
    count -= end - column_;
    STILLCODEC_TRY(advance(end));
  }
  return {};
}

}  // namespace stillcodec::jpeg
