// Takes one picture through its frames and scans. A picture is a frame or a hierarchical sequence,
// and an image is one picture, or one for each tile. The first scan chooses how it is kept.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/format_decoder.h"
#include "jpeg/decode/picture/picture.h"

namespace stillcodec::jpeg {

class PictureDecoder {
 public:
  // With an `observer`, nothing goes to the destination.
  PictureDecoder(DecodeContext& context, CodingState& coding, Destination& destination,
                 FrameObserver* observer)
      : context_(context), coding_(coding), destination_(destination), observer_(observer) {}

  Status define_hierarchy(const FrameHeader& header, uint64_t offset);  // DHP
  Status add_registration(const Registration& registration);            // DCR
  // Returns whether ending the frame before it has changed the picture.
  Result<bool> begin_frame(const FrameHeader& header, const FramePrefix& prefix);
  // Comes before the first scan. `free_regions` says that SRS may place samples anywhere.
  void set_format(const dsp::SampleFormat& format, bool free_regions);
  // Returns false for a scan whose data the caller should skip.
  Result<bool> begin_scan(const ScanStart& scan);
  Result<ScanState> decode_scan(InputWindow& input) { return frame_->decode_scan(input); }
  Status define_lines(uint32_t lines, uint64_t offset);  // DNL

  Status render() { return started_ && picture_ ? picture_->render() : Status(); }
  // After finish(): see Picture.
  Status draw_rest() { return started_ && picture_ ? picture_->draw_rest() : Status(); }
  Result<bool> draw_part() { return started_ && picture_ ? picture_->draw_part() : false; }
  // Draws the finished picture. `whole` is false if the stream was cut.
  Status finish(bool whole, uint64_t offset);

  // From DHP, with the type of the first frame, or else from the only frame.
  [[nodiscard]] const FrameHeader& header() const {
    return hierarchy_ ? *hierarchy_ : frame_->header();
  }
  [[nodiscard]] bool hierarchical() const { return hierarchy_.has_value(); }
  [[nodiscard]] bool has_frame() const { return frame_ != nullptr; }
  [[nodiscard]] bool started() const { return started_; }
  // The height, or 0 while it is open.
  [[nodiscard]] uint32_t known_height() const;
  // Whether all that the picture can have has come.
  [[nodiscard]] bool complete() const { return !hierarchy_ && frame_ && frame_->complete(); }
  // Whether the options ask for nothing that is still to come.
  [[nodiscard]] bool satisfied() const {
    return wants_no_more_ || (picture_ && picture_->is_satisfied());
  }
  [[nodiscard]] Stage stage() const;

 private:
  Status choose_picture(const ScanStart& first_scan);
  Result<bool> end_frame(bool whole, uint64_t offset);

  DecodeContext& context_;
  CodingState& coding_;
  Destination& destination_;
  FrameObserver* observer_;

  std::optional<FrameHeader> hierarchy_;
  dsp::SampleFormat format_;
  bool free_regions_ = false;
  Buffer<Registration> registrations_;

  std::unique_ptr<FrameDecoder> frame_;
  FramePrefix prefix_;
  bool frame_is_open_ = false;  // It has had a scan, and has not been ended.
  uint32_t frames_ = 0;
  PictureOwner picture_;  // Null before the first scan, and if none of the picture is in view.

  bool started_ = false;
  bool wants_no_more_ = false;
  Stage stage_;
};

}  // namespace stillcodec::jpeg
