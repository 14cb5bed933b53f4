// What each kind of scan implements: coded bits in, data units out. None of them knows about
// markers, suspension or the end of the file, which are the ScanDecoder's job.
#pragma once

#include <cstdint>

namespace stillcodec::jpeg {

enum class Fault : uint8_t {
  none,
  long_run,  // A run of zeros leaves its block. The next block can still be read.
  bad_code,
  bad_magnitude,
  bad_scale,
};

// Neighbouring MCUs in the current row.
struct McuRun {
  uint32_t first = 0;
  uint32_t end = 0;
};

struct McuProgress {
  uint32_t end = 0;           // After the last MCU that was begun.
  Fault fault = Fault::none;  // In that MCU.
};

class McuDecoder {
 public:
  struct Traits {
    bool arithmetic = false;
    uint32_t max_mcu_bytes = 0;  // The most that any bits can make one MCU read.
    bool can_undo = false;
  };

  virtual ~McuDecoder() = default;

  // At the start of the scan and of each restart interval, with the first bytes in the segment.
  virtual void restart() = 0;
  virtual void begin_row(uint32_t row) = 0;
  // Stops after a fault, and before an MCU that would start beyond the bit position `limit`.
  virtual McuProgress decode(McuRun run, int32_t limit) = 0;
  // Sets MCUs whose data is missing or damaged to grey, unless earlier scans have coded them.
  virtual void discard(McuRun run) = 0;

  // Whether the last code also stands for MCUs that have not been asked for yet.
  [[nodiscard]] virtual bool has_open_run() const { return false; }

  // Whether it has read a code that the `cornell` quirk reads otherwise.
  [[nodiscard]] virtual bool may_be_cornell() const { return false; }

  // With can_undo, undo() and discard() together take back a decode() since mark().
  virtual void mark() {}
  virtual void undo() {}

  [[nodiscard]] const Traits& traits() const { return traits_; }

 protected:
  explicit McuDecoder(Traits traits) : traits_(traits) {}

 private:
  Traits traits_;
};

}  // namespace stillcodec::jpeg
