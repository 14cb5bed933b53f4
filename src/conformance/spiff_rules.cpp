#include "conformance/spiff_rules.h"

#include <array>
#include <tuple>

#include "conformance/spiff_image_rules.h"
#include "spiff/entry_rules.h"
#include "spiff/whole_file.h"
#include "wrap/restated_tables.h"
#include "wrap/spiff_index.h"

namespace stillcodec::conformance {
namespace {

using spiff::Entry;
using Body = spiff::EntryShape::Body;

constexpr const char* kHeaderClause = "T.84 F.2.1";
constexpr const char* kDirectoryClause = "T.84 F.2.2";

class SpiffChecker {
 public:
  SpiffChecker(Report& report, Bytes file)
      : report_(report), file_(file), header_(spiff::read_header(file)) {}

  void check(FrameObserver* observer) {
    check_header();
    Result<size_t> begin = spiff::read_directory(report_.memory, file_, entries_);
    spiff::EntryRules rules(header_);
    for (const Entry& entry : entries_) check_fields(entry, rules);
    if (!report_.add(kDirectoryClause, begin.take_status())) return;

    image_begin_ = begin.value();
    // JPEG data shows its own end, so an offset that points into it is the fault of the entry.
    const size_t limit = header_.compression == spiff::Compression::jpeg
                             ? file_.size()
                             : spiff::item_end(entries_.span(), image_begin_, file_.size());
    image_ = check_image_data(report_, header_, file_.first(limit), image_begin_, 15, observer);
    for (const Entry& entry : entries_) {
      if (!report_.stopped()) check_body(entry);
    }
    report_.prefer(image_.usage.indirect_data || image_.end == file_.size(), "T.84 F.2", image_.end,
                   "{} byte(s) follow the image data, but no entry points to them",
                   file_.size() - image_.end);
    check_profile();
  }

 private:
  void check_header() {
    const auto expect = [&](bool holds, size_t offset, const char* pattern, auto... arguments) {
      report_.expect(holds, kHeaderClause, offset, pattern, arguments...);
    };
    expect(header_.length == 32, 4, "HLEN is {}, but must be 32", header_.length);
    // Amendment 1 lets a registration raise the version, as JPEG-LS did.
    expect(header_.version >> 8 == 1 || header_.version >> 8 == 2, 12,
           "the major version is {}, but must be 1 or 2", header_.version >> 8);
    expect(header_.profile <= spiff::Profile::continuous_tone_fax, 14,
           "the profile P must be 0 to 4");
    expect(header_.components != 0, 15, "the number of components NC is 0");
    expect(header_.size.height != 0, 16, "the height is 0");
    expect(header_.size.width != 0, 20, "the width is 0");
    size_t field = 0;
    if (const char* fault = spiff::format_fault(header_, field)) expect(false, 24 + field, fault);
    report_.prefer(header_.resolution_unit <= 2, kHeaderClause, 27,
                   "the resolution unit R must be 0 to 2");
    report_.prefer(header_.vertical_resolution != 0, kHeaderClause, 28,
                   "the vertical resolution is 0");
    report_.prefer(header_.horizontal_resolution != 0, kHeaderClause, 32,
                   "the horizontal resolution is 0");
  }

  void check_fields(const Entry& entry, spiff::EntryRules& rules) {
    const auto offset = static_cast<size_t>(entry.offset);
    if (entry.tag == spiff::kEndOfDirectory) {
      report_.expect(ByteReader(file_.subspan(offset + 2)).u16() == spiff::kEntryHeadSize,
                     "T.84 F.2.2.3", offset + 2, "the length of EOD must be 8");
    }
    report_.prefer(entry.size() % 4 == 0, kDirectoryClause, offset + 2,
                   "an entry has {} bytes, which is not a multiple of 4", entry.size());
    report_.prefer(entry.tag >> 24 == 0, kDirectoryClause, offset + 4,
                   "the top byte of ETAG is not 0");
    if (const auto fault = rules.check(entry)) {
      report_.prefer(false, fault->clause, offset + spiff::kEntryHeadSize + fault->field,
                     fault->message);
    }
    has_orientation_ |= entry.tag == spiff::kOrientation;
  }

  [[nodiscard]] size_t offset_of(Bytes part) const { return part.data() - file_.data(); }

  // The bytes from `location` on, which the field at `offset` gives, if that is a proper place.
  std::optional<Bytes> follow(uint32_t location, const char* clause, uint64_t offset) {
    image_.usage.indirect_data = true;
    if (report_.expect(location >= image_.end && location < file_.size(), clause, offset,
                       "offset {} is not between the image data and the end of the file",
                       location)) {
      return file_.subspan(location);
    }
    return std::nullopt;
  }

  void check_body(const Entry& entry) {
    const spiff::EntryShape shape = spiff::shape_of(entry.tag);
    if (shape.body == Body::none || entry.data.size() < shape.fields_size) return;
    const char* clause = spiff::clause_of(entry.tag);
    const uint32_t location = spiff::location_of(entry);
    std::optional<Bytes> source = entry.data.subspan(shape.fields_size);
    if (location != 0) source = follow(location, clause, offset_of(entry.data) + shape.location_at);
    if (!source) return;
    const std::optional<Bytes> body = spiff::body_of(entry, *source);
    if (!report_.expect(body.has_value(), clause, entry.offset,
                        shape.body == Body::string ? "the string has no zero to end it"
                                                   : "the entry's data is cut short") ||
        !report_.spend_samples(shape.body == Body::thumbnail ? file_.size() : body->size())) {
      return;
    }
    if (shape.body == Body::thumbnail) check_thumbnail(entry, *body);
    if (header_.compression != spiff::Compression::jpeg) return;
    if (shape.body == Body::tiles) check_tile_index(entry, *body);
    if (shape.body == Body::scans) check_scan_index(entry, *body);
  }

  void check_thumbnail(const Entry& entry, Bytes body) {
    const spiff::Header image = spiff::thumbnail_header(entry);
    if (image.components == 0 || image.size.area() == 0) return;
    const size_t begin = offset_of(body);
    const size_t end = spiff::item_end(entries_.span(), begin, begin + body.size());
    // The report describes the main image.
    const auto kept = std::tuple(report_.format, report_.form, report_.process);
    check_image_data(report_, image, file_.first(end), begin, entry.offset, nullptr);
    std::tie(report_.format, report_.form, report_.process) = kept;
  }

  const JpegIndex& index() {
    if (!std::exchange(indexed_, true)) {
      const Bytes stream = file_.first(image_.end).subspan(image_begin_);
      report_.attempt(index_jpeg(report_.memory, stream, index_));
    }
    return index_;
  }

  // Reports the first word of `list` that is not the offset it should be.
  void check_offsets(Bytes list, std::span<const uint64_t> actual, const char* clause,
                     const char* what) {
    ByteReader reader(list, offset_of(list));
    for (const uint64_t place : actual) {
      const uint64_t offset = reader.offset();
      const uint32_t claimed = reader.u32();
      if (!report_.expect(claimed == image_begin_ + place, clause, offset,
                          "the index gives {} for {}, which is at {}", claimed, what,
                          image_begin_ + place)) {
        return;
      }
    }
  }

  void check_tile_index(const Entry& entry, Bytes list) {
    const char* clause = spiff::clause_of(entry.tag);
    const size_t count = index().tiles.size();
    if (report_.expect(list.size() / 4 == count && count >= 2, clause, offset_of(entry.data) + 4,
                       "the index has {} tiles, and the image has {}", list.size() / 4, count)) {
      check_offsets(list, index_.tiles.span(), clause, "a tile");
    }
  }

  void check_scan_index(const Entry& entry, Bytes list) {
    const char* clause = spiff::clause_of(entry.tag);
    const size_t count = index().scans.size();
    report_.expect(has_independent_scans(file_.first(image_.end).subspan(image_begin_)), clause,
                   entry.offset,
                   "a scan index needs all tables before the first scan, or before every scan");
    if (!report_.expect(list.size() / spiff::kScanRecordSize == count, clause,
                        offset_of(entry.data) + 4, "the index has {} scans, but the image has {}",
                        list.size() / spiff::kScanRecordSize, count)) {
      return;
    }
    for (size_t i = 0; i < count; ++i) {
      const JpegIndex::Scan& scan = index_.scans[i];
      const spiff::ScanRecord record = spiff::scan_record(list, i);
      const Bytes words = list.subspan(i * spiff::kScanRecordSize);
      check_offsets(words, std::array{scan.start, scan.end}, clause, "the start or end of a scan");
      if (!report_.expect(record.restart_count == scan.restart_count, clause, offset_of(words) + 12,
                          "the index gives {} restart markers, but the scan has {}",
                          record.restart_count, scan.restart_count) ||
          record.restart_list == 0) {
        continue;
      }
      if (const auto restarts = follow(record.restart_list, clause, offset_of(words) + 8)) {
        check_offsets(*restarts,
                      index_.restarts.span().subspan(scan.first_restart, scan.restart_count),
                      clause, "a restart marker");
      }
    }
  }

  void check_profile() {
    static constexpr std::array kClauses{"T.84 F.1.2.1", "T.84 F.1.2.2", "T.84 F.1.2.3",
                                         "T.84 F.1.2.4"};
    const auto profile = static_cast<size_t>(header_.profile);
    if (profile == 0 || profile > kClauses.size()) return;
    image_.usage.orientation = has_orientation_;
    if (const char* demand = spiff::unmet_demand(header_, image_.usage)) {
      report_.prefer(false, kClauses[profile - 1], 14, "profile {} needs {}", profile, demand);
    }
  }

  Report& report_;
  Bytes file_;
  spiff::Header header_;
  Buffer<Entry> entries_;
  bool has_orientation_ = false;
  size_t image_begin_ = 0;
  ImageSummary image_;
  bool indexed_ = false;
  JpegIndex index_;
};

}  // namespace

void check_spiff(Report& report, Bytes file, FrameObserver* observer) {
  report.spiff = true;
  if (report.expect(file.size() >= spiff::kHeaderSize, kHeaderClause, file.size(),
                    "the file ends inside its header")) {
    SpiffChecker(report, file).check(observer);
  }
}

}  // namespace stillcodec::conformance
