#include "fax/decoder.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "fax/trial.h"

namespace stillcodec::fax {

using bilevel::Canvas;

Result<Progress> Decoder::advance(InputWindow& input) {
  if (!std::exchange(started_, true)) STILLCODEC_TRY(start());
  if (context_.options.headers_only) return Progress::finished;

  for (bool has_more = true; has_more;) {
    has_more = input.size() > kChunkSize;
    load(input);
    for (bool going = true; going && !finished_;) {
      STILLCODEC_ASSIGN(going, doubt_ == Doubt::none ? step() : hold_trial());
    }
    uint32_t& position = stretch_.bits.position;
    if (finished_) {
      input.consume(ceil_div(std::min(position, stretch_.size), 8));
      STILLCODEC_TRY(finish());
      return Progress::finished;
    }
    // One more byte stays behind, as a RowFinder may back up over the zeros of an EOL.
    mark_.is_settled |= bit_offset() >= mark_.bit + kTrialReach + 8;
    const uint64_t needed = mark_.is_settled ? bit_offset() : std::min(mark_.bit, bit_offset());
    const uint32_t used = std::max(static_cast<uint32_t>(needed / 8 - chunk_offset_), 1U) - 1;
    input.consume(used);
    position -= used * 8;
  }
  return Progress::needs_input;
}

Status Decoder::start() {
  if (options_.width == 0) return bad_argument("fax.width must be at least 1");
  ImageInfo& info = context_.info;
  info.format = Format::fax;
  if (options_.inverted) info.color_space = ColorSpace::bilevel_inverted;
  const bool has_height = options_.height != 0;
  STILLCODEC_TRY(canvas_.start({{options_.width, has_height ? options_.height : UINT32_MAX},
                                has_height ? Canvas::Height::expected : Canvas::Height::bound}));
  return context_.options.headers_only ? Status() : rows_.start(options_.width, context_.memory);
}

void Decoder::load(const InputWindow& input) {
  const size_t size = std::min(input.size(), kChunkSize);
  if (!options_.lsb_first) {
    bilevel::mirror_bytes(input.bytes().data(), size, 0, chunk_.data());
  } else if (size != 0) {
    std::memcpy(chunk_.data(), input.bytes().data(), size);
  }
  std::memset(chunk_.data() + size, 0, kChunkPadding);
  if (stretch_.bits.bytes == nullptr) mark_.bit = input.offset() * 8;
  chunk_offset_ = input.offset();
  stretch_.bits.bytes = chunk_.data();
  stretch_.end_at(static_cast<uint32_t>(size * 8), input.closed() && size == input.size());
}

Result<bool> Decoder::step() {
  const Finding found = finder_.next(stretch_, rows_);
  if (found == Finding::needs_input) return false;
  if (casts_doubt(found)) {
    doubt_ = Doubt::framing;
    finder_ = mark_.finder;
    rows_.abandon_row();
    stretch_.bits.position = static_cast<uint32_t>(mark_.bit - chunk_offset_ * 8);
    return true;
  }
  STILLCODEC_TRY(report(found));
  if (is_row(found)) STILLCODEC_TRY(keep_row());
  finished_ = is_end(found) || has_wanted_rows();
  mark_ = {finder_, bit_offset(), rows_.is_uncompressed()};
  if (is_row(found) && rows_.reference_has_empty_runs() && options_.scheme != Scheme::mh &&
      !rows_.is_uncompressed() && empty_run_trials_left_ != 0) {
    doubt_ = Doubt::empty_runs;
  }
  return true;
}

// T.6 data is left as it is declared: nearly any bits can pass for a few of its rows.
bool Decoder::casts_doubt(Finding found) const {
  return (is_fault(found, options_.height != 0) || is_padding(found)) &&
         options_.scheme != Scheme::mmr && framing_trials_left_ != 0 && !mark_.is_settled &&
         bit_offset() < mark_.bit + kTrialReach;
}

Result<bool> Decoder::hold_trial() {
  // It reads the same bytes however many more have arrived.
  Stretch ahead = stretch_;
  const uint32_t end = (ahead.bits.position / 8 + kTrialBytes) * 8;
  if (ahead.size > end) {
    ahead.end_at(end, false);
  } else if (!ahead.is_last) {
    return false;
  }
  Trial trial(finder_, rows_, ahead, options_.height - std::min(options_.height, height()));
  STILLCODEC_TRY(trial.start(options_.width, context_.memory));
  if (std::exchange(doubt_, Doubt::none) == Doubt::empty_runs) {
    --empty_run_trials_left_;
    trial.settle_empty_runs();
    return true;
  }
  --framing_trials_left_;
  mark_.is_settled = true;
  if (trial.settle_framing()) {
    // They may be a row whose EOL is damaged. With a height, the count of the rows will tell.
    skipped_bits_ = true;
    STILLCODEC_TRY(context_.warn(
        malformed(bit_offset() / 8, "stray bits come before the first EOL of the fax data"),
        options_.height == 0));
  }
  return true;
}

Status Decoder::report(Finding found) {
  if (found == Finding::end_code && skipped_bits_) found = Finding::end_of_data;
  if (!is_fault(found, options_.height != 0)) return {};
  const uint64_t offset = bit_offset() / 8;
  if (found == Finding::cut_row || found == Finding::end_of_data) {
    const uint64_t end = chunk_offset_ + stretch_.size / 8;
    return height() == 0 ? Status()
                         : context_.warn(truncated(end, "the fax data ends in row {}", height()));
  }
  if (found == Finding::invalid_row || found == Finding::dead_end) {
    Status fault = malformed(offset, "row {} of the fax data has an invalid code", height());
    return found == Finding::dead_end && height() == 0 ? std::move(fault)
                                                       : context_.warn(std::move(fault));
  }
  return context_.warn(malformed(offset, "row {} of the fax data is {} than its width of {}",
                                 height() - (found == Finding::surplus ? 1 : 0),
                                 found == Finding::short_row ? "shorter" : "longer",
                                 options_.width));
}

Status Decoder::keep_row() {
  rows_.end_row();
  STILLCODEC_TRY(canvas_.open_row(0, 0));
  rows_.paint(canvas_.rows(0, 0).open_row());
  return canvas_.commit_row(0, 0);
}

bool Decoder::has_wanted_rows() const {
  return options_.height != 0 && height() >= std::min(options_.height, canvas_.rows_wanted());
}

Status Decoder::finish() {
  if (height() == 0) {
    return truncated(chunk_offset_ + stretch_.size / 8, "the fax data has no complete row");
  }
  canvas_.settle(has_wanted_rows() ? options_.height : height());
  return canvas_.finish();
}

}  // namespace stillcodec::fax
