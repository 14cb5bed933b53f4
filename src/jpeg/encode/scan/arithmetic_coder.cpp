#include "jpeg/encode/scan/arithmetic_coder.h"

#include <bit>
#include <cstdlib>

#include "entropy/qm_encoder.h"
#include "jpeg/encode/frame/block.h"
#include "jpeg/syntax/statistics.h"

namespace stillcodec::jpeg::encode {
namespace {

// Figures F.8 and F.9. `first` decides whether Sz is 0, and x1 and x2 are the bins X1 and X2.
[[gnu::always_inline]] inline void put_magnitude(QmEncoder& coder, int32_t value, QmContext& first,
                                                 QmContext& x1, QmContext* x2) {
  const auto size = static_cast<uint32_t>(std::abs(value) - 1);
  coder.encode(first, size >= 1 ? 1 : 0);
  if (size < 1) return;
  coder.encode(x1, size >= 2 ? 1 : 0);
  if (size < 2) return;
  const int low_bits = 31 - std::countl_zero(size);
  for (int i = 1; i <= low_bits; ++i) coder.encode(x2[i - 1], i < low_bits ? 1 : 0);
  QmContext& bits = x2[low_bits - 1 + kMagnitudeBitsOffset];
  for (int i = low_bits - 1; i >= 0; --i) coder.encode(bits, size >> i & 1);
}

// Figures F.4 and F.7.
[[gnu::always_inline]] inline void put_difference(QmEncoder& coder, int32_t difference,
                                                  QmContext* s0, QmContext* x1) {
  coder.encode(s0[0], difference != 0 ? 1 : 0);
  if (difference == 0) return;
  const uint32_t negative = difference < 0 ? 1 : 0;
  coder.encode(s0[1], negative);
  put_magnitude(coder, difference, s0[2 + negative], x1[0], x1 + 1);
}

class ArithmeticCoder final : public ScanCoder {
 public:
  ArithmeticCoder(const ScanParameters& scan, Conditioning conditioning, ByteWriter& out)
      : scan_(scan), conditioning_(conditioning), output_(out) {}

  void encode(const McuRow& row, uint32_t first, uint32_t end) override {
    if (scan_.type.lossless()) return encode_differences(row, first, end);
    QmEncoder coder = coder_;
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      for (const McuRow::Unit& unit : row.units()) {
        if (scan_.codes_dc()) put_dc(coder, unit, mcu);
        if (scan_.codes_ac()) put_ac(coder, unit.part, unit.block(mcu));
      }
    }
    coder_ = coder;
  }

  void end_interval() override {
    coder_.flush();
    model_ = DcModel(scan_);
    dc_class_ = {};
    dc_bins_ = {};
    ac_bins_ = {};
  }

 private:
  void encode_differences(const McuRow& row, uint32_t first, uint32_t end) {
    QmEncoder coder = coder_;
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      for (const McuRow::Unit& unit : row.units()) {
        const int16_t* difference = unit.difference(mcu);
        const uint32_t left = difference_class(difference[-1], conditioning_);
        const uint32_t above = difference_class(difference[-row.stride], conditioning_);
        QmContext* bins = dc_bins_[scan_.header.component[unit.part].dc_table].data();
        put_difference(coder, *difference, &bins[20 * left + 4 * above],
                       &bins[above >= kFirstLargeClass ? kLosslessLargeX1 : kLosslessSmallX1]);
      }
    }
    coder_ = coder;
  }

  [[gnu::always_inline]] void put_dc(QmEncoder& coder, const McuRow::Unit& unit, uint32_t mcu) {
    const int16_t* block = unit.block(mcu);
    if (scan_.refines()) return coder.encode_even(block[0] >> scan_.header.low_bit & 1);
    QmContext* bins = dc_bins_[scan_.header.component[unit.part].dc_table].data();
    if (model_.has_scales()) {  // T.84 C.6
      const bool changes = model_.change_scale(unit.scale(mcu));
      coder.encode(bins[kDcScaleChange], changes ? 1 : 0);
      for (uint32_t i = changes ? kScaleCodeBits : 0; i-- > 0;) {
        coder.encode_even(unit.scale(mcu) >> i & 1);
      }
    }
    const int32_t difference = model_.difference(unit.part, block);
    put_difference(coder, difference, &bins[4 * dc_class_[unit.part]], &bins[kDcX1]);
    dc_class_[unit.part] = difference_class(difference, conditioning_);
  }

  // Figures F.5 and G.10, which differ only where a coefficient is already known not to be zero.
  [[gnu::always_inline]] void put_ac(QmEncoder& coder, uint32_t part, const int16_t* block) {
    const ScanHeader& scan = scan_.header;
    QmContext* const bins = ac_bins_[scan.component[part].ac_table].data();
    uint32_t next = std::max<uint32_t>(scan.spectral_start, 1);
    const CoefficientMask band = band_mask(next, scan.spectral_end);
    const CoefficientMask known = scan_.refines() ? nonzero_mask(block, scan.high_bit) & band : 0;

    for (auto left = nonzero_mask(block, scan.low_bit) & band; left != 0; left &= left - 1) {
      const auto k = static_cast<uint32_t>(std::countr_zero(left));
      QmContext* se = &bins[3 * (next - 1)];
      if ((left & known) == 0) coder.encode(se[0], 0);
      for (; next != k; ++next, se += 3) coder.encode(se[1], 0);
      ++next;

      const int32_t value = block[kCodingOrder[k]];
      const int32_t magnitude = std::abs(value) >> scan.low_bit;
      if ((known >> k & 1) != 0) {
        coder.encode(se[2], magnitude & 1);
        continue;
      }
      coder.encode(se[1], 1);
      coder.encode_even(value < 0 ? 1 : 0);
      if (scan_.refines()) continue;
      put_magnitude(coder, magnitude, se[2], se[2],
                    &bins[k <= conditioning_.ac_split ? kAcLowX2 : kAcHighX2]);
    }
    if (next <= scan.spectral_end) coder.encode(bins[3 * (next - 1)], 1);
  }

  ScanParameters scan_;
  Conditioning conditioning_;
  QmOutput output_;
  QmEncoder coder_{output_};
  DcModel model_{scan_};
  std::array<uint32_t, kMaxScanComponents> dc_class_{};
  std::array<std::array<QmContext, kLosslessBins>, kTableSlots> dc_bins_{};
  std::array<std::array<QmContext, kAcBins>, kTableSlots> ac_bins_{};
};

}  // namespace

Status create_arithmetic_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                               Conditioning conditioning, ByteWriter& out) {
  return create<ArithmeticCoder>(coder, scan, conditioning, out);
}

}  // namespace stillcodec::jpeg::encode
