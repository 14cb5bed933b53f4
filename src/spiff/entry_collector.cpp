#include "spiff/entry_collector.h"

#include <algorithm>

namespace stillcodec::spiff {
namespace {

// Each indirect item is compared with all the others, to find where it ends.
constexpr size_t kMaxIndirectEntries = 1024;
// How far before an indirect scan list its restart lists are looked for.
constexpr uint32_t kRestartListReach = 1 << 24;

Bytes from_offset(const InputWindow& window, uint64_t offset) {
  const uint64_t skipped = offset - window.offset();
  return skipped < window.size() ? window.bytes().subspan(static_cast<size_t>(skipped)) : Bytes();
}

// The lowest offset of indirect data that an entry may need, or UINT64_MAX.
uint64_t first_location(const Entry& entry) {
  const uint32_t location = location_of(entry);
  if (entry.tag != kScanIndex) return location != 0 ? location : UINT64_MAX;
  if (location != 0) return location - std::min(location, kRestartListReach);
  const Bytes list = entry.data.subspan(shape_of(kScanIndex).fields_size);
  uint64_t first = UINT64_MAX;
  for (size_t i = 0; i < list.size() / kScanRecordSize; ++i) {
    const uint32_t restarts = scan_record(list, i).restart_list;
    if (restarts != 0) first = std::min<uint64_t>(first, restarts);
  }
  return first;
}

}  // namespace

Status EntryCollector::add(const Entry& entry) {
  if (entry.data.size() < shape_of(entry.tag).fields_size) {
    return context_.warn_harmless(
        malformed(entry.offset, "SPIFF entry {} is too short", Hex{entry.tag}));
  }
  const uint64_t first = first_location(entry);
  if (first == UINT64_MAX) return keep(entry, nullptr);

  if (waiting_.size() == kMaxIndirectEntries) {
    return over_limit("the SPIFF directory has more than {} indirect entries", waiting_.size());
  }
  first_location_ = std::min(first_location_, first);
  MemoryBudget& memory = context_.file_memory;
  STILLCODEC_TRY(context_.metadata.check_room(waiting_data_.size() + entry.data.size()));
  STILLCODEC_TRY(waiting_.push_back(
      memory, {entry.tag, entry.offset, waiting_data_.size(), entry.data.size()}));
  STILLCODEC_TRY(locations_.push_back(memory, location_of(entry)));
  return waiting_data_.append(memory, entry.data);
}

Result<bool> EntryCollector::read_trailer(InputWindow& input) {
  if (waiting_.empty()) return true;
  if (input.offset() < first_location_) {
    input.consume(
        static_cast<size_t>(std::min<uint64_t>(input.size(), first_location_ - input.offset())));
  }
  STILLCODEC_TRY(context_.metadata.check_room(input.size()));
  if (!input.closed()) return false;
  for (const auto& [tag, offset, begin, size] : waiting_) {
    STILLCODEC_TRY(keep({tag, waiting_data_.span().subspan(begin, size), offset}, &input));
  }
  waiting_.clear();
  return true;
}

Bytes EntryCollector::indirect_item(uint32_t location, const InputWindow& trailer) const {
  Bytes item = from_offset(trailer, location);
  for (const uint32_t other : locations_) {
    if (other > location && other - location < item.size()) item = item.first(other - location);
  }
  return item;
}

Status EntryCollector::keep(const Entry& entry, const InputWindow* trailer) {
  const EntryShape shape = shape_of(entry.tag);
  if (shape.body == EntryShape::Body::none) {
    return context_.metadata.add(MetadataKind::spiff_entry, entry.data, entry.tag);
  }
  const uint32_t location = location_of(entry);
  Bytes source = entry.data.subspan(shape.fields_size);
  if (location != 0 && trailer != nullptr) {
    // Strings may share their bytes. Only a thumbnail needs the next item to end it.
    source = entry.tag == kThumbnail ? indirect_item(location, *trailer)
                                     : from_offset(*trailer, location);
  }
  const std::optional<Bytes> body = body_of(entry, source);
  const Bytes unended = shape.body == EntryShape::Body::string ? source : Bytes();
  bool complete = body.has_value();

  joined_.clear();
  STILLCODEC_TRY(joined_.append(context_.file_memory, entry.data.first(shape.fields_size)));
  STILLCODEC_TRY(joined_.append(context_.file_memory, body.value_or(unended)));
  if (entry.tag == kScanIndex && body && trailer != nullptr) {
    STILLCODEC_TRY(append_restart_lists(*body, *trailer, complete));
  }
  // Whoever asks for the headers alone may have only the start of the file.
  if (!complete && !(context_.options.headers_only && trailer != nullptr)) {
    STILLCODEC_TRY(context_.warn_harmless(malformed(
        entry.offset, "the data of SPIFF entry {} is missing or cut short", Hex{entry.tag})));
  }
  return context_.metadata.add(MetadataKind::spiff_entry, joined_.span(), entry.tag);
}

// Stops at the first list that is not there.
Status EntryCollector::append_restart_lists(Bytes scan_list, const InputWindow& trailer,
                                            bool& complete) {
  for (size_t i = 0; i < scan_list.size() / kScanRecordSize; ++i) {
    const ScanRecord scan = scan_record(scan_list, i);
    if (scan.restart_list == 0) continue;
    const Bytes list = from_offset(trailer, scan.restart_list);
    complete = scan.restart_count <= list.size() / 4;
    if (!complete) break;
    const size_t size = size_t{scan.restart_count} * 4;
    STILLCODEC_TRY(context_.metadata.check_room(uint64_t{joined_.size()} + size));
    STILLCODEC_TRY(joined_.append(context_.file_memory, list.first(size)));
  }
  return {};
}

}  // namespace stillcodec::spiff
