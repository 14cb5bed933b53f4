#include "entropy/pair_lookup.h"

#include <algorithm>

namespace stillcodec {
namespace {

constexpr CodePair kUnusualPair{0, CodePair::kUnusual, 0, false, 0, 0, 0};

// Gives `visit` each code of `table` as a lone one, with the range of `width` bits that start with
// it. A code comes once for each value of its extra bits, but for the last `most_open` of them.
void for_each_value(const HuffmanLookup& table, uint32_t width, uint32_t most_open, auto visit) {
  for (const HuffmanLookup::Code& code : table.codes()) {
    if (code.length > width) return;
    const auto& signs = table.entries_of(code);
    const uint8_t length = signs[0].length;
    const uint32_t extra = length - code.length;
    const bool ends = signs[0].step == HuffmanLookup::kEndOfBand && extra == 0;
    if ((signs[0].step >= HuffmanLookup::kEndOfBand && !ends) || length > CodePair::kMaxLength) {
      continue;
    }
    const uint32_t open = extra == 0 ? 0 : std::min(extra - 1, most_open);
    if (length - open > width) continue;
    const uint8_t step = ends ? 1 : signs[0].step;
    const uint32_t count = 1U << (width - (length - open));
    for (uint32_t value = 0; value < 1U << extra; value += 1U << open) {
      const uint32_t bits = uint32_t{code.bits} << extra | value;
      const auto base = static_cast<int16_t>(ends ? 0 : bits + signs[2 * value >> extra].offset);
      visit(CodePair{length, step, step, ends, 0, static_cast<uint8_t>((1U << open) - 1), base},
            (bits >> open) * count, count);
    }
  }
}

}  // namespace

void PairLookup::build(const HuffmanLookup& first, const HuffmanLookup& second) {
  first_ = &first;
  const std::array versions{first.version(), second.version()};
  if (versions == versions_) return;
  versions_ = versions;
  pairs_.fill(kUnusualPair);
  for_each_value(first, kBits, 8, [&](const CodePair& lone, uint32_t begin, uint32_t count) {
    std::fill_n(&pairs_[begin], count, lone);
  });
  for_each_value(first, kBits, 0, [&](const CodePair& head, uint32_t head_begin, uint32_t) {
    if (head.ends_band || head.base != static_cast<int8_t>(head.base)) return;
    for_each_value(second, kBits - head.length, 8,
                   [&](CodePair pair, uint32_t begin, uint32_t count) {
                     pair.length += head.length;
                     pair.step += head.step;
                     pair.first_step = head.step;
                     pair.first_value = static_cast<int8_t>(head.base);
                     if (pair.length <= CodePair::kMaxLength) {
                       std::fill_n(&pairs_[head_begin + begin], count, pair);
                     }
                   });
  });
}

}  // namespace stillcodec
