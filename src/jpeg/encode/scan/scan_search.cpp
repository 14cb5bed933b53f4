// Every script sends the same sign and magnitude bits, so only the Huffman codes, the lengths of
// runs of empty blocks, and the tables and headers are weighed.
#include "jpeg/encode/scan/scan_search.h"

#include <algorithm>

#include "jpeg/encode/scan/huffman_coder.h"
#include "jpeg/encode/scan/mcu_source.h"

namespace stillcodec::jpeg::encode {
namespace {

// Band i may start after kCuts[i], and end at any later cut.
constexpr std::array<uint8_t, 7> kCuts{0, 2, 5, 9, 14, 27, 63};
constexpr uint8_t kUsualCut = 5;
constexpr uint8_t kMostLowBits = 4;
// SOS, and DHT without its symbols.
constexpr uint64_t kScanOverheadBytes = 10 + 21;
constexpr uint32_t kSampledRowStep = 5;

class ComponentSearch {
 public:
  ComponentSearch(const FrameData& frame, const Scan& model, uint32_t row_step,
                  MemoryBudget& memory)
      : frame_(frame), model_(model), row_step_(row_step), memory_(memory) {}

  Status add_scans(uint8_t least_low_bits, uint8_t most_low_bits, Buffer<Scan>& scans) {
    STILLCODEC_ASSIGN(const uint8_t best, choose_low_bits(most_low_bits));
    const uint8_t low_bits = std::max(best, least_low_bits);
    STILLCODEC_TRY(add_bands(low_bits, scans));
    for (uint8_t bit = low_bits; bit-- > 0;)
      STILLCODEC_TRY(scans.push_back(memory_, refinement(bit)));
    return {};
  }

 private:
  [[nodiscard]] Scan band(uint8_t after, uint8_t end, uint8_t low_bit) const {
    Scan scan = model_;
    scan.header.spectral_start = after + 1;
    scan.header.spectral_end = end;
    scan.header.high_bit = 0;
    scan.header.low_bit = low_bit;
    return scan;
  }

  [[nodiscard]] Scan refinement(uint8_t bit) const {
    Scan scan = band(0, 63, bit);
    scan.header.high_bit = bit + 1;
    return scan;
  }

  // Holds back one more bit for as long as that pays.
  Result<uint8_t> choose_low_bits(uint8_t most) {
    uint64_t least = UINT64_MAX;
    uint64_t refinements = 0;
    for (uint8_t bits = 0; bits <= most; ++bits) {
      STILLCODEC_ASSIGN(const uint64_t low, cost(band(0, kUsualCut, bits)));
      STILLCODEC_ASSIGN(const uint64_t high, cost(band(kUsualCut, 63, bits)));
      if (low + high + refinements >= least) return static_cast<uint8_t>(bits - 1);
      least = low + high + refinements;
      if (bits == most) break;
      STILLCODEC_ASSIGN(const uint64_t next, cost(refinement(bits)));
      refinements += next;
    }
    return most;
  }

  // The cheapest path through the cuts.
  Status add_bands(uint8_t low_bit, Buffer<Scan>& scans) {
    std::array<uint64_t, kCuts.size()> least{};
    std::array<size_t, kCuts.size()> before{};
    for (size_t end = 1; end < kCuts.size(); ++end) {
      least[end] = UINT64_MAX;
      for (size_t start = 0; start < end; ++start) {
        STILLCODEC_ASSIGN(const uint64_t bits, cost(band(kCuts[start], kCuts[end], low_bit)));
        if (least[start] + bits >= least[end]) continue;
        least[end] = least[start] + bits;
        before[end] = start;
      }
    }
    for (size_t end = kCuts.size() - 1; end != 0; end = before[end]) {
      STILLCODEC_TRY(scans.push_back(memory_, band(kCuts[before[end]], kCuts[end], low_bit)));
    }
    return {};
  }

  // In bits.
  Result<uint64_t> cost(const Scan& scan) {
    SymbolCounts& counts = counts_[1][scan.header.component[0].ac_table];
    counts = {};
    STILLCODEC_TRY(source_.start(memory_, frame_, scan));
    STILLCODEC_TRY(create_huffman_band_coder(coder_, {scan.header, frame_.header.type, 0},
                                             SymbolCounter(), counts_));
    const Size blocks = source_.mcus();
    for (uint32_t y = 0; y < blocks.height; y += row_step_) {
      coder_->encode(source_.row(y, false), 0, blocks.width);
    }
    coder_->end_interval();

    const HuffmanCodes codes = huffman_codes(optimal_huffman_spec(counts));
    uint64_t bits = 0;
    uint64_t symbols = 0;
    for (uint32_t symbol = 0; symbol < counts.size(); ++symbol) {
      if (counts[symbol] == 0) continue;
      const uint32_t category = symbol & 15;
      const uint32_t run_bits = category == 0 && symbol != kZeroRunSymbol ? symbol >> 4 : 0;
      bits += counts[symbol] * (codes[symbol].length - category + run_bits);
      ++symbols;
    }
    return bits * blocks.height / ceil_div(blocks.height, row_step_) +
           8 * (kScanOverheadBytes + symbols);
  }

  const FrameData& frame_;
  Scan model_;
  uint32_t row_step_;
  MemoryBudget& memory_;
  McuSource source_;
  std::unique_ptr<ScanCoder> coder_;
  HuffmanSlots<SymbolCounts> counts_{};
};

// Coarse before fine, across the components.
bool comes_before(const Scan& first, const Scan& second) {
  const auto rank = [](const ScanHeader& header) {
    const int pass = header.high_bit == 0 ? header.spectral_start : 100 - header.high_bit;
    return std::pair(pass, header.component[0].index);
  };
  return rank(first.header) < rank(second.header);
}

}  // namespace

Status search_scans(const FrameData& frame, std::span<const Scan> usual,
                    const CodingOptions& options, MemoryBudget& memory, Buffer<Scan>& found) {
  const uint32_t row_step = options.scan_search == ScanSearch::sampled ? kSampledRowStep : 1;
  const uint8_t most_low_bits =
      options.kind == Process::Kind::spectral_selection ? 0 : kMostLowBits;
  found.clear();
  size_t searched = 0;
  for (Scan scan : usual) {
    if (scan.header.high_bit != 0) continue;
    if (scan.header.spectral_start == 0) {
      scan.header.low_bit = 0;
      STILLCODEC_TRY(found.push_back(memory, scan));
    } else if (scan.header.spectral_start == 1) {
      std::unique_ptr<ComponentSearch> search;
      STILLCODEC_TRY(create<ComponentSearch>(search, frame, scan, row_step, memory));
      // A full progression must hold back a bit somewhere, or it would be another process.
      const bool is_last_chance = ++searched == frame.header.component_count &&
                                  std::none_of(found.begin(), found.end(), [](const Scan& each) {
                                    return each.header.low_bit != 0;
                                  });
      const uint8_t least_low_bits = is_last_chance && most_low_bits != 0 ? 1 : 0;
      STILLCODEC_TRY(search->add_scans(least_low_bits, most_low_bits, found));
    }
  }
  for (Scan* next = found.begin(); next != found.end(); ++next) {
    std::rotate(std::upper_bound(found.begin(), next, *next, comes_before), next, next + 1);
  }
  return {};
}

}  // namespace stillcodec::jpeg::encode
