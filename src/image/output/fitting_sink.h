// A PixelSink that resizes a picture on its way to another.
//
// Rows that come in order pass straight through the filter. Any other picture is held, at the scale
// that the format gives, and flush() filters the part that has changed.
#pragma once

#include "base/decode_context.h"
#include "dsp/resizer.h"
#include "image/memory_sink.h"
#include "image/output/fit_plan.h"

namespace stillcodec {

class FittingSink final : public PixelSink {
 public:
  // Packed bits become 8-bit grey. If `output` is RGBA, grey becomes that in turn.
  FittingSink(DecodeContext& context, const FitPlan& plan, Output output, PixelSink& target)
      : context_(context),
        plan_(plan),
        wants_rgba_(output == Output::rgba),
        target_(target),
        resizer_(context.memory),
        held_(context.memory) {}

  Status configure(const PixelLayout& layout) override;
  void expect_rows_in_order() override { in_order_ = true; }
  Status write(const PixelBand& band) override;
  Status flush();

 private:
  Status prepare();
  Status shorten();
  Status stream(const PixelBand& band);
  Status pad_rows();
  void read_row(const uint8_t* row, const Rect& part);
  Status filter_row();
  Status send_rows();

  DecodeContext& context_;
  FitPlan plan_;
  bool wants_rgba_;
  PixelSink& target_;

  PixelLayout source_;
  PixelLayout result_;
  PixelFormat filtered_;  // Of the pixels in the filter.
  FitAxes axes_;
  dsp::Resizer resizer_;
  bool in_order_ = false;
  bool prepared_ = false;  // The filter and the target know of the latest layout.

  MemorySink held_;
  Rect changed_;  // Of the held picture.

  Buffer<uint8_t> band_bytes_;
  Rect band_;  // The rows of the result that are waiting in `band_bytes_`.
};

}  // namespace stillcodec
