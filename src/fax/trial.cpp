#include "fax/trial.h"

namespace stillcodec::fax {

// Damaged data has faults in every reading, so the better one must have half as many for each row.
bool Trial::Score::beats(const Score& other) const {
  const uint32_t flaws = faults + oddities;
  if (rows <= 4 * flaws) return false;
  if (flaws == 0) return other.faults + other.oddities != 0;
  return uint64_t{2} * flaws * (other.rows + other.faults) <
         uint64_t{other.faults} * (rows + flaws);
}

Trial::Score Trial::run(RowFinder finder) {
  Stretch ahead = ahead_;
  Score score;
  for (uint32_t count = 0; count != rows_left_ || rows_left_ == 0;) {
    const Finding found = finder.next(ahead, scratch_);
    score.faults += is_fault(found, rows_left_ != 0) ? 1 : 0;
    score.oddities += found == Finding::odd_padding ? 1 : 0;
    if (found == Finding::needs_input || is_end(found)) break;
    if (!is_row(found)) continue;
    score.rows += found == Finding::row ? 1 : 0;
    score.oddities += scratch_.passed_the_edge() ? 1 : 0;
    scratch_.end_row();
    ++count;
  }
  return score;
}

bool Trial::settle_framing() {
  const RowFinder present = finder_;
  scratch_.follow(rows_);
  Score best = run(present);
  bool skips = false;
  for (const bool skipping : {false, true}) {
    if (skipping && present.has_rows()) break;
    for (const bool byte_aligned : {false, true}) {
      RowFinder candidate = present;
      candidate.reframe({std::nullopt, byte_aligned});
      if (skipping) candidate.skip_to_end_of_line();
      scratch_.follow(rows_);
      if (const Score score = run(candidate); score.beats(best)) {
        best = score;
        finder_ = candidate;
        skips = skipping;
      }
    }
  }
  return skips;
}

void Trial::settle_empty_runs() {
  scratch_.follow(rows_);
  Score best = run(finder_);
  for (const EmptyRuns reading : {EmptyRuns::kept_at_edges, EmptyRuns::dropped, EmptyRuns::kept}) {
    scratch_.follow(rows_);
    scratch_.read_empty_runs(reading);
    if (const Score score = run(finder_); score.beats(best)) {
      best = score;
      rows_.read_empty_runs(reading);
    }
  }
}

}  // namespace stillcodec::fax
