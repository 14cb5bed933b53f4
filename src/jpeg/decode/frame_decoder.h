// Decodes the scans of one frame into its coefficients, or on into a SampleImage.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>

#include "base/decode_context.h"
#include "jpeg/decode/coefficient_image.h"
#include "jpeg/decode/progression.h"
#include "jpeg/decode/sample_image.h"
#include "jpeg/decode/scan/lossless_scan.h"
#include "jpeg/decode/scan/scan_decoder.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::jpeg {

class FrameListener {
 public:
  // Scans have changed this part of the frame. It may reach into the padding.
  virtual Status changed(const Rect& area) = 0;
  // Fails if a frame of provisional height may not have this many lines.
  virtual Status check_height(uint32_t lines) = 0;
  [[nodiscard]] virtual bool needs_detail(uint32_t component) const = 0;

 protected:
  ~FrameListener() = default;
};

// Where a frame's component goes in the SampleImage.
struct ComponentPlace {
  uint8_t plane = 0;
  uint16_t x = 0;
  uint16_t y = 0;
};

struct FramePlan {
  // Null if the coefficients are the picture.
  SampleImage* samples = nullptr;
  SampleImage::Merge merge = SampleImage::Merge::replace;
  std::array<ComponentPlace, kMaxComponents> places{};
  // Rows are drawn as they are decoded, so only the latest are kept.
  bool streamed = false;
  // The lines below these are not needed.
  uint32_t wanted_lines = kProvisionalHeight;
};

struct ScanStart {
  ScanHeader header;
  std::optional<Rect> region;  // SRS
  uint64_t offset = 0;
};

class FrameDecoder final : private ScanListener {
 public:
  FrameDecoder(DecodeContext& context, CodingState& coding, FrameListener& listener,
               const FrameHeader& header, bool doubts_height);

  // Fill this in before the first scan.
  FramePlan& plan() { return plan_; }

  // Returns false for a scan that nothing needs, whose data the caller skips.
  Result<bool> begin_scan(const ScanStart& start);
  Result<ScanState> decode_scan(InputWindow& input);
  void set_height(uint32_t lines);
  // Comes once, after a scan. Completes the SampleImage. With `whole`, the stream has no more for
  // this frame, and its coefficients are final. Otherwise the stream was cut, and the frame stays a
  // preview.
  Status finish(bool whole, uint64_t offset);

  [[nodiscard]] const FrameHeader& header() const { return header_; }
  [[nodiscard]] CoefficientImage& coefficients() { return coefficients_; }
  [[nodiscard]] bool provisional() const { return provisional_; }
  // As the header gives it.
  [[nodiscard]] uint32_t claimed_height() const { return claimed_height_; }
  // The last scan that was not skipped.
  [[nodiscard]] const std::optional<ScanDecoder>& last_scan() const { return scan_decoder_; }
  [[nodiscard]] uint32_t scans() const { return scans_; }
  // The lines that the furthest scan has come to.
  [[nodiscard]] uint32_t lines_reached() const { return lines_reached_; }
  // Whether every bit of every component has had its scan.
  [[nodiscard]] bool complete() const;

 private:
  struct ComponentState {
    Progression progression;
    bool scanned = false;
    bool has_regions = false;  // Its progression differs from place to place.
  };

  Status begin_row(uint32_t row) override;
  Status end_row(uint32_t row) override;
  Status foresee_height(uint32_t lines) override;
  [[nodiscard]] uint32_t rows_for(uint32_t lines) const override;
  [[nodiscard]] uint32_t lines_in(uint32_t rows) const override;

  Status check_progression();
  Status check_memory() const;
  Status create_block_scan();
  Status prepare_plane(uint32_t j);
  Status merge_row(uint32_t j, uint32_t row);
  Status merge_blocks(uint32_t component, uint32_t block_row, const Rect& area);
  Status merge_line(uint32_t component, const Rect& area, uint32_t line, const uint16_t* values);
  void end_scan(bool cut);

  // Sequential blocks that go on into samples are kept for one row, from column 0.
  [[nodiscard]] bool passes_blocks_on() const {
    return plan_.samples != nullptr && !header_.type.progressive();
  }
  // Of a component, in whole MCUs.
  [[nodiscard]] uint32_t block_columns(uint32_t component) const;
  [[nodiscard]] RowPlan block_rows(uint32_t component) const;

  DecodeContext& context_;
  CodingState& coding_;
  FrameListener& listener_;
  FrameHeader header_;
  bool provisional_;
  uint32_t claimed_height_;
  FramePlan plan_;
  CoefficientImage coefficients_;
  ObjectArray<ComponentState> components_;
  Buffer<int16_t> block_samples_;
  uint32_t scans_ = 0;
  uint32_t lines_reached_ = 0;

  ScanSetup scan_;
  Rect scan_area_;
  bool scan_regional_ = false;
  std::unique_ptr<McuDecoder> block_scan_;
  std::unique_ptr<LosslessScan> lossless_scan_;
  std::optional<ScanDecoder> scan_decoder_;
};

}  // namespace stillcodec::jpeg
