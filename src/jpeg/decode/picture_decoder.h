// Decodes one picture, which is a frame or a hierarchical sequence, and draws it. An image is one
// picture, or one for each tile.
//
// The first scan settles how the picture is kept:
//   - One sequential scan is streamed: rows are drawn as they are decoded, and not kept.
//   - Other DCT frames are kept as coefficients, and transformed when they are drawn.
//   - The rest is kept as samples, as are frames whose regions need not lie on their blocks.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/decode_context.h"
#include "base/format_decoder.h"
#include "jpeg/decode/frame_decoder.h"
#include "jpeg/decode/frame_observer.h"
#include "jpeg/decode/hierarchy.h"
#include "jpeg/decode/render/repaint.h"

namespace stillcodec::jpeg {

class PictureDecoder final : private FrameListener {
 public:
  PictureDecoder(DecodeContext& context, CodingState& coding, Destination& destination,
                 FrameObserver* observer)
      : context_(context),
        coding_(coding),
        destination_(destination),
        observer_(observer),
        renderer_(context),
        repaint_(renderer_) {}

  Status define_hierarchy(const FrameHeader& header, uint64_t offset);
  Status add_registration(const Registration& registration);
  // Returns whether ending the frame before it has changed the picture.
  Result<bool> begin_frame(const FrameHeader& header, const FramePrefix& prefix);

  // Comes before the first scan. `free_regions` says that SRS may place samples anywhere.
  void set_format(const dsp::SampleFormat& format, bool free_regions);
  // Returns false for a scan whose data the caller should skip.
  Result<bool> begin_scan(const ScanStart& scan);
  Result<ScanState> decode_scan(InputWindow& input);
  Status define_lines(uint32_t lines, uint64_t offset);  // DNL

  Status render();
  // Draws the finished picture. `whole` is as in FrameDecoder::finish().
  Status finish(bool whole, uint64_t offset);

  [[nodiscard]] const FrameHeader& header() const { return header_; }
  [[nodiscard]] bool described() const { return header_.component_count != 0; }
  [[nodiscard]] bool hierarchical() const { return hierarchical_; }
  [[nodiscard]] bool has_frame() const { return frame_ != nullptr; }
  [[nodiscard]] bool started() const { return started_; }
  // The height, or 0 while DNL has yet to give it.
  [[nodiscard]] uint32_t known_height() const { return provisional_ ? 0 : header_.size.height; }
  // Whether all that the picture can have has come.
  [[nodiscard]] bool complete() const { return !hierarchical_ && frame_ && frame_->complete(); }
  // Whether the options ask for nothing that is still to come.
  [[nodiscard]] bool satisfied() const { return satisfied_; }
  [[nodiscard]] Stage stage() const { return stage_; }

 private:
  Status changed(const Rect& area) override;
  Status check_height(uint32_t lines) override;
  [[nodiscard]] bool needs_detail(uint32_t component) const override;

  Status start(const ScanStart& first_scan);
  Result<bool> end_frame(bool whole, uint64_t offset);
  Status keep_as_samples(const FrameHeader& header);
  Status open_window();
  Status check_size(Size size) const;
  Status settle_height(uint64_t offset);
  Status set_height(uint32_t lines);
  [[nodiscard]] uint32_t wanted_lines() const;
  [[nodiscard]] Size margin() const;
  [[nodiscard]] bool streamed() const { return frame_->plan().streamed; }

  DecodeContext& context_;
  CodingState& coding_;
  Destination& destination_;
  FrameObserver* observer_;

  FrameHeader header_;  // From DHP, or from the only frame. Its type is that of the first frame.
  bool hierarchical_ = false;
  bool provisional_ = false;
  dsp::SampleFormat format_;
  bool free_regions_ = false;
  Buffer<Registration> registrations_;

  std::unique_ptr<SampleImage> samples_;
  std::unique_ptr<FrameDecoder> frame_;
  FramePrefix prefix_;
  bool frame_open_ = false;
  uint32_t frames_ = 0;

  Renderer renderer_;
  Repaint repaint_;
  bool started_ = false;
  bool satisfied_ = false;
  Stage stage_;
};

}  // namespace stillcodec::jpeg
