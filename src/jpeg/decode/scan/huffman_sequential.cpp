// Sequential Huffman scans (T.81 F.2.2).
#include "jpeg/decode/scan/huffman_block.h"

namespace stillcodec::jpeg {
namespace {

class HuffmanSequential final : public HuffmanBlockScan {
 public:
  explicit HuffmanSequential(const BlockScanSetup& setup)
      : HuffmanBlockScan(setup, kMaxHuffmanDcBytes + kMaxHuffmanAcBytes) {}

  void restart() override { dc_ = {}; }
  void mark() override { marked_ = dc_; }
  void undo() override { dc_ = marked_; }

  McuProgress decode(McuRun run, int32_t limit) override {
    BitReader reader(segment_);
    Fault fault = Fault::none;
    uint32_t mcu = run.first;
    for (; mcu < run.end && fault == Fault::none && reader.position() <= limit; ++mcu) {
      for (const Slot& slot : slots()) {
        const Fault found = decode_block(reader, slot, mcu);
        if (found == Fault::none) continue;
        fault = found;
        if (found != Fault::long_run) break;
      }
    }
    segment_.seek(reader.position());
    return {mcu, fault};
  }

 private:
  [[gnu::always_inline]] Fault decode_block(BitReader& reader, const Slot& slot, uint32_t mcu) {
    if (const Fault fault = decode_dc(reader, slot, mcu); fault != Fault::none) return fault;
    dsp::Block& block = slot.block[size_t{slot.stride} * mcu];
    const BandEnd end = decode_band(
        reader, *slot.ac_table, 1, 63,
        [&](uint32_t k, int16_t value) { block.at[kCoefficientIndex[k]] = value; },
        [&](uint32_t k, int16_t value) { block.at[kCoefficientIndex[k]] += value; });
    return end.ended_bands == 1 ? end.fault : Fault::bad_code;
  }

  DcState marked_;
};

}  // namespace

Status create_huffman_sequential(const BlockScanSetup& setup,
                                 std::unique_ptr<McuDecoder>& decoder) {
  return create<HuffmanSequential>(decoder, setup);
}

}  // namespace stillcodec::jpeg
