// The decoder of raw T.4 and T.6 streams: takes the rows that a RowFinder finds to the canvas, and
// holds a Trial where the stream may have been misread.
#pragma once

#include <array>
#include <cstdint>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "dsp/bilevel/canvas.h"
#include "fax/options.h"
#include "fax/row_finder.h"

namespace stillcodec::fax {

// With a height, it consumes no more than the byte in which the last row ends.
class Decoder final : public FormatDecoder {
 public:
  Decoder(DecodeContext& context, const Options& options)
      : context_(context),
        options_(options),
        canvas_(context),
        finder_(options.scheme, {options.end_of_line, options.byte_aligned}),
        mark_{finder_} {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return canvas_.render(); }
  [[nodiscard]] Stage stage() const override { return {}; }

 private:
  // A trial reads so many bytes, and may start so many bits before the fault that calls for it.
  static constexpr uint32_t kTrialBytes = 4096;
  static constexpr uint32_t kTrialReach = 2048 * 8;
  static constexpr size_t kChunkSize = size_t{2} * kTrialBytes;
  static constexpr size_t kChunkPadding = 16;

  enum class Doubt : uint8_t { none, framing, empty_runs };

  // The place after the last finding, to which a trial goes back.
  struct Mark {
    RowFinder finder;
    uint64_t bit = 0;
    bool is_settled = false;  // Its framing has been tried, or cannot be.
  };

  Status start();
  void load(const InputWindow& input);
  // These two return false if they need input.
  Result<bool> step();
  Result<bool> hold_trial();
  [[nodiscard]] bool casts_doubt(Finding found) const;
  Status report(Finding found);
  Status keep_row();
  Status finish();

  [[nodiscard]] bool has_wanted_rows() const;
  [[nodiscard]] uint64_t bit_offset() const { return chunk_offset_ * 8 + stretch_.bits.position; }
  [[nodiscard]] uint32_t height() const { return canvas_.rows(0, 0).height(); }

  DecodeContext& context_;
  Options options_;
  bilevel::Canvas canvas_;
  RowDecoder rows_;
  RowFinder finder_;
  bool started_ = false;
  bool finished_ = false;

  // The start of the input in the order of BitCursor, followed by zeros.
  std::array<uint8_t, kChunkSize + kChunkPadding> chunk_{};
  uint64_t chunk_offset_ = 0;
  Stretch stretch_;

  Mark mark_;
  Doubt doubt_ = Doubt::none;
  bool skipped_bits_ = false;  // Before the first EOL.
  // A stream that is damaged throughout must not be decoded many times over.
  uint32_t framing_trials_left_ = 4;
  uint32_t empty_run_trials_left_ = 8;
};

}  // namespace stillcodec::fax
