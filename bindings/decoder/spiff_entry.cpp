#include "bindings/decoder/spiff_entry.h"

#include "spiff/entry_fields.h"

namespace stillcodec::bindings {
namespace {

void push(const val& array, const val& item) { array.call<void>("push", item); }

val words_of(Bytes bytes) {
  val words = val::array();
  for (ByteReader reader(bytes); reader.remaining() >= 4;) {
    push(words, val(static_cast<double>(reader.u32())));
  }
  return words;
}

val offsets_of(Bytes bytes) {
  val offsets = val::array();
  for (const uint8_t byte : bytes) {
    val offset = val::object();
    set_number(offset, "x", spiff::ComponentOffset::of(byte).x);
    set_number(offset, "y", spiff::ComponentOffset::of(byte).y);
    push(offsets, offset);
  }
  return offsets;
}

// The restart lists that were found follow the records.
val scans_of(Bytes bytes, uint32_t count) {
  val scans = val::array();
  ByteReader lists(bytes);
  const Bytes records = lists.take(count * spiff::kScanRecordSize);
  for (size_t i = 0; i < records.size() / spiff::kScanRecordSize; ++i) {
    const spiff::ScanRecord record = spiff::scan_record(records, i);
    val scan = val::object();
    set_number(scan, "start", record.start);
    set_number(scan, "end", record.end);
    set_number(scan, "restartCount", record.restart_count);
    if (record.restart_list != 0) {
      const bool found = record.restart_count <= lists.remaining() / 4 && !lists.overrun();
      const Bytes list = lists.take(found ? size_t{4} * record.restart_count : SIZE_MAX);
      if (found) scan.set("restarts", words_of(list));
    }
    push(scans, scan);
  }
  return scans;
}

}  // namespace

void fill_entry(val& object, const spiff::Entry& entry) {
  set_number(object, "tag", entry.tag);
  val fields = val::object();
  ByteReader reader(entry.data);
  for (const spiff::Field& field : spiff::fields_of(entry.tag)) {
    if (field.name != nullptr) set_number(fields, field.name, reader.number(field.size));
  }
  object.set("fields", fields);

  const Bytes content = spiff::content_of(entry);
  object.set("data", copy_of(content));
  if (entry.tag == spiff::kComponentRegistration) object.set("items", offsets_of(content));
  if (content.empty()) return;
  if (entry.tag == spiff::kTileIndex) object.set("items", words_of(content));
  if (entry.tag == spiff::kScanIndex) {
    object.set("items", scans_of(content, integer_at(fields, "count")));
  }
}

}  // namespace stillcodec::bindings
