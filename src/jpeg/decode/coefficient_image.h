// The coefficients of a DCT frame, and the samples that they stand for.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "dsp/idct.h"
#include "jpeg/decode/block_plane.h"
#include "jpeg/decode/render/sample_source.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg {

class CoefficientImage final : public SampleSource {
 public:
  // A region that does not start on an MCU has blocks of its own, in rows below the frame's.
  struct Patch {
    Rect area;  // In the component's samples.
    uint32_t first_row = 0;
  };

  struct Component {
    BlockPlane plane;
    Buffer<Patch> patches;
    dsp::Block steps{};
    // For previews: the lowest known bit of the first AC coefficient, above and from `frontier`,
    // the row that a scan has come to. 0 asks for no smoothing.
    int8_t low_bit_above = 0;
    int8_t low_bit_below = 0;
    uint32_t frontier = 0;
    uint32_t revision = 0;  // Whoever changes the above counts this up.
  };

  CoefficientImage(const FrameHeader& header, Idct idct) : header_(header), idct_(idct) {}

  Status create() { return components_.create(header_.component_count); }
  Component& operator[](size_t component) const { return components_[component]; }

  // Returns whether any block was being smoothed.
  bool stop_smoothing();

  [[nodiscard]] uint32_t unit_size(uint32_t scale_shift) const override { return 8 >> scale_shift; }
  Status fill(const UnitRun& run, uint8_t* out, size_t stride) override;
  [[nodiscard]] std::optional<uint32_t> revision(uint32_t component) const override {
    return components_[component].revision;
  }
  // Like fill(), but always 16 bits a sample, and signed for a differential frame.
  void fill_wide(const UnitRun& run, int16_t* out, size_t stride) const;

 private:
  struct Output {
    dsp::IdctShape shape;
    uint8_t* samples;
    size_t stride;
    bool wide;
  };

  void transform(const UnitRun& run, uint8_t* out, size_t stride, bool wide) const;
  void draw_patch(const Patch& patch, const UnitRun& run, uint8_t* out, size_t stride,
                  bool wide) const;
  void transform_with_patches(const UnitRun& run, uint8_t* out, size_t stride, bool wide) const;
  void transform_blocks(std::span<const dsp::Block> blocks, const dsp::Block& steps,
                        Output& output) const;

  const FrameHeader& header_;
  Idct idct_;
  ObjectArray<Component> components_;
};

}  // namespace stillcodec::jpeg
