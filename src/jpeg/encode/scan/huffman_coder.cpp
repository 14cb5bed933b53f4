// Sequential, DC and lossless scans. An MCU is at most 20 * 65 codes of 32 bits, which is within
// the room that the bit writer promises.
#include "jpeg/encode/scan/huffman_coder.h"

#include "jpeg/encode/frame/block.h"

namespace stillcodec::jpeg::encode {
namespace {

// T.81 F.1.2.2.
template <typename Sink>
[[gnu::always_inline]] inline void put_ac(Sink& sink, typename Sink::Table& table,
                                          const int16_t* block) {
  uint32_t next = 1;
  for (CoefficientMask left = nonzero_mask(block) & band_mask(1, 63); left != 0;) {
    const auto k = static_cast<uint32_t>(std::countr_zero(left));
    if (k - next >= 16) [[unlikely]] {
      sink.symbol(table, kZeroRunSymbol, 0);
      next += 16;
      continue;
    }
    put_value(sink, table, k - next, block[kCodingOrder[k]]);
    next = k + 1;
    left &= left - 1;
  }
  if (next != 64) sink.symbol(table, 0, 0);
}

// A sequential scan (F.1.2), or the first of the DC coefficients (G.1.2.1).
template <typename Sink>
class BlockCoder final : public HuffmanCoder<Sink> {
 public:
  using HuffmanCoder<Sink>::HuffmanCoder;

  void encode(const McuRow& row, uint32_t first, uint32_t end) override {
    Sink sink = this->sink_;
    const bool codes_ac = this->scan_.codes_ac();
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      for (const McuRow::Unit& unit : row.units()) {
        auto& dc_table = *this->dc_[unit.part];
        if (model_.has_scales() && model_.change_scale(unit.scale(mcu))) [[unlikely]] {
          sink.symbol(dc_table, kScaleChangeSymbol, unit.scale(mcu));
        }
        const int16_t* block = unit.block(mcu);
        put_value(sink, dc_table, 0, model_.difference(unit.part, block));
        if (codes_ac) put_ac(sink, *this->ac_[unit.part], block);
      }
      sink.make_room();
    }
    this->sink_ = sink;
  }

  void end_interval() override {
    HuffmanCoder<Sink>::end_interval();
    model_ = DcModel(this->scan_);
  }

 private:
  DcModel model_{this->scan_};
};

// G.1.2.1.
template <typename Sink>
class DcRefinementCoder final : public HuffmanCoder<Sink> {
 public:
  using HuffmanCoder<Sink>::HuffmanCoder;

  void encode(const McuRow& row, uint32_t first, uint32_t end) override {
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      for (const McuRow::Unit& unit : row.units()) {
        this->sink_.put(*unit.block(mcu) >> this->scan_.header.low_bit & 1, 1);
      }
      this->sink_.make_room();
    }
  }
};

// H.1.2.2.
template <typename Sink>
class DifferenceCoder final : public HuffmanCoder<Sink> {
 public:
  using HuffmanCoder<Sink>::HuffmanCoder;

  void encode(const McuRow& row, uint32_t first, uint32_t end) override {
    Sink sink = this->sink_;
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      for (const McuRow::Unit& unit : row.units()) {
        const int32_t difference = *unit.difference(mcu);
        if (difference == INT16_MIN) [[unlikely]] {
          sink.symbol(*this->dc_[unit.part], 16, 0);
        } else {
          put_value(sink, *this->dc_[unit.part], 0, difference);
        }
      }
      sink.make_room();
    }
    this->sink_ = sink;
  }
};

}  // namespace

template <typename Sink>
Status create_huffman_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                            Sink sink, HuffmanSlots<typename Sink::Table>& tables) {
  if (scan.type.lossless()) return create<DifferenceCoder<Sink>>(coder, scan, sink, tables);
  if (!scan.codes_dc()) return create_huffman_band_coder(coder, scan, sink, tables);
  if (scan.refines()) return create<DcRefinementCoder<Sink>>(coder, scan, sink, tables);
  return create<BlockCoder<Sink>>(coder, scan, sink, tables);
}

template Status create_huffman_coder(std::unique_ptr<ScanCoder>&, const ScanParameters&,
                                     SymbolCounter, HuffmanSlots<SymbolCounts>&);
template Status create_huffman_coder(std::unique_ptr<ScanCoder>&, const ScanParameters&,
                                     SymbolWriter, HuffmanSlots<HuffmanCodes>&);

}  // namespace stillcodec::jpeg::encode
