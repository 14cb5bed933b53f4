// Progressive scans of AC coefficients (T.81 G.1.2.2, G.1.2.3). They have one component.
#include <cstdlib>

#include "jpeg/encode/frame/block.h"
#include "jpeg/encode/scan/huffman_coder.h"

namespace stillcodec::jpeg::encode {
namespace {

// Up to 63 correction bits, of one block.
struct Corrections {
  uint64_t bits = 0;
  uint32_t count = 0;

  void add(uint32_t bit) {
    bits = bits << 1 | bit;
    ++count;
  }

  template <typename Sink>
  [[gnu::always_inline]] void flush(Sink& sink) {
    if (count > 32) [[unlikely]] {
      sink.put(static_cast<uint32_t>(bits >> 32), count - 32);
      count = 32;
    }
    sink.put(static_cast<uint32_t>(bits), count);
    *this = {};
  }
};

template <typename Sink>
class BandCoder final : public HuffmanCoder<Sink> {
 public:
  using HuffmanCoder<Sink>::HuffmanCoder;

  void encode(const McuRow& row, uint32_t first, uint32_t end) override {
    if (this->scan_.refines()) {
      encode_blocks<&BandCoder::refine>(row.unit[0], first, end);
    } else {
      encode_blocks<&BandCoder::start>(row.unit[0], first, end);
    }
  }

  void end_interval() override {
    end_run(this->sink_);
    HuffmanCoder<Sink>::end_interval();
  }

 private:
  static constexpr uint32_t kMaxRun = 0x7FFF;

  template <auto kEncodeBlock>
  [[gnu::noinline]] void encode_blocks(const McuRow::Unit& unit, uint32_t first, uint32_t end) {
    Sink sink = this->sink_;
    for (uint32_t mcu = first; mcu < end; ++mcu) {
      (this->*kEncodeBlock)(sink, unit.block(mcu));
      if (run_ == kMaxRun || waiting_count_ == waiting_.size()) end_run(sink);
      sink.make_room();
    }
    this->sink_ = sink;
  }

  // Figure G.3.
  [[gnu::always_inline]] void start(Sink& sink, const int16_t* block) {
    const ScanHeader& scan = this->scan_.header;
    const uint32_t low_bit = scan.low_bit;
    auto& table = *this->ac_[0];
    uint32_t next = scan.spectral_start;
    CoefficientMask left = nonzero_mask(block, low_bit) & band_;
    if (left != 0) end_run(sink);
    for (; left != 0; left &= left - 1) {
      const auto k = static_cast<uint32_t>(std::countr_zero(left));
      uint32_t zeros = k - std::exchange(next, k + 1);
      for (; zeros >= 16; zeros -= 16) sink.symbol(table, kZeroRunSymbol, 0);
      const int32_t value = block[kCodingOrder[k]];
      const int32_t toward_zero = (value >> 31) & ((1 << low_bit) - 1);
      put_value(sink, table, zeros, (value + toward_zero) >> low_bit);
    }
    if (next <= scan.spectral_end) ++run_;
  }

  // Figure G.7.
  [[gnu::always_inline]] void refine(Sink& sink, const int16_t* block) {
    const ScanHeader& scan = this->scan_.header;
    const uint32_t low_bit = scan.low_bit;
    auto& table = *this->ac_[0];
    const auto bit_at = [=](int k) { return std::abs(block[kCodingOrder[k]]) >> low_bit & 1; };
    CoefficientMask left = nonzero_mask(block, low_bit) & band_;
    const CoefficientMask fresh = left & ~nonzero_mask(block, low_bit + 1);
    if (fresh != 0) end_run(sink);

    Corrections corrections;
    int next = scan.spectral_start;
    for (uint32_t zeros = 0; (left & fresh) != 0; left &= left - 1) {
      const int k = std::countr_zero(left);
      for (zeros += k - std::exchange(next, k + 1); zeros >= 16; zeros -= 16) {
        sink.symbol(table, kZeroRunSymbol, 0);
        corrections.flush(sink);
      }
      if ((fresh >> k & 1) == 0) {
        corrections.add(bit_at(k));
        continue;
      }
      sink.symbol(table, std::exchange(zeros, 0) << 4 | 1, block[kCodingOrder[k]] > 0 ? 1 : 0);
      corrections.flush(sink);
    }
    if (next > scan.spectral_end) return;
    ++run_;
    for (; left != 0; left &= left - 1) corrections.add(bit_at(std::countr_zero(left)));
    waiting_[waiting_count_] = corrections;
    waiting_count_ += corrections.count != 0 ? 1 : 0;
  }

  // Figures G.4 and G.8.
  [[gnu::always_inline]] void end_run(Sink& sink) {
    if (run_ == 0) return;
    const auto extra = static_cast<uint32_t>(31 - std::countl_zero(run_));
    sink.symbol(*this->ac_[0], extra << 4, 0);
    sink.put(run_ ^ 1U << extra, extra);
    for (size_t i = 0; i < waiting_count_; ++i) waiting_[i].flush(sink);
    run_ = 0;
    waiting_count_ = 0;
  }

  CoefficientMask band_ =
      band_mask(this->scan_.header.spectral_start, this->scan_.header.spectral_end);
  uint32_t run_ = 0;  // EOBRUN
  // The corrections of the blocks in the run. With one more block, they fit the bit writer's room.
  std::array<Corrections, 512> waiting_;
  size_t waiting_count_ = 0;
};

}  // namespace

template <typename Sink>
Status create_huffman_band_coder(std::unique_ptr<ScanCoder>& coder, const ScanParameters& scan,
                                 Sink sink, HuffmanSlots<typename Sink::Table>& tables) {
  return create<BandCoder<Sink>>(coder, scan, sink, tables);
}

template Status create_huffman_band_coder(std::unique_ptr<ScanCoder>&, const ScanParameters&,
                                          SymbolCounter, HuffmanSlots<SymbolCounts>&);
template Status create_huffman_band_coder(std::unique_ptr<ScanCoder>&, const ScanParameters&,
                                          SymbolWriter, HuffmanSlots<HuffmanCodes>&);

}  // namespace stillcodec::jpeg::encode
