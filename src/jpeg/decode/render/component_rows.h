// Gives the rows of one component, as coded or upsampled to the picture's resolution. It pulls
// them from a SampleSource a row of units at a time, and keeps the latest two or all of them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "base/memory.h"
#include "jpeg/decode/render/destination.h"
#include "jpeg/decode/render/sample_source.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {

class ComponentRows {
 public:
  struct Setup {
    const PictureFormat& picture;
    SampleSource& source;
    uint32_t component;
    uint32_t scale_shift;
    bool upsampled;
    bool filtered;  // Ratios of 2 may use the triangle filter.
    Registration registration;
    Size magnification;
  };

  Status configure(MemoryBudget& memory, const Setup& setup);

  // From now on keeps enough for `height` rows of the picture, if there is memory to spare.
  void keep(MemoryBudget& memory, uint32_t height);

  // Chooses the columns that row() gives. It forgets the rows it has if they may have changed,
  // which they have not if `follows` is set.
  void select(uint32_t left, uint32_t right, bool follows);
  // In the picture's coordinates if upsampled, else in the component's.
  Result<const uint8_t*> row(uint32_t y);
  // A row as coded, from under the first column, where both axes are halved.
  Result<const uint8_t*> halved_row(uint32_t y);
  // The coded row that the filter blends into the upper or the lower half of row `near`.
  [[nodiscard]] uint32_t far_row(uint32_t near, bool lower) const {
    return lower ? std::min(near + 1, vertical_.size - 1) : std::max(near, 1U) - 1;
  }

  [[nodiscard]] bool filters_both_axes() const {
    return horizontal_.filtered && vertical_.filtered;
  }
  // The side of a unit in samples. Rows within one unit are stride() bytes apart, as coded.
  [[nodiscard]] uint32_t unit_size() const { return unit_; }
  [[nodiscard]] uint32_t component() const { return run_.component; }
  [[nodiscard]] size_t stride() const { return stride_; }
  [[nodiscard]] bool reads_next_row() const { return vertical_.filtered; }

 private:
  // One axis of the picture against that of the component.
  struct Axis {
    uint32_t factor = 1;  // Samples of the component for `max` of the picture.
    uint32_t max = 1;
    uint32_t offset = 0;  // DCR, in half pixels.
    uint32_t size = 0;    // Of the component.
    bool filtered = false;

    void magnify(uint32_t times) {
      max *= times;
      offset *= times;
    }
    [[nodiscard]] bool plain() const { return factor == max && offset == 0; }
    [[nodiscard]] bool halved() const { return 2 * factor == max && offset == 0; }
    // The sample under the middle of a pixel.
    [[nodiscard]] uint32_t sample_at(uint32_t pixel) const {
      const uint32_t middle = 2 * pixel + 1 - std::min(offset, 2 * pixel + 1);
      return std::min(middle * factor / (2 * max), size - 1);
    }
  };

  Status make_strips(MemoryBudget& memory, uint32_t count);
  Status find_strip(uint32_t unit_row);
  Result<const uint8_t*> coded_row(uint32_t y);
  template <typename Sample>
  const uint8_t* upsample(const uint8_t* near_row, const uint8_t* far_row, bool lower);

  SampleSource* source_ = nullptr;
  UnitRun run_;
  uint32_t unit_ = 1;
  uint32_t sample_bytes_ = 1;
  Axis horizontal_;
  Axis vertical_;
  uint32_t left_ = 0;
  uint32_t right_ = 0;

  Buffer<uint8_t> strips_;
  size_t stride_ = 0;
  Buffer<uint32_t> held_;             // The unit row in each strip.
  uint8_t* strip_ = nullptr;          // That of `run_`, or null if it has to be looked up.
  std::optional<uint32_t> revision_;  // Of the source, when the strips were filled.
  Buffer<uint16_t> columns_;          // Without a filter, the sample that each pixel repeats.
  Buffer<uint8_t> upsampled_;
};

}  // namespace stillcodec::jpeg
