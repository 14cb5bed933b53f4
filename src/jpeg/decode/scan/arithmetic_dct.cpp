// Arithmetic DCT scans, sequential (T.81 F.2.4) and progressive (G.1.3, G.2). A sequential scan
// is a first pass over DC and AC at once.
#include <algorithm>

#include "jpeg/decode/scan/arithmetic.h"
#include "jpeg/decode/scan/block_scan.h"
#include "jpeg/syntax/band_mask.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/statistics.h"

namespace stillcodec::jpeg {
namespace {

// A scale change counts as one more value.
uint32_t max_block_bytes(const ScanHeader& header) {
  return (header.spectral_end - header.spectral_start + 2) * kMaxArithmeticValueBytes;
}

class ArithmeticDct final : public BlockScan {
 public:
  explicit ArithmeticDct(const BlockScanSetup& setup)
      : BlockScan(setup, max_block_bytes(setup.scan.header)),
        conditioning_(setup.coding.tables.conditioning),
        input_(segment_),
        marked_{{}, {}, input_} {}

  void restart() override {
    dc_ = {};
    model_ = {};
    input_.restart();
  }
  void mark() override { marked_ = {dc_, model_, input_}; }
  void undo() override {
    dc_ = marked_.dc;
    model_ = marked_.model;
    input_ = marked_.input;
  }

  McuProgress decode(McuRun run, int32_t limit) override {
    input_.enter();
    Fault fault = Fault::none;
    uint32_t mcu = run.first;
    for (; mcu < run.end && fault == Fault::none && input_.position() <= limit; ++mcu) {
      for (const Slot& slot : slots()) {
        fault = decode_block(slot, mcu);
        if (fault != Fault::none) break;
      }
    }
    input_.leave();
    return {mcu, fault};
  }

 private:
  struct Model {
    std::array<std::array<QmContext, kDcBins>, kTableSlots> dc{};
    std::array<std::array<QmContext, kAcBins>, kTableSlots> ac{};
    std::array<uint8_t, kMaxScanComponents> previous_class{};  // Of Da.
  };

  Fault decode_block(const Slot& slot, uint32_t mcu) {
    dsp::Block& block = slot.block[size_t{slot.stride} * mcu];
    if (scan_.codes_dc()) {
      if (const Fault fault = decode_dc(slot, mcu); fault != Fault::none) return fault;
    } else if (!scan_.codes_ac()) {
      block.at[0] =
          static_cast<int16_t>(block.at[0] | input_.decode_even() << scan_.header.low_bit);
    }
    if (!scan_.codes_ac()) return Fault::none;

    const uint32_t table = scan_.header.component[slot.component].ac_table;
    uint64_t unused = 0;
    uint64_t& nonzero = nonzero_ != nullptr ? nonzero_[mcu] : unused;
    QmDecoder coder = input_.coder;
    const Fault fault = scan_.header.high_bit == 0 ? decode_ac(coder, table, block, nonzero)
                                                   : refine_ac(coder, table, block, nonzero);
    input_.coder = coder;
    return fault;
  }

  Fault decode_dc(const Slot& slot, uint32_t mcu) {
    const uint32_t table = scan_.header.component[slot.component].dc_table;
    auto& bins = model_.dc[table];
    if (slot.scale != nullptr && input_.decode(bins[kDcScaleChange]) != 0) {  // T.84 C.6
      uint32_t code = 0;
      for (uint32_t bit = 0; bit < kScaleCodeBits; ++bit) code = code << 1 | input_.decode_even();
      if (code == 0) return Fault::bad_scale;
      dc_.scale_code = static_cast<uint8_t>(code);
    }
    uint8_t& previous_class = model_.previous_class[slot.component];
    const auto difference =
        input_.decode_difference(&bins[size_t{4} * previous_class], &bins[kDcX1]);
    if (!difference) return Fault::bad_magnitude;
    previous_class = static_cast<uint8_t>(difference_class(*difference, conditioning_[table]));
    set_dc(slot, mcu, *difference);
    return Fault::none;
  }

  // Figure F.20. Each k has three bins: SE, S0, and one for the first two magnitude decisions.
  [[gnu::always_inline]] Fault decode_ac(QmDecoder& coder, uint32_t table, dsp::Block& block,
                                         uint64_t& nonzero) {
    QmContext* const bins = model_.ac[table].data();
    const uint32_t last = scan_.header.spectral_end;
    for (uint32_t k = std::max<uint32_t>(scan_.header.spectral_start, 1); k <= last; ++k) {
      QmContext* at = bins + size_t{3} * (k - 1);
      if (coder.decode(at[0]) != 0) break;
      for (; coder.decode(at[1]) == 0; at += 3) {
        if (++k > last) return Fault::bad_code;
      }
      const auto sign = -static_cast<int32_t>(coder.decode_even());
      uint32_t magnitude = 0;
      while (magnitude < 2 && coder.decode(at[2]) != 0) ++magnitude;
      if (magnitude == 2) {
        const uint32_t x2 = k <= conditioning_[table].ac_split ? kAcLowX2 : kAcHighX2;
        magnitude = decode_magnitude(coder, bins + x2, 2);
        if (magnitude == 0) return Fault::bad_magnitude;
      }
      const auto value = static_cast<int32_t>((magnitude + 1) << scan_.header.low_bit);
      block.at[kCoefficientIndex[k]] = static_cast<int16_t>((value ^ sign) - sign);
      nonzero |= uint64_t{1} << k;
    }
    return Fault::none;
  }

  // Figures G.10 and G.11.
  [[gnu::always_inline]] Fault refine_ac(QmDecoder& coder, uint32_t table, dsp::Block& block,
                                         uint64_t& nonzero) {
    const uint32_t first = scan_.header.spectral_start;
    const uint32_t last = scan_.header.spectral_end;
    const int32_t unit = 1 << scan_.header.low_bit;
    const uint64_t known = nonzero & band_mask(first, last);
    bool may_end = true;
    for (uint32_t k = first; k <= last; ++k) {
      QmContext* at = &model_.ac[table][size_t{3} * (k - 1)];
      if (may_end && known >> k == 0 && coder.decode(at[0]) != 0) return Fault::none;
      int16_t& coefficient = block.at[kCoefficientIndex[k]];
      const auto is_known = static_cast<uint32_t>(known >> k & 1);
      const uint32_t decision = coder.decode(at[1 + is_known]);
      may_end = (is_known | decision) != 0;
      if (is_known != 0) {
        refine_magnitude(coefficient, decision != 0 ? unit : 0);
      } else if (decision != 0) {
        coefficient = static_cast<int16_t>(coder.decode_even() != 0 ? -unit : unit);
        nonzero |= uint64_t{1} << k;
      }
    }
    return may_end ? Fault::none : Fault::bad_code;
  }

  std::array<Conditioning, kTableSlots> conditioning_;
  Model model_;
  ArithmeticInput input_;
  struct {
    DcState dc;
    Model model;
    ArithmeticInput input;
  } marked_;
};

}  // namespace

Status create_arithmetic_dct(const BlockScanSetup& setup, std::unique_ptr<McuDecoder>& decoder) {
  return create<ArithmeticDct>(decoder, setup);
}

}  // namespace stillcodec::jpeg
