// The differences of a lossless scan, Huffman (T.81 H.1.2.2) and arithmetic (H.1.2.3) coded.
#include <algorithm>

#include "entropy/bit_reader.h"
#include "jpeg/decode/scan/arithmetic.h"
#include "jpeg/decode/scan/lossless_scan.h"
#include "jpeg/syntax/statistics.h"

namespace stillcodec::jpeg {
namespace {

class HuffmanLossless final : public LosslessScan {
 public:
  HuffmanLossless(const ScanSetup& scan, CodedSegment& segment, const ScanTables& tables)
      : LosslessScan(scan, (HuffmanLookup::kMaxLength + 7) / 8),
        segment_(segment),
        tables_(tables) {}

  [[nodiscard]] bool may_be_cornell() const override { return has_widest_; }

 private:
  // One of the samples of an MCU. That of MCU m is `stride * m` further on.
  struct Slot {
    uint16_t* sample;
    size_t stride;
    const HuffmanLookup* table;
  };

  McuProgress decode_differences(McuRun run, int32_t limit) override {
    if (scan_.layout.units_per_mcu == 1) {
      return decode_mcus(std::array{Slot{components_[0].lines[1], 1, tables_[0].dc}}, run, limit);
    }
    std::array<Slot, kMaxDecodedUnitsPerMcu> slots;
    size_t count = 0;
    for (uint32_t j = 0; j < scan_.header.component_count; ++j) {
      const auto& [per_mcu, width, lines] = components_[j];
      for (uint32_t y = 1; y <= per_mcu.vertical; ++y) {
        for (uint32_t x = 0; x < per_mcu.horizontal; ++x) {
          slots[count++] = {lines[y] + x, per_mcu.horizontal, tables_[j].dc};
        }
      }
    }
    return decode_mcus(std::span(slots).first(count), run, limit);
  }

  McuProgress decode_mcus(const auto slots, McuRun run, int32_t limit) {
    BitReader reader(segment_);
    uint32_t steps = 0;  // Only an invalid code and category 16 have one.
    uint32_t mcu = run.first;
    for (; mcu < run.end && steps == 0 && reader.position() <= limit; ++mcu) {
      for (const Slot& slot : slots) {
        const HuffmanLookup::Entry& entry = slot.table->next(reader);
        slot.sample[slot.stride * mcu] = static_cast<uint16_t>(entry.read(reader));
        steps |= entry.step;
      }
    }
    segment_.seek(reader.position());
    has_widest_ |= (steps & HuffmanLookup::kWidest) != 0;
    return {mcu, steps <= HuffmanLookup::kWidest ? Fault::none : Fault::bad_code};
  }

  CodedSegment& segment_;
  ScanTables tables_;
  bool has_widest_ = false;
};

class ArithmeticLossless final : public LosslessScan {
 public:
  ArithmeticLossless(const ScanSetup& scan, CodingState& coding)
      : LosslessScan(scan, kMaxArithmeticValueBytes),
        conditioning_(coding.tables.conditioning),
        input_(coding.segment) {}

 private:
  // The classes of the differences Db in each column, and Da in each line of the MCU row.
  struct Neighbours {
    Buffer<uint8_t> above;
    std::array<uint8_t, 4> left{};
  };

  Status allocate(MemoryBudget& memory) override {
    STILLCODEC_TRY(LosslessScan::allocate(memory));
    for (size_t j = 0; j < kMaxScanComponents; ++j) {
      STILLCODEC_TRY(neighbours_[j].above.resize(memory, components_[j].width));
    }
    return {};
  }

  void restart_coder() override {
    bins_ = {};
    for (Neighbours& each : neighbours_) {
      std::fill(each.above.begin(), each.above.end(), 0);
      each.left = {};
    }
    input_.restart();
  }

  McuProgress decode_differences(McuRun run, int32_t limit) override {
    input_.enter();
    bool valid = true;
    uint32_t mcu = run.first;
    for (; mcu < run.end && valid && input_.position() <= limit; ++mcu) {
      for (uint32_t j = 0; j < scan_.header.component_count && valid; ++j) {
        valid = decode_units(j, mcu);
      }
    }
    input_.leave();
    return {mcu, valid ? Fault::none : Fault::bad_magnitude};
  }

  bool decode_units(uint32_t j, uint32_t mcu) {
    const auto& [per_mcu, width, lines] = components_[j];
    const uint32_t table = scan_.header.component[j].dc_table;
    auto& [above, left] = neighbours_[j];
    if (mcu == 0) left = {};
    for (uint32_t y = 0; y < per_mcu.vertical; ++y) {
      for (uint32_t x = mcu * per_mcu.horizontal; x < (mcu + 1) * per_mcu.horizontal; ++x) {
        const auto difference = input_.decode_difference(
            &bins_[table][20 * left[y] + 4 * above[x]],
            &bins_[table][above[x] >= kFirstLargeClass ? kLosslessLargeX1 : kLosslessSmallX1]);
        if (!difference) return false;
        left[y] = above[x] =
            static_cast<uint8_t>(difference_class(*difference, conditioning_[table]));
        lines[y + 1][x] = static_cast<uint16_t>(*difference);
      }
    }
    return true;
  }

  std::array<Conditioning, kTableSlots> conditioning_;
  std::array<std::array<QmContext, kLosslessBins>, kTableSlots> bins_{};
  std::array<Neighbours, kMaxScanComponents> neighbours_;
  ArithmeticInput input_;
};

}  // namespace

Status LosslessScan::create(const ScanSetup& scan, CodingState& coding, MemoryBudget& memory,
                            std::unique_ptr<LosslessScan>& decoder) {
  STILLCODEC_ASSIGN(const ScanTables tables, select_tables(scan, coding));
  STILLCODEC_TRY(scan.type.arithmetic
                     ? stillcodec::create<ArithmeticLossless>(decoder, scan, coding)
                     : stillcodec::create<HuffmanLossless>(decoder, scan, coding.segment, tables));
  return decoder->allocate(memory);
}

}  // namespace stillcodec::jpeg
