#include "conformance/jpeg/table_rules.h"

#include <algorithm>

#include "conformance/jpeg/segment_length.h"
#include "jpeg/syntax/markers.h"
#include "jpeg/syntax/zigzag.h"

namespace stillcodec::conformance {
namespace {

bool uses_all_ones_code(const HuffmanSpec& spec) {
  uint32_t space = 0;
  for (size_t i = 0; i < spec.counts.size(); ++i) space += uint32_t{spec.counts[i]} << (15 - i);
  return space == 1U << 16;
}

}  // namespace

void TableRules::define(const jpeg::Segment& segment) {
  ByteReader reader = segment.reader();
  if (segment.marker == jpeg::kDri) {
    if (check_length(report_, "T.81 B.2.4.4", segment, 2)) restart_interval_ = reader.u16();
  } else if (segment.marker == jpeg::kDqs) {
    if (!check_length(report_, "T.84 B.7", segment, 1)) return;
    scale_table_ = reader.u8();
    report_.expect(*scale_table_ <= 1, "T.84 B.7", segment.offset + 4,
                   "DQS selects scale table {}, but there are only 0 and 1", *scale_table_);
  } else {
    const auto define_next = segment.marker == jpeg::kDqt   ? &TableRules::define_quantization
                             : segment.marker == jpeg::kDht ? &TableRules::define_huffman
                                                            : &TableRules::define_conditioning;
    for (bool sound = true; sound && reader.remaining() != 0;) sound = (this->*define_next)(reader);
  }
}

void TableRules::reset() {
  tables_.conditioning = {};
  restart_interval_ = 0;
  scale_table_.reset();
}

void TableRules::mark_as_external() {
  for (auto& kind : origins_) {
    for (Origin& origin : kind) origin.external = origin.offset != kNoOffset;
  }
}

bool TableRules::check_entry(const char* clause, const ByteReader& reader, uint64_t offset,
                             uint8_t kind, uint8_t slot) {
  return report_.expect(kind <= 1 && slot < jpeg::kTableSlots, clause, offset,
                        "a table starts with {}, but its halves must be 0 to 1 and 0 to 3",
                        Hex{uint32_t{kind} << 4 | slot}) &&
         report_.expect(!reader.overrun(), clause, offset, "the segment ends inside this table");
}

bool TableRules::define_quantization(ByteReader& reader) {
  const uint64_t offset = reader.offset();
  const auto [precision, slot, table] = jpeg::read_quantization_entry(reader);
  if (!check_entry("T.81 B.2.4.1", reader, offset, precision, slot)) return false;
  const auto zero = std::find_if(jpeg::kZigzag.begin(), jpeg::kZigzag.end(),
                                 [steps = table](uint8_t place) { return steps[place] == 0; });
  report_.prefer(zero == jpeg::kZigzag.end(), "T.81 B.2.4.1",
                 offset + 1 + (zero - jpeg::kZigzag.begin()) * (1 + precision),
                 "quantization table {} has a step of 0", slot);
  tables_.quantization[slot] = table;
  origins_[kQuantization][slot] = {.offset = offset, .wide = precision == 1};
  return true;
}

bool TableRules::define_huffman(ByteReader& reader) {
  const uint64_t offset = reader.offset();
  const auto [table_class, slot, spec] = jpeg::read_huffman_entry(reader);
  if (!check_entry("T.81 B.2.4.2", reader, offset, table_class, slot)) return false;
  report_.expect(spec.fits(), "T.81 C.2", offset, "a Huffman table has more codes than can exist");
  report_.expect(!uses_all_ones_code(spec), "T.81 C.2", offset,
                 "a Huffman table uses the code of all 1 bits, which is reserved");
  (table_class == kDc ? tables_.dc_huffman : tables_.ac_huffman)[slot] =
      spec.fits() ? std::optional(spec) : std::nullopt;
  origins_[table_class][slot] = {.offset = offset};
  return true;
}

bool TableRules::define_conditioning(ByteReader& reader) {
  const uint64_t offset = reader.offset();
  const auto [table_class, slot, value] = jpeg::read_conditioning_entry(reader);
  if (!check_entry("T.81 B.2.4.3", reader, offset, table_class, slot)) return false;
  jpeg::Conditioning& conditioning = tables_.conditioning[slot];
  if (table_class == kAc) {
    conditioning.ac_split = value;
    report_.expect(value >= 1 && value <= 63, "T.81 B.2.4.3", offset + 1,
                   "Kx is {}, but must be 1 to 63", value);
  } else {
    conditioning.dc_lower = value & 15;
    conditioning.dc_upper = value >> 4;
    report_.expect(conditioning.dc_lower <= conditioning.dc_upper, "T.81 B.2.4.3", offset + 1,
                   "the lower bound L is {}, above the upper bound U of {}", value & 15,
                   value >> 4);
  }
  return true;
}

void TableRules::check_present(Kind kind, uint8_t slot, uint64_t offset) {
  static constexpr std::array kNames{"DC Huffman", "AC Huffman", "quantization"};
  Origin& origin = origins_[kind][slot];
  if (origin.offset != kNoOffset && !origin.external) return;
  report_.form = Form::abbreviated;
  if (origin.external || abbreviated_ || std::exchange(origin.reported, true)) return;
  report_.add("T.81 B.2.1", offset,
              "the scan needs {} table {}, which only an abbreviated stream may leave undefined",
              kNames[kind], slot);
}

void TableRules::check_quantization(size_t index, uint64_t offset, CodedFrame& frame) {
  const jpeg::FrameComponent& component = frame.header.component[index];
  const uint8_t slot = component.quantization_table;
  if (slot >= jpeg::kTableSlots) return;
  check_present(kQuantization, slot, offset);
  Origin& origin = origins_[kQuantization][slot];
  const uint64_t defined_at = origin.external ? offset : origin.offset;
  if (origin.wide && frame.header.precision == 8 && !std::exchange(origin.reported, true)) {
    report_.prefer(false, "T.81 B.2.4.1", defined_at,
                   "a frame of 8 bits uses a table with steps of 16 bits");
  }
  std::optional<jpeg::QuantizationTable>& in_use = frame.components[index].quantization;
  report_.expect(!in_use || in_use == tables_.quantization[slot], "T.81 B.2.4.1", defined_at,
                 "quantization table {} changes between scans of component {}", slot, component.id);
  in_use = tables_.quantization[slot];
}

bool TableRules::check_use(const jpeg::ScanHeader& scan, uint64_t offset, CodedFrame& frame) {
  const jpeg::FrameType type = frame.header.type;
  bool readable = true;
  for (const jpeg::ScanComponent& component : scan.components()) {
    if (!type.lossless()) check_quantization(component.index, offset, frame);
    if (type.arithmetic) continue;
    if (type.lossless() || (scan.spectral_start == 0 && scan.high_bit == 0)) {
      check_present(kDc, component.dc_table, offset);
      readable &= tables_.dc_huffman[component.dc_table].has_value();
    }
    if (!type.lossless() && scan.spectral_end != 0) {
      check_present(kAc, component.ac_table, offset);
      readable &= tables_.ac_huffman[component.ac_table].has_value();
    }
  }
  return readable;
}

void TableRules::check_huffman_slots(const jpeg::FrameType& type) {
  for (const Kind kind : {kDc, kAc}) {
    for (size_t slot = 0; slot < jpeg::kTableSlots; ++slot) {
      const Origin& origin = origins_[kind][slot];
      if (origin.offset == kNoOffset || origin.external) continue;
      report_.prefer(type.mode != jpeg::Mode::baseline || slot <= 1, "T.81 B.2.4.2", origin.offset,
                     "Huffman table {} is defined, but baseline has only 0 and 1", slot);
      report_.prefer(!type.lossless() || kind == kDc, "T.81 B.2.4.2", origin.offset,
                     "a lossless stream defines an AC table");
    }
  }
}

}  // namespace stillcodec::conformance
