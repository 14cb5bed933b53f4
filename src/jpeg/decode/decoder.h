// The push decoder for every JPEG process and extension. It reads the segments of a stream, keeps
// what they put in force, and hands frames and scans to a PictureDecoder.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "jpeg/decode/application_segments.h"
#include "jpeg/decode/description.h"
#include "jpeg/decode/picture/picture_decoder.h"
#include "jpeg/decode/tiles/tile_canvas.h"
#include "jpeg/syntax/forecast.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

class Decoder final : public FormatDecoder {
 public:
  explicit Decoder(DecodeContext& context)
      : context_(context),
        forecast_(context.options.limits.max_pixels),
        applications_(context),
        description_(context.info),
        whole_image_(context) {}

  // Makes one whose input starts after SOI.
  static Status create_after_soi(DecodeContext& context, std::unique_ptr<FormatDecoder>& decoder);

  // Before any input: a stream of tables for an abbreviated image (T.81 B.5).
  Status read_tables(Bytes stream);
  // Before any input: `lookups` outlive it, and spare the next decoder their building.
  void share_lookups(Lookups& lookups) { coding_.share_lookups(lookups); }
  // Before any input: gives each frame to `observer`, and no pixels to the sink.
  void observe_frames(FrameObserver& observer) { observer_ = &observer; }

  Result<Progress> advance(InputWindow& input) override;
  Status render() override;
  Result<bool> render_part() override;
  [[nodiscard]] Stage stage() const override;

 private:
  // Each of these sets `progress_` when advance() should return.
  Status step(InputWindow& input);
  Status decode_scan(InputWindow& input);
  Status handle(const Segment& segment);
  Status end_input(const InputWindow& input);
  Status finish(bool whole, uint64_t offset);

  Status check_framing(const Segment& segment);
  Status check_forecast(const Segment& segment, Bytes ahead);
  Status begin_frame(const Segment& segment);
  Status begin_scan(const Segment& segment);
  Status define_lines(const Segment& segment);
  Status end_image(const Segment& segment);
  Status ensure_picture(uint64_t offset);
  Status describe_format();

  // In decoder_extensions.cpp.
  Status handle_extension(const Segment& segment);
  Status define_tiling(const Segment& segment);
  Status begin_tile(const Segment& segment);
  Status end_tile(bool whole, uint64_t offset);

  DecodeContext& context_;
  SegmentScanner scanner_;
  Forecast forecast_;
  CodingState coding_;
  ApplicationSegments applications_;
  Description description_;
  WholeImage whole_image_;
  std::unique_ptr<TileCanvas> canvas_;
  std::unique_ptr<PictureDecoder> picture_;
  FrameObserver* observer_ = nullptr;

  FramePrefix frame_prefix_;
  std::optional<Rect> scan_region_;
  uint8_t extensions_ = 0;  // CAP1 of the last VER.
  uint32_t tiles_ = 0;
  uint32_t tile_shown_ = 0;

  bool in_image_ = false;  // After SOI.
  bool has_scan_ = false;  // From here on there are pixels to show.
  bool in_scan_ = false;
  bool skipping_ = false;  // Coded data that is not wanted lies ahead.
  bool in_later_version_ = false;
  bool finished_ = false;
  std::optional<Progress> progress_;
};

}  // namespace stillcodec::jpeg
