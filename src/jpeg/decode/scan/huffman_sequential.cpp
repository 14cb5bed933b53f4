// Sequential Huffman scans (T.81 F.2.2).
//
// A branch on the end of a block would be mispredicted nearly every time. So the blocks of several
// MCUs are listed first, and one loop runs through them all: an EOB moves it on by selecting
// values, not by jumping. DC differences are summed afterwards.
#include <algorithm>
#include <optional>

#include "entropy/pair_reader.h"
#include "jpeg/decode/scan/huffman_block.h"

namespace stillcodec::jpeg {
namespace {

constexpr uint32_t kLast = 63;

// A block on the list.
struct Job {
  dsp::Block* block;
  const PairLookup* ac_pairs;
  const PairLookup* next_dc_pairs;
  // Where the next block starts: at 0, or at the end of the list beyond any coefficient.
  uint8_t next_k;
  uint8_t scale_code;  // 0 unless the block changes the scale.
  uint8_t slot;
  uint8_t component;
};

struct Cursor {
  Job* job;
  const PairLookup* pairs;  // For what comes next.
  uint32_t k;               // The last coefficient that has been read, or 0.

  [[nodiscard]] bool finished() const { return k > kLast; }
  [[nodiscard]] bool at_dc() const { return pairs != job->ac_pairs; }
  void end_block() { *this = {job + 1, job->next_dc_pairs, job->next_k}; }

  // Returns false, having read nothing, unless the next bits are a pair that stays in the block.
  [[gnu::always_inline]] bool take_pair(PairReader& reader) {
    const CodePair& pair = reader.find(*pairs);
    const uint32_t reach = k + pair.step;
    if (reach > kLast) return false;
    const int16_t second = reader.read(pair);
    dsp::Block& block = *job->block;
    block.at[kCoefficientIndex[k + pair.first_step]] = pair.first_value;
    block.at[kCoefficientIndex[reach]] = second;
    const bool ends = pair.ends_band;
    // Volatile, or the compiler would select the address and load after it, which takes longer.
    const volatile Job& loaded = *job;
    const PairLookup* const within = loaded.ac_pairs;
    const PairLookup* const after = loaded.next_dc_pairs;
    const uint32_t next_k = job->next_k;
    pairs = ends ? after : within;
    k = ends ? next_k : reach;
    job += ends ? 1 : 0;
    return true;
  }

  // For a long code, or one near the end of its block. Returns false, having read nothing, unless
  // the next bits are a coefficient.
  [[gnu::always_inline]] bool take_lone(PairReader& reader) {
    if (k == kLast) {
      end_block();
      return true;
    }
    const HuffmanLookup::Entry& entry = pairs->first().find(reader.window());
    if (k + entry.step > kLast) return false;
    k += entry.step;
    job->block->at[kCoefficientIndex[k]] = entry.value_in(reader.window());
    pairs = job->ac_pairs;
    reader.skip_and_refill(entry.length);
    return true;
  }
};

// Returns false if it meets something unusual, and true once it is near the bit position `limit`,
// which it does not pass. Inlined, it would share too few registers with its caller.
[[gnu::noinline]] bool take_pairs(CodedSegment& segment, Cursor& saved,
                                  std::optional<int32_t> limit) {
  constexpr int32_t kTurnBits = PairReader::kPairsPerRefill * CodePair::kMaxLength;
  const uint8_t* const fence = limit ? PairReader::fence(segment, *limit - kTurnBits) : nullptr;
  PairReader reader(segment);
  Cursor cursor = saved;
  static_assert(PairReader::kPairsPerRefill == 3);
  while (!reader.reached(fence)) {
    const bool took_all =
        // NOLINTNEXTLINE(misc-redundant-expression): each takes another pair.
        cursor.take_pair(reader) && cursor.take_pair(reader) && cursor.take_pair(reader);
    reader.refill();
    if (took_all) [[likely]] {
      continue;
    }
    if (reader.reached(fence) || !cursor.take_lone(reader)) break;
  }
  segment.seek(reader.position(segment));
  saved = cursor;
  return reader.reached(fence);
}

class HuffmanSequential final : public BlockScan {
 public:
  explicit HuffmanSequential(const BlockScanSetup& setup)
      : BlockScan(setup, kMaxHuffmanDcBytes + kMaxHuffmanAcBytes) {}

  void restart() override { dc_ = {}; }
  void mark() override { marked_ = dc_; }
  void undo() override { dc_ = marked_; }

  McuProgress decode(McuRun run, int32_t limit) override {
    const auto most = static_cast<uint32_t>(jobs_.size() / slots().size());
    fault_ = Fault::none;
    uint32_t mcu = run.first;
    while (mcu < run.end && fault_ == Fault::none && segment_.position() <= limit) {
      list_jobs({mcu, std::min(run.end, mcu + most)});
      decode_jobs(limit);
      mcu = finish_jobs(mcu);
    }
    return {mcu, fault_};
  }

 private:
  [[gnu::noinline]] void list_jobs(McuRun run) {
    const size_t count = slots().size();
    end_ = jobs_.data() + (run.end - run.first) * count;
    for (size_t i = 0; i < count; ++i) {
      const Slot slot = slots()[i];
      Job next{slot.block + size_t{slot.stride} * run.first,
               slot.tables->ac_pairs,
               slots()[i + 1 < count ? i + 1 : 0].tables->dc_pairs,
               0,
               0,
               static_cast<uint8_t>(i),
               static_cast<uint8_t>(slot.component)};
      const Job* const end = end_;
      for (Job* job = &jobs_[i]; job < end; job += count, next.block += slot.stride) *job = next;
    }
    end_[-1].next_k = kLast + 1;
  }

  // Shortens the list to end with the MCU of `job`.
  [[gnu::always_inline]] void stop_after(Job* job) {
    end_ = job - job->slot + slots().size();
    end_[-1].next_k = kLast + 1;
  }

  // Begins no MCU beyond the bit position `limit`.
  [[gnu::noinline]] void decode_jobs(int32_t limit) {
    Cursor cursor{jobs_.data(), slots()[0].tables->dc_pairs, 0};
    // So much that one more code cannot pass the limit either.
    std::optional<int32_t> near = limit - static_cast<int32_t>(HuffmanLookup::kMaxLength);
    while (!cursor.finished()) {
      const bool is_near = take_pairs(segment_, cursor, near);
      if (cursor.finished()) break;
      if (is_near) {
        stop_after(cursor.job);
        near.reset();
      } else {
        BitReader reader(segment_);
        Job* job = cursor.job;
        const Fault fault = take_code(reader, cursor);
        segment_.seek(reader.position());
        if (fault == Fault::none) continue;
        fault_ = fault;
        stop_after(job);
        if (fault != Fault::long_run || cursor.job == end_) break;
      }
    }
  }

  // What take_pairs() leaves: a scale change, a long EOB or a fault.
  [[gnu::always_inline]] Fault take_code(BitReader& reader, Cursor& cursor) {
    Job& job = *cursor.job;
    const Slot& slot = slots()[job.slot];
    if (cursor.at_dc()) {
      cursor.pairs = job.ac_pairs;
      return decode_dc(reader, *slot.tables->dc, slot.scale != nullptr ? &job.scale_code : nullptr,
                       job.block->at[0]);
    }
    const HuffmanLookup::Entry& entry = slot.tables->ac->next(reader);
    const int16_t value = entry.read(reader);
    cursor.end_block();
    const BandEnd end = end_of_band(entry, value);
    return end.ended_bands == 1 ? end.fault : Fault::bad_code;
  }

  // Returns the MCU after the list.
  [[gnu::noinline]] uint32_t finish_jobs(uint32_t mcu) {
    const std::span<const Job> listed{jobs_.data(), end_};
    for (const Job& job : listed) job.block->at[0] = predict_dc(job.component, job.block->at[0]);
    if (std::any_of(slots().begin(), slots().end(), [](const Slot& slot) { return slot.scale; })) {
      record_scales(listed, mcu);
    }
    return mcu + static_cast<uint32_t>(listed.size() / slots().size());
  }

  void record_scales(std::span<const Job> listed, uint32_t first_mcu) {
    for (size_t i = 0; i < listed.size(); ++i) {
      if (listed[i].scale_code != 0) dc_.scale_code = listed[i].scale_code;
      set_scale(slots()[listed[i].slot], first_mcu + i / slots().size());
    }
  }

  std::array<Job, 4 * kMaxDecodedUnitsPerMcu> jobs_{};
  Job* end_ = nullptr;
  Fault fault_ = Fault::none;
  DcState marked_;
};

}  // namespace

Status create_huffman_sequential(const BlockScanSetup& setup,
                                 std::unique_ptr<McuDecoder>& decoder) {
  return create<HuffmanSequential>(decoder, setup);
}

}  // namespace stillcodec::jpeg
