#include "wrap/spiff_frame.h"

#include "spiff/entry_rules.h"
#include "spiff/writer.h"

namespace stillcodec {

Status SpiffFrame::plan(const spiff::Header& header, const SpiffOptions& options,
                        const JpegIndex& index, spiff::Usage usage, uint64_t stream_size) {
  header_ = header;
  header_.profile = options.profile;
  stream_size_ = stream_size;
  if (options.color_space) header_.color_space = spiff::code_of(*options.color_space);
  if (options.resolution) STILLCODEC_TRY(spiff::set_resolution(header_, *options.resolution));
  STILLCODEC_TRY(choose_entries(options, index));
  // The first pass gives the indexes their sizes, and so the image its offset.
  STILLCODEC_TRY(write_indexes(index, 0));
  STILLCODEC_TRY(write_indexes(index, spiff::image_offset(entries_.span())));
  return check(usage);
}

// The tile index comes first, so that a reader finds it in the first bytes that it fetches.
Status SpiffFrame::choose_entries(const SpiffOptions& options, const JpegIndex& index) {
  const bool tiled = index.tiles.size() >= 2;
  if (tiled && options.tile_index && !spiff::has_entry(options.entries, spiff::kTileIndex)) {
    STILLCODEC_TRY(entries_.push_back(memory_, {spiff::kTileIndex, {}, 0}));
  }
  if (options.orientation.number != 1 && !spiff::has_entry(options.entries, spiff::kOrientation) &&
      options.profile != spiff::Profile::base && options.profile != spiff::Profile::progressive) {
    orientation_ = spiff::orientation_data(options.orientation);
    STILLCODEC_TRY(entries_.push_back(memory_, {spiff::kOrientation, orientation_, 0}));
  }
  for (const spiff::Entry& entry : options.entries) {
    if (entry.tag != spiff::kTileIndex || tiled) STILLCODEC_TRY(entries_.push_back(memory_, entry));
  }
  // From here on, an index entry's `offset` holds the location that was asked for.
  for (spiff::Entry& entry : entries_) entry.offset = spiff::location_of(entry);
  return {};
}

Status SpiffFrame::write_indexes(const JpegIndex& index, uint64_t base) {
  const bool indexes_scans = spiff::has_entry(entries_.span(), spiff::kScanIndex);
  const bool lists_restarts = indexes_scans && header_.profile == spiff::Profile::none;
  const uint64_t restarts_at = base + stream_size_;
  if ((indexes_scans || spiff::has_entry(entries_.span(), spiff::kTileIndex)) &&
      restarts_at + (lists_restarts ? 4 * uint64_t{index.restarts.size()} : 0) > UINT32_MAX) {
    return over_limit("the offsets of a SPIFF index end at 4 GiB: set spiff.tileIndex to false");
  }
  const auto put = [&](uint64_t value) { lists_.u32(static_cast<uint32_t>(value)); };
  // Each index starts with its location, which the writer fills in, and its count.
  lists_.drain();
  put(0);
  put(index.tiles.size());
  for (const uint64_t tile : index.tiles) put(base + tile);
  const size_t scans_begin = lists_.pending().size();
  put(0);
  put(index.scans.size());
  for (const JpegIndex::Scan& scan : index.scans) {
    put(base + scan.start);
    put(base + scan.end);
    put(lists_restarts && scan.restart_count != 0 ? restarts_at + 4 * uint64_t{scan.first_restart}
                                                  : 0);
    put(scan.restart_count);
  }
  const size_t restarts_begin = lists_.pending().size();
  for (size_t i = 0; lists_restarts && i < index.restarts.size(); ++i) {
    put(base + index.restarts[i]);
  }
  STILLCODEC_TRY(lists_.status());

  const std::span<uint8_t> lists = lists_.pending();
  restart_lists_ = lists.subspan(restarts_begin);
  for (spiff::Entry& entry : entries_) {
    if (entry.tag != spiff::kTileIndex && entry.tag != spiff::kScanIndex) continue;
    const auto data = entry.tag == spiff::kTileIndex
                          ? lists.first(scans_begin)
                          : lists.first(restarts_begin).subspan(scans_begin);
    data[0] = entry.offset != 0 ? 1 : 0;  // Any location but 0 asks for indirect data.
    entry.data = data;
  }
  return {};
}

Status SpiffFrame::check(spiff::Usage usage) const {
  size_t field = 0;
  if (const char* fault = spiff::format_fault(header_, field)) {
    return bad_argument("container 'spiff' cannot hold this image: {}", fault);
  }
  spiff::EntryRules rules(header_);
  for (const spiff::Entry& entry : entries_) {
    if (const auto fault = rules.check(entry)) {
      return bad_argument("spiff.entries breaks {}: {}", fault->clause, fault->message);
    }
    if (!spiff::body_of(entry, entry.data.subspan(spiff::shape_of(entry.tag).fields_size))) {
      return bad_argument("spiff.entries breaks {}: the data is too short",
                          spiff::clause_of(entry.tag));
    }
    usage.orientation |= entry.tag == spiff::kOrientation;
    usage.indirect_data |= spiff::is_indirect(entry);
  }
  const char* demand = spiff::unmet_demand(header_, usage);
  if (demand == nullptr) return {};
  return bad_argument("spiff.profile {} needs {}", static_cast<int>(header_.profile), demand);
}

Status SpiffFrame::write_opening(ByteWriter& out) const {
  return spiff::write_opening(header_, entries_.span(), stream_size_ + restart_lists_.size(), out);
}

Status SpiffFrame::write_closing(ByteWriter& out) const {
  out.put(restart_lists_);
  return spiff::write_indirect_data(entries_.span(), stream_size_ + restart_lists_.size(), out);
}

}  // namespace stillcodec
