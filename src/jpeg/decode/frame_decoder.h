// Decodes the scans of one frame, to coefficients or to lines of samples, and tells a listener of
// each row of MCUs. What becomes of the rows is the listener's concern.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/decode_context.h"
#include "jpeg/decode/coefficient_image.h"
#include "jpeg/decode/frame_height.h"
#include "jpeg/decode/progression.h"
#include "jpeg/decode/scan/lossless_scan.h"
#include "jpeg/decode/scan/scan_decoder.h"

namespace stillcodec::jpeg {

class FrameListener {
 public:
  // These two come for a scan that is skipped as well.
  virtual void scan_begun() {}
  virtual Status scan_ended(ScanState /*state*/) { return {}; }
  // Also for a row whose data is lost.
  virtual Status row_decoded(uint32_t row) = 0;
  // The height has become known, or DNL has changed it.
  virtual Status height_settled() = 0;
  // Whether rows go out while the first scan is decoded, and so before any DNL.
  [[nodiscard]] virtual bool streams_rows() const { return false; }
  // Whether the AC coefficients of a component are wanted.
  [[nodiscard]] virtual bool needs_detail(uint32_t /*component*/) const { return true; }

 protected:
  ~FrameListener() = default;
};

// What a listener needs of a frame.
struct FramePlan {
  // Of the rows of MCUs in a DCT frame. A lossless frame keeps only the current one.
  enum class Kept : uint8_t {
    all,
    last_two,
    current,  // It is stored from column 0, wherever the scan's region starts.
  };

  Kept kept = Kept::all;
  uint32_t wanted_lines = kProvisionalHeight;  // Those below them need not be decoded.
};

struct ScanStart {
  ScanHeader header;
  std::optional<Rect> region;  // SRS
  uint64_t offset = 0;
};

class FrameDecoder final : private ScanListener {
 public:
  FrameDecoder(DecodeContext& context, CodingState& coding, const FrameHeader& header,
               FrameRole role)
      : context_(context),
        coding_(coding),
        header_(header),
        height_(context, header_.size, role),
        coefficients_(header_, context.options.idct) {}

  // Comes before the first scan.
  Status start(FrameListener& listener, const FramePlan& plan);
  // Returns false for a scan that nothing needs, whose data the caller skips.
  Result<bool> begin_scan(const ScanStart& start);
  Result<ScanState> decode_scan(InputWindow& input);
  Status define_lines(uint32_t lines, uint64_t offset);  // DNL
  // Comes once, after a scan. `whole` says that the stream was not cut, so scans that are missing
  // need a warning of their own.
  Status finish(bool whole, uint64_t offset);

  [[nodiscard]] const FrameHeader& header() const { return header_; }
  [[nodiscard]] bool height_is_open() const { return height_.is_open(); }
  [[nodiscard]] uint32_t scans() const { return scans_; }
  // The lines that the furthest scan has come to.
  [[nodiscard]] uint32_t lines_reached() const { return lines_reached_; }
  [[nodiscard]] CoefficientImage& coefficients() { return coefficients_; }
  [[nodiscard]] const Progression& progression(uint32_t component) const {
    return components_[component].progression;
  }
  // Whether every bit of every component has had its scan.
  [[nodiscard]] bool complete() const;

  // Of the current scan.
  [[nodiscard]] const ScanSetup& scan() const { return scan_; }
  [[nodiscard]] const Rect& scan_area() const { return scan_area_; }
  [[nodiscard]] bool scan_is_regional() const { return scan_regional_; }
  [[nodiscard]] bool scan_is_damaged() const { return scan_decoder_ && scan_decoder_->damaged(); }
  [[nodiscard]] const LosslessScan& lossless_scan() const { return *lossless_scan_; }
  [[nodiscard]] uint32_t last_row() const { return last_row_; }
  // The part of the frame that a row of MCUs covers. It may reach into the padding.
  [[nodiscard]] Rect area_of_row(uint32_t row) const;

 private:
  struct ComponentState {
    Progression progression;
    bool scanned = false;
    bool has_regions = false;  // Its progression differs from place to place.
  };

  Status begin_row(uint32_t row) override;
  Status end_row(uint32_t row) override;
  Status foresee_height(uint32_t lines) override;
  Result<bool> raise_height(uint32_t lines) override;
  [[nodiscard]] uint32_t rows_for(uint32_t lines) const override;
  [[nodiscard]] uint32_t lines_in(uint32_t rows) const override;

  Status settle_height(uint64_t offset);
  Status set_up_scan(const ScanStart& start);
  [[nodiscard]] bool takes_patch() const;
  Status place_patches();
  Status check_progression();
  Result<McuDecoder*> create_mcu_decoder();
  Status prepare_plane(uint32_t index);
  Status end_scan(ScanState state);
  // Of a component, in whole MCUs.
  [[nodiscard]] uint32_t block_columns(uint32_t component) const;
  [[nodiscard]] RowPlan block_rows(uint32_t component) const;

  DecodeContext& context_;
  CodingState& coding_;
  FrameListener* listener_ = nullptr;
  FramePlan plan_;
  FrameHeader header_;
  FrameHeight height_;
  CoefficientImage coefficients_;
  ObjectArray<ComponentState> components_;
  uint32_t scans_ = 0;
  uint32_t lines_reached_ = 0;

  ScanSetup scan_;
  Rect scan_area_;
  bool scan_regional_ = false;
  uint32_t last_row_ = 0;
  std::unique_ptr<McuDecoder> block_scan_;
  std::unique_ptr<LosslessScan> lossless_scan_;
  std::optional<ScanDecoder> scan_decoder_;
};

}  // namespace stillcodec::jpeg
