// What the pictures that are drawn share: the window on the output, and the way to it. By default
// a picture is one frame that is kept whole, and render() draws the parts that have been marked.
#pragma once

#include "jpeg/decode/picture/picture.h"
#include "jpeg/decode/render/repaint.h"

namespace stillcodec::jpeg {

class DrawnPicture : public Picture {
 public:
  Status height_settled() override;
  Result<bool> end_frame(bool /*whole*/) override { return false; }
  Status render() override;
  Status finish(bool whole, uint64_t offset) override;
  Status draw_rest() override { return repaint_.draw_marked(); }
  Result<bool> draw_part() override { return repaint_.draw_top_of_marked(); }

 protected:
  explicit DrawnPicture(const PictureSetup& setup)
      : setup_(setup),
        header_(setup.format.header),
        renderer_(setup.context),
        repaint_(renderer_) {}

  // Starts to draw from `source`.
  Status show(SampleSource& source);
  // Gives the picture another height, and so another window. If the destination refuses that, the
  // picture stays as it was, so that finish() still fills the window that it has.
  Status resize(uint32_t height, bool provisional);
  void mark(const Rect& area) { repaint_.mark(area, margin()); }
  void mark_all() { repaint_.mark(Rect::of(header_.size), {}); }
  // How far from a changed sample the pixels can change, through upsampling and previews.
  [[nodiscard]] Size margin() const;
  // The lines that the window needs, or kProvisionalHeight for all.
  [[nodiscard]] uint32_t wanted_lines() const;

  const PictureSetup setup_;
  FrameHeader header_;  // As drawn: while the height is open, it may have the lines so far.
  FrameDecoder* frame_ = nullptr;
  Renderer renderer_;
  Repaint repaint_;

 private:
  Status configure(const Window& window);

  SampleSource* source_ = nullptr;
};

}  // namespace stillcodec::jpeg
