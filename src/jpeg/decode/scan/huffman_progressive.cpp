// Progressive Huffman scans (T.81 G.1.2, G.2).
#include <algorithm>
#include <bit>
#include <cstring>

#include "jpeg/decode/scan/huffman_block.h"
#include "jpeg/syntax/band_mask.h"

namespace stillcodec::jpeg {
namespace {

class DcFirstScan final : public BlockScan {
 public:
  explicit DcFirstScan(const BlockScanSetup& setup) : BlockScan(setup, kMaxHuffmanDcBytes) {}

  void restart() override { dc_ = {}; }

  McuProgress decode(McuRun run, int32_t limit) override {
    BitReader reader(segment_);
    Fault fault = Fault::none;
    uint32_t mcu = run.first;
    for (; mcu < run.end && fault == Fault::none && reader.position() <= limit; ++mcu) {
      for (const Slot& slot : slots()) {
        int16_t difference = 0;
        uint8_t* scale_code = slot.scale != nullptr ? &dc_.scale_code : nullptr;
        fault = decode_dc(reader, *slot.tables->dc, scale_code, difference);
        if (fault != Fault::none) break;
        set_dc(slot, mcu, difference);
      }
    }
    segment_.seek(reader.position());
    return {mcu, fault};
  }
};

// Each block has one bit, whose place is known beforehand. The time goes into cache misses, and
// the shorter the loop, the more of them overlap.
class DcRefinementScan final : public BlockScan {
 public:
  explicit DcRefinementScan(const BlockScanSetup& setup) : BlockScan(setup, kMaxHuffmanDcBytes) {}

  void restart() override {}

  McuProgress decode(McuRun run, int32_t limit) override {
    if (segment_.position() > limit) return {run.first};
    const auto start = static_cast<uint32_t>(segment_.position());
    const auto units = static_cast<uint32_t>(slots().size());
    const uint32_t count = std::min(run.end - run.first, (limit - start) / units + 1);
    const uint32_t end = start + count * units;
    const uint8_t* const first_byte = segment_.origin() - 1;
    const uint32_t low_bit = scan_.header.low_bit;
    for (uint32_t i = 0; i < units; ++i) {
      const size_t stride = slots()[i].stride;
      dsp::Block* block = slots()[i].block + stride * run.first;
      for (uint32_t bit = start + i; bit < end; bit += units, block += stride) {
        const uint32_t value = *(first_byte - bit / 8) >> (~bit % 8) & 1;
        block->at[0] = static_cast<int16_t>(block->at[0] | value << low_bit);
      }
    }
    segment_.seek(static_cast<int32_t>(end));
    return {run.first + count};
  }
};

// Decodes coefficients `first` to `last`. Each goes to `add(k, value)`, which may also be given a
// zero for any of them.
[[gnu::always_inline]] inline BandEnd decode_band(BitReader& reader, const HuffmanLookup& table,
                                                  const PairLookup& pairs, uint32_t first,
                                                  uint32_t last, auto add) {
  uint32_t k = first - 1;
  const CodePair* pair = nullptr;
  const auto take_pair = [&]() __attribute__((always_inline)) {
    pair = &pairs[reader.peek(PairLookup::kBits)];
    const uint32_t reach = k + pair->step;
    if (pair->ends_band || reach > last) return false;
    const int16_t second = pair->second_value(reader.peek(pair->length));
    reader.skip(pair->length);
    add(k + pair->first_step, pair->first_value);
    add(reach, second);
    k = reach;
    return true;
  };
  for (;;) {
    reader.refill();
    static_assert(3 * CodePair::kMaxLength + PairLookup::kBits <= BitReader::kRefillBits);
    // NOLINTNEXTLINE(misc-redundant-expression): each takes another pair.
    if (take_pair() && take_pair() && take_pair()) continue;
    if (k + pair->step <= last) [[likely]] {
      reader.skip(pair->length);
      add(k + pair->first_step, pair->first_value);
      return {1, Fault::none};
    }

    // Near the end of the band, or for an unusual code: one at a time.
    if (k == last) return {1, Fault::none};
    const HuffmanLookup::Entry& entry = table.next(reader);
    const int16_t value = entry.read(reader);
    k += entry.step;
    if (k > last) return end_of_band(entry, value);
    add(k, value);
  }
}

// An AC scan has one component, so an MCU is a block.
class AcFirstScan final : public BlockScan {
 public:
  explicit AcFirstScan(const BlockScanSetup& setup) : BlockScan(setup, kMaxHuffmanAcBytes) {}

  void restart() override { empty_bands_ = 0; }
  [[nodiscard]] bool has_open_run() const override { return empty_bands_ != 0; }

  McuProgress decode(McuRun run, int32_t limit) override {
    BitReader reader(segment_);
    const HuffmanLookup& table = *slots()[0].tables->ac;
    const PairLookup& pairs = *slots()[0].tables->ac_pairs;
    const ScanHeader header = scan_.header;
    const int32_t unit = 1 << header.low_bit;
    dsp::Block* const blocks = slots()[0].block;
    Fault fault = Fault::none;
    uint32_t mcu = run.first;
    while (mcu < run.end && fault == Fault::none && reader.position() <= limit) {
      if (empty_bands_ != 0) {
        const uint32_t skipped = std::min(empty_bands_, run.end - mcu);
        empty_bands_ -= skipped;
        mcu += skipped;
        continue;
      }
      dsp::Block& block = blocks[mcu];
      uint64_t nonzero = 0;
      const auto add = [&](uint32_t k, int16_t value) {
        block.at[kCoefficientIndex[k]] += static_cast<int16_t>(value * unit);
        nonzero |= uint64_t{value != 0} << k;
      };
      const BandEnd end =
          decode_band(reader, table, pairs, header.spectral_start, header.spectral_end, add);
      nonzero_[mcu++] |= nonzero;
      empty_bands_ = end.ended_bands - 1;
      fault = end.fault;
    }
    segment_.seek(reader.position());
    return {mcu, fault};
  }

 private:
  uint32_t empty_bands_ = 0;  // EOBRUN
};

// For each byte, the places of its set bits, one to a byte.
constexpr std::array<uint64_t, 256> kSetBitPlaces = [] {
  std::array<uint64_t, 256> places{};
  for (uint32_t byte = 0; byte < 256; ++byte) {
    for (uint32_t bit = 8; bit-- > 0;) {
      if ((byte >> bit & 1) != 0) places[byte] = places[byte] << 8 | bit;
    }
  }
  return places;
}();

// A refinement scan counts its runs in coefficients that are still zero, and follows each code
// with a correction bit for every other coefficient that the run passes. Listing the zeros first
// makes a run one lookup. The correction bits are gathered, and applied once for the block.
class AcRefinementScan final : public BlockScan {
 public:
  explicit AcRefinementScan(const BlockScanSetup& setup)
      : BlockScan(setup, kMaxHuffmanAcBytes),
        band_(band_mask(scan_.header.spectral_start, scan_.header.spectral_end)),
        unit_(1 << scan_.header.low_bit) {}

  void restart() override { ended_bands_ = 0; }
  [[nodiscard]] bool has_open_run() const override { return ended_bands_ != 0; }

  McuProgress decode(McuRun run, int32_t limit) override {
    BitReader reader(segment_);
    dsp::Block* const blocks = slots()[0].block;
    Fault fault = Fault::none;
    uint32_t mcu = run.first;
    for (; mcu < run.end && fault == Fault::none && reader.position() <= limit; ++mcu) {
      const uint64_t known = nonzero_[mcu] & band_;
      Corrections corrections;
      if (ended_bands_ == 0) fault = decode_new(reader, blocks[mcu], nonzero_[mcu], corrections);
      ended_bands_ -= ended_bands_ != 0 ? 1 : 0;
      if (known == 0) continue;
      reader.refill();
      corrections.read_up_to(reader, std::popcount(known));
      correct(blocks[mcu], known, corrections.bits);
    }
    segment_.seek(reader.position());
    return {mcu, fault};
  }

 private:
  struct Corrections {
    // What a refill leaves after the longest code, which has 16 bits and a sign.
    static constexpr uint32_t kAtHand = BitReader::kRefillBits - 17;

    uint64_t bits = 0;  // The latest is the lowest.
    uint32_t count = 0;

    [[gnu::always_inline]] void read_up_to(BitReader& reader, uint32_t total) {
      uint32_t wanted = total - count;
      count = total;
      if (wanted > kAtHand) [[unlikely]] {
        bits = bits << kAtHand | reader.read(kAtHand);
        wanted -= kAtHand;
        reader.refill();
      }
      bits = bits << wanted | reader.read(wanted);
    }
  };

  // Returns their number.
  [[gnu::always_inline]] uint32_t list_zeros(uint64_t zeros) {
    uint32_t count = 0;
#pragma GCC unroll 8
    for (uint64_t byte = 0; byte < 8; ++byte) {
      const uint64_t bits = zeros >> (8 * byte) & 0xFF;
      const uint64_t places = kSetBitPlaces[bits] + byte * 0x0808080808080808;
      std::memcpy(&zeros_[count], &places, sizeof places);
      count += std::popcount(bits);
    }
    return count;
  }

  [[gnu::always_inline]] Fault decode_new(BitReader& reader, dsp::Block& block, uint64_t& nonzero,
                                          Corrections& corrections) {
    const HuffmanLookup& table = *slots()[0].tables->ac;
    const uint32_t first = scan_.header.spectral_start;
    const uint32_t last = scan_.header.spectral_end;
    const uint32_t zero_count = list_zeros(~nonzero & band_);
    for (uint32_t passed = 0;;) {
      const HuffmanLookup::Entry& entry = table.next(reader);
      const int16_t value = entry.read(reader);
      passed += entry.step;
      if (passed > zero_count) {
        const BandEnd end = end_of_band(entry, value);
        ended_bands_ = end.ended_bands;
        return end.fault;
      }
      if (value < -1 || value > 1) return Fault::bad_magnitude;
      const uint32_t k = zeros_[passed - 1];
      corrections.read_up_to(reader, k + 1 - first - passed);
      block.at[kCoefficientIndex[k]] = static_cast<int16_t>(value * unit_);
      nonzero |= static_cast<uint64_t>(value & 1) << k;
      if (k == last) return Fault::none;
    }
  }

  [[gnu::always_inline]] void correct(dsp::Block& block, uint64_t known, uint64_t bits) const {
    const int32_t unit = unit_;
    for (bits <<= 64 - std::popcount(known); bits != 0; bits <<= 1, known &= known - 1) {
      refine_magnitude(block.at[kCoefficientIndex[std::countr_zero(known)]],
                       unit & static_cast<int32_t>(static_cast<int64_t>(bits) >> 63));
    }
  }

  uint64_t band_;
  int32_t unit_;
  uint32_t ended_bands_ = 0;  // EOBRUN
  std::array<uint8_t, 72> zeros_{};
};

}  // namespace

Status create_huffman_progressive(const BlockScanSetup& setup,
                                  std::unique_ptr<McuDecoder>& decoder) {
  if (setup.scan.codes_dc()) return create<DcFirstScan>(decoder, setup);
  if (!setup.scan.codes_ac()) return create<DcRefinementScan>(decoder, setup);
  if (setup.scan.header.high_bit == 0) return create<AcFirstScan>(decoder, setup);
  return create<AcRefinementScan>(decoder, setup);
}

}  // namespace stillcodec::jpeg
