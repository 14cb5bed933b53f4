// The decoder of raw T.4 and T.6 streams: finds the rows among EOLs, fill bits and damage.
#pragma once

#include <array>
#include <cstdint>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "dsp/bilevel/canvas.h"
#include "fax/options.h"
#include "fax/row_decoder.h"

namespace stillcodec::fax {

// With a height, it reads no further than the byte in which the last row ends.
class Decoder final : public FormatDecoder {
 public:
  Decoder(DecodeContext& context, const Options& options)
      : context_(context), options_(options), canvas_(context) {}

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return canvas_.render(); }
  [[nodiscard]] Stage stage() const override { return {}; }

 private:
  enum class State : uint8_t {
    unstarted,
    before_padding,
    before_row,  // Where EOLs may be.
    in_fill,     // At 11 zeros or more, up to the 1 that ends an EOL.
    in_row,
    lost,  // Looking for an EOL.
    finished,
  };

  Status start();
  void load(const InputWindow& input);
  Status step();
  void skip_padding();
  Status look_before_row();
  void skip_fill();
  void read_tag();
  void begin_row();
  Status decode_row();
  Status keep_row();
  void lose_track();
  Status warn_of_row(uint32_t row, const char* comparison);
  [[nodiscard]] bool has_wanted_rows() const;
  Status finish();

  [[nodiscard]] uint64_t bit_offset() const { return chunk_offset_ * 8 + bits_.position; }
  // More than BitCursor::kLookAhead, unless the input ends sooner.
  [[nodiscard]] uint32_t bits_left() const { return chunk_bits_ - bits_.position; }
  [[nodiscard]] uint32_t height() const { return canvas_.rows(0, 0).height(); }

  DecodeContext& context_;
  Options options_;
  bilevel::Canvas canvas_;
  RowDecoder rows_;
  State state_ = State::unstarted;

  // The start of the input in the order of BitCursor, followed by zeros.
  static constexpr size_t kChunkSize = 2048;
  static constexpr size_t kChunkPadding = 16;
  std::array<uint8_t, kChunkSize + kChunkPadding> chunk_{};
  uint64_t chunk_offset_ = 0;
  uint32_t chunk_bits_ = 0;
  BitCursor bits_;

  bool expects_end_of_line_ = false;
  uint32_t lines_ended_ = 0;  // EOLs since the last row.
  bool two_dimensional_ = false;
  uint64_t row_start_ = 0;  // In bits.
};

}  // namespace stillcodec::fax
