#include "dsp/bilevel/reduction.h"

#include <algorithm>

namespace stillcodec::bilevel {
namespace {

// T.82 Table 17, one line to a word, with the first entry of the line in the top bit.
constexpr std::array<uint64_t, 64> kTable17{
    0x1173FFFF33FFFFFF, 0x0177FFFF37FFFFFF, 0x37FFFFFF7DFFFFFF, 0x37FFFFFFFF7DFFFF,
    0x0137FDFF3FFFFFFF, 0x377FFF7F7F7F7FFF, 0x35FFF7FFDF7FFFFF, 0xFFFFFFFFFFFFFFFF,
    0x0123053B112371FF, 0x01753B7F0053FEFF, 0x01417FFF09B7FFFF, 0x00537FFB9379FFFF,
    0x010073FF311375FF, 0x0041B7EE0121FCFF, 0x009375FF116BF5FF, 0xE9F7FFFBB7FFFBFF,
    0x0123013F110177FF, 0x01756B7F0053FEFF, 0x01617FFF2937FFFF, 0x00733F7B927DFFFF,
    0x01007BFE2F1B7FFF, 0x004137FE09377E7F, 0x00D27FFF1B6FFFFF, 0x00757F77277F7B7F,
    0x0103010911014193, 0x01752155005180F7, 0x01416B130100FBFF, 0x005101730041B7FF,
    0x0100618127091EBF, 0x004001560800107F, 0x0080217703013FFF, 0x68D0F3B300D3FBFF,
    0x010337FF33377FFF, 0x01777FFF117BFFFF, 0x01F77FFF3FFFFDFF, 0x12F7FFFFFFFDFF7F,
    0x01127DFF3F7FFFFF, 0x0062FF7F3F3F7FFF, 0x10FFF7FF7FFF7FFF, 0xFFFFFFFFFFFFFFFF,
    0x0123011B112377FF, 0x01752B770041BEFF, 0x01C15B7F09337DFF, 0x005137FBA9B1FFFF,
    0x010071B7210375FF, 0x0040176F00017DFF, 0x00C175FF01AB51FF, 0xE8D3FFFBBBFFFBFF,
    0x0123011B3101537F, 0x0175297F0051B6FF, 0x01E07BFF0A3B7FFF, 0x00717FFB8875FF7F,
    0x010061F63F097FFF, 0x0040177F08137E7F, 0x008077FF2B2F7F7F, 0x00717F772B7F3B7F,
    0x0103010911014101, 0x0175215500518053, 0x0141490109000113, 0x005100538041137F,
    0x0100618021010113, 0x0040004000000013, 0x008000130101517F, 0x0050007301543177,
};

[[gnu::noinline]] void reduce_row(const ReductionTable& table,
                                  const std::array<const uint8_t*, 3>& high,
                                  const uint8_t* low_above, uint32_t width, uint8_t* low) {
  uint32_t previous = 0;
  for (int32_t x = 0; x < static_cast<int32_t>(width); x += 16) {
    constexpr uint64_t kReach = (uint64_t{1} << 33) - 1;
    uint64_t top = load_pixels(high[0], 2 * x - 1) & kReach;
    uint64_t middle = (load_pixels(high[1], 2 * x - 1) & kReach) << 3;
    uint64_t bottom = (load_pixels(high[2], 2 * x - 1) & kReach) << 6;
    uint32_t above = load_pixels(low_above, x - 1) & 0x1FFFF;
    if ((top | middle | bottom | above | previous | (table[0] & 1U)) == 0) continue;

    const uint32_t count = std::min(16U, width - x);
    uint32_t pixels = 0;
#pragma GCC unroll 1
    for (uint32_t i = 0; i < count; ++i) {
      const uint32_t entry = table[(top & 0007) | (middle & 0070) | (bottom & 0700)];
      previous = entry >> ((above & 3) | previous << 2) & 1;
      pixels |= previous << i;
      top >>= 2;
      middle >>= 2;
      bottom >>= 2;
      above >>= 1;
    }
    store_pixels(low, x, static_cast<uint16_t>(pixels));
  }
}

}  // namespace

constexpr ReductionTable kDefaultReduction = make_reduction_table(
    [](uint32_t index) { return (kTable17[index / 64] >> (63 - index % 64) & 1) != 0; });

Status Reduction::extend(const BitRows& high, bool complete, BitRows& low,
                         MemoryBudget& memory) const {
  const uint32_t height = complete ? reduced(high.height(), 1) : high.height() / 2;
  for (uint32_t y = low.height(); y < height; ++y) {
    STILLCODEC_TRY(low.open(memory));
    const uint32_t top = reset_interval == 0 ? 0 : y - y % reset_interval;
    reduce_row(*table,
               {high.above(2 * y, 1, 2 * top), high.row(2 * y),
                high.row(std::min(2 * y + 1, high.height() - 1))},
               low.above(y, 1, top), low.width(), low.open_row());
    low.commit();
  }
  return {};
}

}  // namespace stillcodec::bilevel
