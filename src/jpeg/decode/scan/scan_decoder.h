// Takes one scan through its restart intervals as the bytes arrive (T.81 E.2.3 to E.2.5), and
// recovers from damage.
//
// An MCU is decoded once the most bytes that it could need are there, or its interval has ended.
// No McuDecoder ever suspends, and the result cannot depend on how the input was cut. So that rows
// do not lag behind their data, sequential MCUs are also tried sooner, and may be undone.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/input_window.h"
#include "jpeg/decode/scan/mcu_decoder.h"
#include "jpeg/decode/scan/restart_sync.h"
#include "jpeg/decode/scan/scan_setup.h"

namespace stillcodec::jpeg {

class ScanListener {
 public:
  // Around each row of MCUs, also one whose data is lost.
  virtual Status begin_row(uint32_t row) = 0;
  virtual Status end_row(uint32_t row) = 0;
  // An open-ended scan has all its data, and the lines of the DNL after it, or 0 if there is none.
  // Arithmetic data can stand for any number of rows, so this is the time to refuse too many.
  virtual Status foresee_height(uint32_t lines) = 0;
  // The DNL after the scan gives `lines`. Returns whether the frame is higher now.
  virtual Result<bool> raise_height(uint32_t lines) = 0;
  // The rows of MCUs if DNL gives the frame `lines`.
  [[nodiscard]] virtual uint32_t rows_for(uint32_t lines) const = 0;
  [[nodiscard]] virtual uint32_t lines_in(uint32_t rows) const = 0;

 protected:
  ~ScanListener() = default;
};

struct ScanExtent {
  Size mcus;
  uint32_t wanted_rows = 0;  // The scan is abandoned after these.
  bool open_ended = false;   // The height is a guess: the scan ends where its data does.
  bool may_rise = false;     // A DNL after it may give more rows than the frame header.
};

enum class ScanState : uint8_t {
  needs_input,
  complete,   // The input is at the next marker.
  cut,        // The input ended first, and a warning says so.
  abandoned,  // The input is somewhere in the scan's data.
};

// How the data of a scan ended, which tells the height of a frame that gives none.
struct ScanEnding {
  bool has_rows = false;       // At least one row of MCUs was complete.
  bool ends_with_row = false;  // A marker came between two rows, before the last was reached.
};

class ScanDecoder {
 public:
  ScanDecoder(DecodeContext& context, CodingState& coding, McuDecoder& mcus, ScanListener& listener,
              const ScanExtent& extent)
      : context_(context),
        coding_(coding),
        segment_(coding.segment),
        mcus_(mcus),
        listener_(listener),
        extent_(extent),
        restart_interval_(coding.restart_interval) {}

  Result<ScanState> run(InputWindow& input);

  [[nodiscard]] bool damaged() const { return damaged_; }
  [[nodiscard]] ScanEnding ending() const { return ending_; }

 private:
  enum class Phase : uint8_t { setup, interval_start, decoding, draining, at_marker, over };

  // Each of these returns false if it needs input.
  Result<bool> start_interval(InputWindow& input);
  Result<bool> decode(InputWindow& input);
  Result<bool> try_ahead();
  Result<bool> drain(InputWindow& input);
  Result<bool> handle_marker(InputWindow& input);
  Result<bool> handle_restart(InputWindow& input);
  Result<bool> look_for_more_rows(const InputWindow& input);
  Result<bool> apply_line_count(const InputWindow& input);

  Status decode_up_to(int32_t limit);
  Status report_surplus();
  Status report_loss(Status fault);
  Status end_early(const InputWindow& input);
  Status open_row();
  Status advance(uint32_t column);
  Status discard(uint64_t count);
  void begin_segment(const InputWindow& input, Phase phase);
  void finish(ScanState state);

  [[nodiscard]] int32_t limit() const;
  [[nodiscard]] uint64_t mcus_left() const {
    return row_ < extent_.mcus.height
               ? uint64_t{extent_.mcus.height - row_} * extent_.mcus.width - column_
               : 0;
  }

  DecodeContext& context_;
  CodingState& coding_;
  CodedSegment& segment_;
  McuDecoder& mcus_;
  ScanListener& listener_;
  ScanExtent extent_;
  uint32_t restart_interval_;

  Phase phase_ = Phase::setup;
  ScanState state_ = ScanState::needs_input;
  uint32_t row_ = 0;
  uint32_t column_ = 0;
  bool row_open_ = false;
  uint32_t left_in_interval_ = 0;
  uint32_t restarts_ = 0;
  uint32_t unread_zeros_ = 0;
  int32_t bits_for_retry_ = 0;
  int32_t likely_mcu_bits_ = 256;  // It grows until no MCU is longer.
  ScanEnding ending_{.has_rows = true};
  bool cut_in_mcu_ = false;  // The data ended inside an MCU, not before one.
  bool damaged_ = false;
  bool skipping_ = false;       // What is left of the interval's bytes needs no warning of its own.
  bool loss_reported_ = false;  // Nor do the MCUs that it lacks.
  bool warned_of_runs_ = false;
  MarkerLookahead lookahead_;
  LineCountLookahead line_count_;
};

}  // namespace stillcodec::jpeg
