#include "jbig/model/prediction.h"

namespace stillcodec::jbig {
namespace {

// For each phase: the pixel of Figure 13 that it predicts from all those with lower numbers, and
// where its entries start in DPTABLE.
constexpr std::array<uint32_t, 4> kTarget{8, 9, 11, 12};
constexpr std::array<uint32_t, 4> kStart{0, 256, 768, 2816};

uint32_t shift_of(uint32_t entry) { return 6 - 2 * (entry % 4); }

uint32_t value_at(const PredictionTable& table, uint32_t phase, uint32_t pixels) {
  const uint32_t entry = kStart[phase] + pixels;
  return table[entry / 4] >> shift_of(entry) & 3;
}

}  // namespace

PredictionTable derive_prediction_table(const bilevel::ReductionTable& reduction) {
  // Each entry first collects the colours that its target can have: 1 for white, 2 for black.
  PredictionTable table{};
  for (uint32_t high = 0; high < reduction.size(); ++high) {
#pragma GCC unroll 1
    for (uint32_t low = 0; low < 8; ++low) {
      const uint32_t pixels = low | (reduction[high] >> low & 1) << 3 | high << 4;
      for (uint32_t phase = 0; phase < 4; ++phase) {
        const uint32_t entry = kStart[phase] + (pixels & ((1U << kTarget[phase]) - 1));
        table[entry / 4] |= 1U << (shift_of(entry) + (pixels >> kTarget[phase] & 1));
      }
    }
  }
  for (uint8_t& four : table) {
    const uint32_t white = four & 0x55;
    const uint32_t black = four >> 1 & 0x55;
    four = static_cast<uint8_t>((black & ~white) | (white ^ black ^ 0x55) << 1);
  }
  return table;
}

void PairPredictions::load(const PredictionTable* table) {
  for (uint32_t odd = 0; odd < 2; ++odd) {
    if (table == nullptr) {
      entries_[odd].fill(kUnpredicted * 0b010101);
      continue;
    }
#pragma GCC unroll 1
    for (uint32_t index = 0; index < entries_[odd].size(); ++index) {
      const uint32_t above = index >> 8;
      const uint32_t pixels = odd != 0 ? (index & 0x7F) | above << 7 | (index & 0x80) << 3
                                       : (index & 0x8F) | above << 4;
      const uint32_t left = 2 * odd;
      entries_[odd][index] = static_cast<uint8_t>(
          value_at(*table, left, pixels) | value_at(*table, left + 1, pixels) << 2 |
          value_at(*table, left + 1, pixels | 1U << kTarget[left]) << 4);
    }
  }
}

}  // namespace stillcodec::jbig
