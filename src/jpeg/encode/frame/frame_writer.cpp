#include "jpeg/encode/frame/frame_writer.h"

#include <algorithm>

#include "base/format_encoder.h"
#include "jpeg/encode/scan/arithmetic_coder.h"
#include "jpeg/encode/scan/fixed_huffman.h"
#include "jpeg/encode/scan/scan_search.h"
#include "jpeg/syntax/write_segments.h"

namespace stillcodec::jpeg::encode {
namespace {

constexpr uint32_t kMaxRestartInterval = 65535;
constexpr uint32_t kRowsInPart = 8;  // Of MCUs.

ScanParameters parameters_of(const FrameData& frame, const Scan& scan) {
  const auto scale_table = frame.quantization.scale_table;
  ScanHeader header = scan.header;
  // T.84 C.6 gives a change of scale one context in each component, or else in each DC table. With
  // a table for each component, both readings agree.
  if (scale_table && frame.header.type.arithmetic && header.spectral_start == 0) {
    for (uint8_t part = 0; part < header.component_count; ++part)
      header.component[part].dc_table = part;
  }
  return {header, frame.header.type, scale_table ? unit_scale_code(*scale_table) : uint8_t{0}};
}

// Calls `use` with the class and slot of each entropy table that the scan needs.
void for_each_table(const ScanParameters& scan, auto use) {
  for (uint8_t slot = 0; slot < kTableSlots; ++slot) {
    for (uint8_t table_class = 0; table_class < 2; ++table_class) {
      const auto components = scan.header.components();
      const bool named = std::any_of(components.begin(), components.end(), [&](const auto& each) {
        return (table_class == 0 ? each.dc_table : each.ac_table) == slot;
      });
      if (named && scan.uses_table_class(table_class)) use(table_class, slot);
    }
  }
}

}  // namespace

bool FrameWriter::optimizes(const FrameData& frame) const {
  return !frame.header.type.arithmetic &&
         (frame.beyond_range || options_.optimize.value_or(!typical_huffman_suffices(frame)));
}

void FrameWriter::share_tables(const FrameData& frame, std::span<const Scan> scans,
                               ByteWriter& out) {
  put_quantization(frame, out);
  if (!frame.header.type.arithmetic && !optimizes(frame)) {
    for (const Scan& scan : scans) {
      for_each_table(parameters_of(frame, scan), [&](uint8_t table_class, uint8_t slot) {
        put_huffman({table_class, slot, fixed_spec(frame, table_class, slot)}, out);
      });
    }
  }
  shared_ = in_force_;
}

void FrameWriter::start_tile() {
  in_force_ = shared_;
  restart_interval_ = 0;  // T.84 B.5.3
}

Status FrameWriter::write_frame(const FrameData& frame, std::span<const Scan> scans) {
  STILLCODEC_TRY(queue_frame(frame, scans));
  return do_all_parts([this] { return write_part(); });
}

Status FrameWriter::queue_frame(const FrameData& frame, std::span<const Scan> scans) {
  if (searches(frame, scans)) {
    found_scans_.clear();
    STILLCODEC_TRY(search_scans(frame, scans, options_, memory_, found_scans_));
    scans = found_scans_.span();
  }
  queued_frame_ = &frame;
  queued_scans_ = scans;
  begin_frame(frame);
  return scans.empty() ? Status() : begin_scan(frame, scans[0]);
}

Result<bool> FrameWriter::write_part() {
  STILLCODEC_TRY(out_.status());
  if (queued_scans_.empty()) return false;
  if (next_row_ < source_.mcus().height) {
    encode_rows(next_row_ + kRowsInPart);
  } else if (counting_) {
    STILLCODEC_TRY(begin_writing(*queued_frame_, queued_scans_[0]));
  } else {
    queued_scans_ = queued_scans_.subspan(1);
    if (!queued_scans_.empty()) STILLCODEC_TRY(begin_scan(*queued_frame_, queued_scans_[0]));
  }
  return true;
}

bool FrameWriter::searches(const FrameData& frame, std::span<const Scan> scans) const {
  return options_.scan_search != ScanSearch::none && options_.scans.empty() &&
         options_.refinement.type == Refinement::Type::none && frame.header.type.progressive() &&
         optimizes(frame) && std::none_of(scans.begin(), scans.end(), [](const Scan& scan) {
           return scan.region.has_value();
         });
}

void FrameWriter::begin_frame(const FrameData& frame) {
  put_quantization(frame, out_);
  if (frame.quantization.scale_table) write_scale_table(out_, *frame.quantization.scale_table);
  write_frame_header(out_, frame.header.type.marker(), frame.header);
}

Status FrameWriter::begin_scan(const FrameData& frame, const Scan& scan) {
  const ScanParameters parameters = parameters_of(frame, scan);
  STILLCODEC_TRY(source_.start(memory_, frame, scan));
  STILLCODEC_TRY(choose_restart_interval(scan, frame.header.type.lossless()));
  const bool has_tables = parameters.uses_table_class(0) || parameters.uses_table_class(1);
  return optimizes(frame) && has_tables ? begin_counting(parameters) : begin_writing(frame, scan);
}

Status FrameWriter::begin_counting(const ScanParameters& scan) {
  for_each_table(scan, [&](uint8_t table_class, uint8_t slot) { counts_[table_class][slot] = {}; });
  next_row_ = 0;
  counting_ = true;
  return create_huffman_coder(coder_, scan, SymbolCounter(), counts_);
}

Status FrameWriter::begin_writing(const FrameData& frame, const Scan& scan) {
  const ScanParameters parameters = parameters_of(frame, scan);
  counting_ = false;
  if (frame.header.type.arithmetic) {
    put_conditioning(parameters);
    STILLCODEC_TRY(create_arithmetic_coder(coder_, parameters, options_.conditioning, out_));
  } else {
    STILLCODEC_TRY(start_huffman(frame, parameters));
  }
  if (scan.region) write_scan_region(out_, *scan.region);
  write_scan_header(out_, parameters.header);
  next_row_ = 0;
  return {};
}

void FrameWriter::encode_rows(uint32_t end) {
  const Size mcus = source_.mcus();
  const uint32_t interval = restart_interval_ != 0 ? restart_interval_ : UINT32_MAX;
  for (; next_row_ < std::min(end, mcus.height); ++next_row_) {
    const uint32_t row_start = next_row_ * mcus.width;
    const McuRow row = source_.row(next_row_, row_start % interval == 0);
    for (uint32_t x = 0; x < mcus.width;) {
      const uint32_t done = row_start + x;
      if (done != 0 && done % interval == 0) {
        coder_->end_interval();
        if (!counting_) write_marker(out_, kRst0 + (done / interval - 1) % 8);
      }
      const uint32_t count = std::min(mcus.width - x, interval - done % interval);
      coder_->encode(row, x, x + count);
      x += count;
    }
    if (next_row_ + 1 == mcus.height) coder_->end_interval();
  }
}

void FrameWriter::put_quantization(const FrameData& frame, ByteWriter& out) {
  if (frame.header.type.lossless()) return;
  for (const FrameComponent& component : frame.header.components()) {
    const uint8_t slot = component.quantization_table;
    const QuantizationTable& table = frame.quantization.tables[slot];
    if (in_force_.quantization[slot] == table) continue;
    in_force_.quantization[slot] = table;
    write_quantization_table(out, slot, table);
  }
}

void FrameWriter::put_huffman(const HuffmanEntry& entry, ByteWriter& out) {
  auto& known = (entry.table_class == 0 ? in_force_.dc_huffman : in_force_.ac_huffman)[entry.slot];
  if (known == entry.spec) return;
  known = entry.spec;
  write_huffman_table(out, entry);
}

// Written even for the default values, as libjpeg does, since some decoders rely on it.
void FrameWriter::put_conditioning(const ScanParameters& scan) {
  const Conditioning bounds = options_.conditioning;
  const std::array values{static_cast<uint8_t>(bounds.dc_upper << 4 | bounds.dc_lower),
                          bounds.ac_split};
  std::array<ConditioningEntry, 2 * kTableSlots> entries;
  size_t count = 0;
  for_each_table(scan, [&](uint8_t table_class, uint8_t slot) {
    entries[count++] = {table_class, slot, values[table_class]};
  });
  if (count != 0) write_conditioning(out_, std::span(entries).first(count));
}

Status FrameWriter::choose_restart_interval(const Scan& scan, bool lossless) {
  const uint32_t row = source_.mcus().width;
  const uint32_t rows = std::min(options_.restart_rows, kMaxRestartInterval / row);
  const uint32_t interval =
      scan.restart_interval.value_or(rows != 0 ? rows * row : options_.restart_interval);
  if (lossless && interval % row != 0) {  // T.81 H.1.1
    return bad_argument(
        "restartInterval is {}, but in a lossless scan it must be a multiple of the {} MCUs in a "
        "row: use restartRows",
        interval, row);
  }
  if (std::exchange(restart_interval_, interval) != interval) {
    write_restart_interval(out_, interval);
  }
  return {};
}

Status FrameWriter::start_huffman(const FrameData& frame, const ScanParameters& scan) {
  const bool optimize = optimizes(frame);
  for_each_table(scan, [&](uint8_t table_class, uint8_t slot) {
    const HuffmanSpec spec = optimize ? optimal_huffman_spec(counts_[table_class][slot])
                                      : fixed_spec(frame, table_class, slot);
    put_huffman({table_class, slot, spec}, out_);
    codes_[table_class][slot] = huffman_codes(spec);
  });
  return create_huffman_coder(coder_, scan, SymbolWriter(bits_), codes_);
}

const HuffmanSpec& FrameWriter::fixed_spec(const FrameData& frame, size_t table_class,
                                           size_t slot) {
  const FixedKey key{frame.header.type.marker(), frame.header.precision,
                     frame.quantization.scale_table.has_value()};
  if (std::exchange(fixed_key_, key) != key) fixed_ = {};
  auto& spec = fixed_[table_class][slot];
  if (!spec) spec = fixed_huffman_spec(frame, table_class, slot);
  return *spec;
}

}  // namespace stillcodec::jpeg::encode
