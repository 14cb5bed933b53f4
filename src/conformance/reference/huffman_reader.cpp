// Huffman decoding, a bit at a time (T.81 F.2.2, G.2, H.2).
#include <algorithm>

#include "conformance/reference/unit_reader.h"
#include "jpeg/syntax/extensions.h"

namespace stillcodec::conformance {
namespace {

constexpr uint32_t kZeroRun = 15;  // With a size of 0 it is ZRL, which skips 16.

class HuffmanReader final : public UnitReader {
 public:
  explicit HuffmanReader(const ScanCoding& coding)
      : coding_(coding),
        last_(coding.scan.spectral_end),
        // Tables F.1, F.2, F.6 and F.7. A difference needs one more bit (J.1.4).
        max_ac_size_(coding.frame.precision + (coding.frame.type.differential ? 3 : 2)) {}

  void start(Bytes segment) override {
    segment_ = segment;
    next_ = symbol_start_ = 0;
    bits_left_ = empty_bands_ = 0;
    fault.reset();
  }

  int32_t dc_difference(size_t j) override {
    uint32_t size = dc_symbol(j);
    if (size == jpeg::kScaleChangeSymbol && coding_.scale_table) {
      change_scale(receive(jpeg::kScaleCodeBits));
      size = dc_symbol(j);
    }
    if (size == jpeg::kScaleChangeSymbol && !coding_.scale_table) {
      fail("T.84 C.4", "QS_CHANGE is coded without a DQS segment");
    }
    if (size <= max_ac_size_ + 1) return extend(size);
    fail("T.81 F.1.2.1", "a DC difference has more bits than the precision allows");
    return 0;
  }

  uint32_t dc_refinement() override { return receive(1); }

  void ac_first(size_t j, Block block) override {
    for (uint32_t k = std::max<uint32_t>(coding_.scan.spectral_start, 1);
         empty_bands_ == 0 && k <= last_ && !fault; ++k) {
      const auto [run, size] = ac_symbol(j);
      if (empty_bands_ != 0) break;
      k += run;
      if (k > last_) return run_too_long();
      if (size > max_ac_size_) {
        return fail("T.81 F.1.2.2", "an AC coefficient has more bits than the precision allows");
      }
      if (size != 0) block.set(k, extend(size) * (1 << coding_.scan.low_bit));
    }
    if (empty_bands_ != 0) --empty_bands_;
  }

  void ac_refinement(size_t j, Block block) override {
    uint32_t k = coding_.scan.spectral_start;
    for (; empty_bands_ == 0 && k <= last_ && !fault; ++k) {
      const auto [run, size] = ac_symbol(j);
      if (empty_bands_ != 0) break;
      if (size > 1) return fail("T.81 G.1.2.3", "a refinement scan codes a magnitude above 1");
      const int32_t value = extend(size);
      k = correct(block, k, run);
      if (k > last_) return run_too_long();
      if (size != 0) block.set(k, value * (1 << coding_.scan.low_bit));
    }
    if (empty_bands_ == 0) return;
    if (block.nonzero >> k != 0) correct(block, k, 64);
    --empty_bands_;
  }

  int32_t sample_difference(size_t j, int32_t /*left*/, int32_t /*above*/) override {
    const uint32_t size = dc_symbol(j);
    if (size > 16) fail("T.81 H.1.2.2", "a difference has more than 16 bits");
    return size >= 16 ? 32768 : extend(size);
  }

  void finish() override {
    if (empty_bands_ != 0) fail("T.81 G.1.2.2", "a run of empty bands goes past the last block");
    symbol_start_ = next_;
    const uint32_t padding = (1U << bits_left_) - 1;
    if (next_ != segment_.size()) {
      // Without the padding before it, it is a sign that damage has put the reader out of step.
      fail("T.81 B.2.1", "coded data goes on after the last MCU", (byte_ & padding) == padding);
    }
    symbol_start_ = next_ - 1;
    if ((byte_ & padding) != padding) {
      fail("T.81 F.1.2.3", "the last byte is not padded with 1 bits", (byte_ & padding) == 0);
    }
  }

 private:
  struct RunAndSize {
    uint32_t run;
    uint32_t size;
  };

  [[nodiscard]] size_t position() const override { return symbol_start_; }
  void run_too_long() { fail("T.81 F.1.2.2", "a run of zeros goes past the last coefficient"); }

  uint32_t next_bit() {
    if (bits_left_ == 0) {
      if (next_ >= segment_.size()) {
        symbol_start_ = segment_.size();
        fail("T.81 B.2.1", "coded data ends before its last MCU");
        return 0;
      }
      byte_ = segment_[next_];
      next_ += byte_ == 0xFF ? 2 : 1;
      bits_left_ = 8;
    }
    return byte_ >> --bits_left_ & 1;
  }

  uint32_t receive(uint32_t count) {
    uint32_t bits = 0;
    for (; count != 0; --count) bits = bits << 1 | next_bit();
    return bits;
  }

  int32_t extend(uint32_t size) {
    const auto bits = static_cast<int32_t>(receive(size));
    return size == 0 || bits >> (size - 1) != 0 ? bits : bits + 1 - (1 << size);
  }

  // Codes of one length are consecutive, so `code` counts from the first of the present length.
  uint32_t symbol(const HuffmanSpec& spec) {
    symbol_start_ = bits_left_ == 0 ? next_ : next_ - (byte_ == 0xFF ? 2 : 1);
    uint32_t code = 0;
    uint32_t shorter = 0;
    for (const uint32_t count : spec.counts) {
      code = code << 1 | next_bit();
      if (code < count) return spec.symbols[shorter + code];
      code -= count;
      shorter += count;
    }
    fail("T.81 F.2.2.3", "coded data has a Huffman code that is not in its table");
    return 0;
  }

  uint32_t dc_symbol(size_t j) {
    return symbol(*coding_.tables.dc_huffman[coding_.scan.component[j].dc_table]);
  }

  // An end of band sets `empty_bands_`, which counts the present one.
  RunAndSize ac_symbol(size_t j) {
    const uint32_t both = symbol(*coding_.tables.ac_huffman[coding_.scan.component[j].ac_table]);
    const uint32_t run = both >> 4;
    if ((both & 15) == 0 && run != kZeroRun) {
      if (run != 0 && !coding_.frame.type.progressive()) {
        fail("T.81 F.1.2.2", "a sequential scan codes a run of empty bands");
      }
      empty_bands_ = (1U << run) + receive(run);
    }
    return {run, both & 15};
  }

  // Passes `zeros` zeros from `k` on, with a correction bit for each coefficient among them.
  // Returns the index of the next zero.
  uint32_t correct(Block block, uint32_t k, uint32_t zeros) {
    for (; k <= last_; ++k) {
      if (block.has(k)) {
        if (next_bit() != 0) block.refine(k, 1 << coding_.scan.low_bit);
      } else if (zeros-- == 0) {
        break;
      }
    }
    return k;
  }

  ScanCoding coding_;
  uint32_t last_;  // Se
  uint32_t max_ac_size_;
  Bytes segment_;
  size_t next_ = 0;
  size_t symbol_start_ = 0;
  uint32_t byte_ = 0;
  uint32_t bits_left_ = 0;
  uint32_t empty_bands_ = 0;  // EOBRUN
};

}  // namespace

Status create_huffman_reader(const ScanCoding& coding, std::unique_ptr<UnitReader>& reader) {
  return create<HuffmanReader>(reader, coding);
}

}  // namespace stillcodec::conformance
