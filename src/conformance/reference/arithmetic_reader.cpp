// Arithmetic decoding (T.81 F.2.4, G.2, H.2).
#include <algorithm>
#include <array>

#include "conformance/reference/unit_reader.h"
#include "entropy/qm_decoder.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/statistics.h"

namespace stillcodec::conformance {
namespace {

class ArithmeticReader final : public UnitReader {
 public:
  explicit ArithmeticReader(const ScanCoding& coding)
      : coding_(coding), last_(coding.scan.spectral_end) {}

  void start(Bytes segment) override {
    segment_ = segment;
    decoder_ = QmDecoder(QmSource(segment));
    dc_bins_ = {};
    ac_bins_ = {};
    last_difference_ = {};
    fault.reset();
  }

  int32_t dc_difference(size_t j) override {
    const uint8_t slot = coding_.scan.component[j].dc_table;
    QmContext* bins = dc_bins_[slot].data();
    if (coding_.scale_table && decide(bins[jpeg::kDcScaleChange])) {
      uint32_t code = 0;
      for (uint32_t i = 0; i < jpeg::kScaleCodeBits; ++i) code = code << 1 | decoder_.decode_even();
      change_scale(code);
    }
    const uint32_t left = difference_class(last_difference_[j], coding_.tables.conditioning[slot]);
    return last_difference_[j] = difference(bins + 4 * left, bins + jpeg::kDcX1);
  }

  uint32_t dc_refinement() override { return decoder_.decode_even(); }

  void ac_first(size_t j, Block block) override {
    const uint8_t slot = coding_.scan.component[j].ac_table;
    QmContext* bins = ac_bins_[slot].data();
    for (uint32_t k = std::max<uint32_t>(coding_.scan.spectral_start, 1); k <= last_; ++k) {
      if (decide(bins[3 * (k - 1)])) return;
      while (!decide(bins[3 * (k - 1) + 1])) {
        if (++k > last_) return run_too_long();
      }
      const int32_t unit = signed_unit();
      const bool low = k <= coding_.tables.conditioning[slot].ac_split;
      QmContext& first = bins[3 * (k - 1) + 2];
      block.set(k, unit * magnitude(first, first, bins + (low ? jpeg::kAcLowX2 : jpeg::kAcHighX2)));
    }
  }

  void ac_refinement(size_t j, Block block) override {
    QmContext* bins = ac_bins_[coding_.scan.component[j].ac_table].data();
    const uint64_t earlier = block.nonzero << (63 - last_) >> (63 - last_);
    for (uint32_t k = coding_.scan.spectral_start; k <= last_; ++k) {
      // The band cannot end before the last coefficient of the earlier scans.
      if (earlier >> k == 0 && decide(bins[3 * (k - 1)])) return;
      while (!block.has(k) && !decide(bins[3 * (k - 1) + 1])) {
        if (++k > last_) return run_too_long();
      }
      if (!block.has(k)) {
        block.set(k, signed_unit());
      } else if (decide(bins[3 * (k - 1) + 2])) {
        block.refine(k, 1 << coding_.scan.low_bit);
      }
    }
  }

  int32_t sample_difference(size_t j, int32_t left, int32_t above) override {
    const uint8_t slot = coding_.scan.component[j].dc_table;
    const jpeg::Conditioning& bounds = coding_.tables.conditioning[slot];
    const uint32_t above_class = difference_class(above, bounds);
    const bool large = above_class >= jpeg::kFirstLargeClass;
    QmContext* bins = dc_bins_[slot].data();
    return difference(bins + 20 * difference_class(left, bounds) + 4 * above_class,
                      bins + (large ? jpeg::kLosslessLargeX1 : jpeg::kLosslessSmallX1));
  }

  // The decoder reads further ahead than an encoder flushes, so it has met every byte that counts.
  void finish() override {
    const Bytes rest = decoder_.rest();
    if (std::any_of(rest.begin(), rest.end(), [](uint8_t byte) { return byte != 0; })) {
      fail("T.81 B.2.1", "coded data goes on after the last MCU");
    }
  }

 private:
  [[nodiscard]] size_t position() const override {
    return segment_.size() - decoder_.rest().size();
  }
  void run_too_long() { fail("T.81 F.2.4.2", "a run of zeros goes past the last coefficient"); }

  [[gnu::noinline]] bool decide(QmContext& bin) { return decoder_.decode(bin) != 0; }
  int32_t signed_unit() {
    return (decoder_.decode_even() != 0 ? -1 : 1) * (1 << coding_.scan.low_bit);
  }

  // Figures F.23 and F.24. X3 to X15 follow X2.
  int32_t magnitude(QmContext& first, QmContext& x1, QmContext* x2) {
    if (!decide(first)) return 1;
    if (!decide(x1)) return 2;
    int32_t top = 2;
    for (; decide(*x2); ++x2) {
      top <<= 1;
      if (top == 0x8000) {
        fail("T.81 F.2.4.3", "a magnitude has more than 15 bits");
        return 0;
      }
    }
    int32_t value = top;
    while ((top >>= 1) != 0) value |= decide(x2[jpeg::kMagnitudeBitsOffset]) ? top : 0;
    return value + 1;
  }

  // Figure F.19. SS, SP and SN follow S0.
  int32_t difference(QmContext* s0, QmContext* x1) {
    if (!decide(s0[0])) return 0;
    return decide(s0[1]) ? -magnitude(s0[3], *x1, x1 + 1) : magnitude(s0[2], *x1, x1 + 1);
  }

  ScanCoding coding_;
  uint32_t last_;  // Se
  Bytes segment_;
  QmDecoder decoder_;
  std::array<std::array<QmContext, jpeg::kLosslessBins>, jpeg::kTableSlots> dc_bins_{};
  std::array<std::array<QmContext, jpeg::kAcBins>, jpeg::kTableSlots> ac_bins_{};
  std::array<int32_t, jpeg::kMaxScanComponents> last_difference_{};  // Da
};

}  // namespace

Status create_arithmetic_reader(const ScanCoding& coding, std::unique_ptr<UnitReader>& reader) {
  return create<ArithmeticReader>(reader, coding);
}

}  // namespace stillcodec::conformance
