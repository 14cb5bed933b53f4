// Turns a row of a chunk's samples into the pixels that the caller asked for.
#pragma once

#include <array>

#include "tiff/decode/chunk_decoder.h"

namespace stillcodec::tiff {

class RowConverter {
 public:
  // It may write this many bytes past a row.
  static constexpr size_t kOverrun = 64;

  RowConverter(const Layout& layout, const RowFormat& format) : layout_(layout), from_(format) {}

  // For `width` pixels from column `left` on. If `wants_gray`, bi-level pixels do not stay bits.
  Status configure(MemoryBudget& memory, Output output, bool wants_gray, uint32_t left,
                   uint32_t width);

  // A depth of 1 means packed bits, with 1 for black.
  [[nodiscard]] PixelFormat result() const { return to_; }
  // Whether the row has the wanted pixels already, from byte `first_byte()` on.
  [[nodiscard]] bool is_needless() const;
  [[nodiscard]] size_t first_byte() const { return static_cast<size_t>(from_.bytes_in(left_)); }

  void convert(const uint8_t* row, uint8_t* out);

 private:
  void convert_bits(const uint8_t* row, uint8_t* out);
  template <typename Sample>
  void convert_samples(const Sample* in, uint8_t* out);
  template <typename Sample>
  void to_native(const Sample* in, Sample* out) const;
  template <typename Sample>
  void look_up(const Sample* in, uint8_t* out) const;
  template <typename Sample>
  void ycbcr_to_rgb(Sample* pixel) const;
  template <typename Sample>
  void to_rgba(const Sample* in, uint8_t* out) const;

  const Layout& layout_;
  RowFormat from_;
  PixelFormat native_;
  PixelFormat to_;
  bool wants_rgba_ = false;
  bool converts_ycbcr_ = false;
  bool is_native_ = false;  // The samples are those of native output as they come.
  uint32_t left_ = 0;
  uint32_t width_ = 0;
  Buffer<uint8_t> scratch_;
  // Y, Cb and Cr are each `gain * (sample - zero)`, and go into R, G and B by these weights.
  std::array<float, 3> zero_{};
  std::array<std::array<float, 3>, 3> weights_{};
};

}  // namespace stillcodec::tiff
