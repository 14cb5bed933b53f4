// A picture kept as samples: a lossless frame, or the reference components of a hierarchical
// sequence, which frames add to and which may be smaller than the picture (T.81 J.2).
#pragma once

#include <cstdint>
#include <span>

#include "base/memory.h"
#include "dsp/resample.h"
#include "jpeg/decode/render/sample_source.h"
#include "jpeg/decode/row_store.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg {

class SampleImage final : public SampleSource {
 public:
  struct Plane {
    RowStore<uint16_t> rows;
    Size size;
    Size stage;  // The size of a picture whose component has `size`.
    Size shift;  // How often the finished picture is halved to give `stage`.
  };

  // How a frame's values change the samples.
  enum class Merge : uint8_t {
    replace,
    add_wrapping,  // A differential lossless frame.
    add_clamping,  // A differential DCT frame, whose values are signed.
  };

  // `picture` gives the finished components.
  SampleImage(MemoryBudget& memory, const FrameHeader& picture)
      : memory_(memory), picture_(picture) {}

  Status create() { return planes_.create(picture_.component_count); }
  [[nodiscard]] const Plane& operator[](size_t component) const { return planes_[component]; }

  // These take the size of the component, and of the frame that gives it that size.

  // Starts a component anew, all grey.
  Status define(uint32_t component, Size size, Size frame, RowPlan plan);
  // Doubles it as EXP says, and keeps `size` of the result.
  Status expand(uint32_t component, Expansion expansion, Size size, Size frame);
  void crop(uint32_t component, Size size, Size frame);

  // For a DHP that gives no height (B.3.1): that of the tallest stage, were it as wide as DHP says.
  [[nodiscard]] uint32_t implied_height() const;
  // Follows a change of the finished picture's size.
  void measure_stages();

  // Takes part of a row, each value shifted left by `shift`. What lies outside the plane is
  // dropped.
  Status merge(uint32_t component, uint32_t x, uint32_t y, std::span<const uint16_t> values,
               uint32_t shift, Merge how);

  [[nodiscard]] uint32_t unit_size(uint32_t /*scale_shift*/) const override { return 1; }
  Status fill(const UnitRun& run, uint8_t* out, size_t stride) override;

 private:
  void copy_row(const Plane& plane, uint32_t y, uint32_t first, uint32_t count, uint8_t* out) const;
  Status resample(const UnitRun& run, uint8_t* out);

  MemoryBudget& memory_;
  const FrameHeader& picture_;
  ObjectArray<Plane> planes_;
  Buffer<uint16_t> line_;
  Buffer<float> sums_;
  Buffer<dsp::Taps> columns_;
};

// How often `finished` must be halved, rounding up, to fit `length`, which is at least 1.
constexpr uint32_t halvings(uint32_t finished, uint32_t length) {
  uint32_t count = 0;
  for (; finished > length; finished = ceil_div(finished, 2)) ++count;
  return count;
}

}  // namespace stillcodec::jpeg
