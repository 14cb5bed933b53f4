#include "jpeg/decode/scan/scan_setup.h"

#include "jpeg/syntax/typical_huffman.h"

namespace stillcodec::jpeg {

using Alphabet = HuffmanLookup::Alphabet;

Result<const HuffmanLookup*> CodingState::lookup(Alphabet alphabet, uint32_t slot,
                                                 uint64_t offset) {
  const bool ac = alphabet == Alphabet::ac;
  const char* name = ac ? "AC" : "DC";
  const std::optional<HuffmanSpec>& defined = (ac ? tables.ac_huffman : tables.dc_huffman)[slot];
  const auto& typical = ac ? kTypicalAcHuffman : kTypicalDcHuffman;
  // Motion JPEG leaves the typical tables out, and libjpeg-turbo supplies them too.
  if (!defined && (slot >= typical.size() || (!ac && alphabet != Alphabet::dc))) {
    return malformed(offset, "the scan uses {} Huffman table {}, which no DHT defines", name, slot);
  }
  const HuffmanSpec& spec = defined ? *defined : typical[slot];
  if (!spec.fits()) {
    return malformed(offset, "{} Huffman table {} has more codes than its lengths allow", name,
                     slot);
  }
  std::unique_ptr<HuffmanLookup>& built = lookups_->single[ac ? kTableSlots + slot : slot];
  if (!built) STILLCODEC_TRY(create<HuffmanLookup>(built));
  built->build(spec, alphabet);
  return built.get();
}

Status CodingState::add_pairs(const ScanComponent& component, ComponentTables& found) {
  const auto build = [&](const HuffmanLookup& first, size_t slot) -> Result<const PairLookup*> {
    std::unique_ptr<PairLookup>& built = lookups_->pairs[component.ac_table][slot];
    if (!built) STILLCODEC_TRY(create<PairLookup>(built));
    built->build(first, *found.ac);
    return built.get();
  };
  STILLCODEC_ASSIGN(found.ac_pairs, build(*found.ac, kTableSlots));
  if (found.dc != nullptr) {
    STILLCODEC_ASSIGN(found.dc_pairs, build(*found.dc, component.dc_table));
  }
  return {};
}

Result<ScanTables> select_tables(const ScanSetup& scan, CodingState& coding) {
  const auto select = [&](Alphabet alphabet, uint32_t slot) -> Result<const HuffmanLookup*> {
    if (slot >= kTableSlots) {
      return malformed(scan.offset, "SOS names entropy table {}, but the last is 3", slot);
    }
    if (scan.type.arithmetic) return nullptr;
    return coding.lookup(alphabet, slot, scan.offset);
  };
  ScanTables tables;
  for (size_t j = 0; j < scan.header.component_count; ++j) {
    const ScanComponent& component = scan.header.component[j];
    if (scan.codes_dc()) {
      const Alphabet alphabet = !scan.type.lossless() ? Alphabet::dc
                                : scan.quirks.cornell ? Alphabet::cornell
                                                      : Alphabet::lossless;
      STILLCODEC_ASSIGN(tables[j].dc, select(alphabet, component.dc_table));
    }
    if (scan.codes_ac()) {
      STILLCODEC_ASSIGN(tables[j].ac, select(Alphabet::ac, component.ac_table));
    }
    if (tables[j].ac != nullptr && scan.header.high_bit == 0) {
      STILLCODEC_TRY(coding.add_pairs(component, tables[j]));
    }
  }
  return tables;
}

}  // namespace stillcodec::jpeg
