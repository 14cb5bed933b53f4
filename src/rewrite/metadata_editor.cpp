#include "rewrite/metadata_editor.h"

#include "jpeg/metadata/exif_editor.h"
#include "jpeg/metadata/photoshop.h"
#include "jpeg/metadata/xmp.h"
#include "jpeg/syntax/application.h"
#include "jpeg/syntax/write_segments.h"
#include "rewrite/thumbnail.h"
#include "rewrite/xmp_changes.h"

namespace stillcodec {
namespace {

using namespace jpeg;
using Kind = Application::Kind;

constexpr const char* kCannotFollow = "it cannot be edited with the picture";

// Data that spans segments is gathered first, and written in the place of its first segment.
class MetadataEditor {
 public:
  MetadataEditor(const EditContext& context, const Change& change, const TrailerOutcome& trailer,
                 Bytes stream, ByteWriter& out)
      : context_(context), change_(change), trailer_(trailer), stream_(stream), out_(out) {}

  Status run() {
    SegmentReader reader(stream_);
    for (const Segment& segment : reader) {
      if (!is_metadata(segment.marker)) continue;
      STILLCODEC_TRY(segments_.push_back(memory_, segment));
      const auto [kind, payload] = identify_application(segment);
      if (kind == Kind::xmp) STILLCODEC_TRY(xmp_.add_standard(payload));
      if (kind == Kind::extended_xmp) STILLCODEC_TRY(xmp_.add_extension(payload));
      if (kind == Kind::photoshop) STILLCODEC_TRY(resources_.append(memory_, payload));
    }
    size_t copied = 0;
    for (; next_ < segments_.size(); ++next_) {
      out_.put(stream_.subspan(copied, static_cast<size_t>(segments_[next_].offset) - copied));
      STILLCODEC_TRY(edit(segments_[next_]));
      copied = static_cast<size_t>(segments_[next_].end());
    }
    out_.put(stream_.first(reader.offset()).subspan(copied));
    return out_.status();
  }

 private:
  Status copy_unless(bool drop, const Segment& segment) {
    if (!drop) write_segment(out_, segment.marker, segment.parameters);
    return {};
  }

  Status edit(const Segment& segment) {
    if (segment.marker == kCom) return copy_unless(strip_.comments, segment);
    const auto [kind, payload] = identify_application(segment);
    switch (kind) {
      case Kind::jfif:
        return edit_jfif(payload);
      case Kind::jfif_thumbnail:
        STILLCODEC_TRY(note_thumbnail());
        return copy_unless(change_.drops_thumbnails(), segment);
      case Kind::exif:
        return edit_exif(payload);
      case Kind::xmp:
        return strip_.xmp ? Status() : edit_packet(payload);
      case Kind::extended_xmp:
        return {};
      case Kind::photoshop:
        return edit_resources();
      case Kind::icc:
      case Kind::adobe:  // Both describe three components.
        return copy_unless(change_.edit.gray, segment);
      case Kind::multi_picture:
        return copy_unless(strip_.trailer || (trailer_.lost_pictures && trailer_.pictures.empty()),
                           segment);
      case Kind::gain_map:
        return copy_unless(strip_.others || trailer_.lost_gain_map, segment);
      case Kind::other:
        return strip_.others ? Status() : edit_unknown(segment);
    }
    return {};
  }

  // Call it for a thumbnail that is dropped whenever pixels move.
  Status note_thumbnail() {
    const bool is_unasked = change_.edit.moves_pixels() && !strip_.thumbnails;
    return is_unasked ? context_.note_dropped("a thumbnail", kCannotFollow) : Status();
  }

  // T.871 10.1: the version, the unit, two densities, and a thumbnail after its width and height.
  Status edit_jfif(Bytes payload) {
    constexpr size_t kFieldBytes = 9;
    const bool has_thumbnail = payload.size() > kFieldBytes;
    if (has_thumbnail && payload[7] != 0) STILLCODEC_TRY(note_thumbnail());
    const bool shrinks = has_thumbnail && change_.drops_thumbnails();
    if (shrinks) payload = payload.first(kFieldBytes);
    begin_application(out_, Kind::jfif, payload.size());
    out_.put(payload);
    STILLCODEC_TRY(out_.status());
    const std::span<uint8_t> fields = out_.pending().last(payload.size());
    if (shrinks) fields[7] = fields[8] = 0;
    if (change_.edit.turn.transposes() && fields.size() >= 7) {
      std::swap_ranges(&fields[3], &fields[5], &fields[5]);
    }
    return {};
  }

  Status edit_exif(Bytes first_part) {
    Buffer<uint8_t> tiff;
    STILLCODEC_TRY(tiff.append(memory_, first_part));
    for (; next_ + 1 < segments_.size(); ++next_) {
      const auto [kind, part] = identify_application(segments_[next_ + 1]);
      if (kind != Kind::exif || has_tiff_header(part) || !has_tiff_header(first_part)) break;
      STILLCODEC_TRY(tiff.append(memory_, part));
    }
    ExifEditor editor(tiff);
    if (strip_.exif) return keep_only_orientation();
    if (strip_.gps && !(editor.remove_position() && editor.remove_xmp())) {
      STILLCODEC_TRY(keep_only_orientation());
      return context_.note_dropped("the EXIF data", "it is too damaged to find a position in");
    }
    if (strip_.xmp) editor.remove_xmp();
    if (change_.reorients) editor.set_orientation(change_.orientation);
    if (change_.edit.moves_pixels()) editor.set_size(change_.edit.result_size());
    if (change_.edit.turn.transposes()) editor.swap_resolutions();
    STILLCODEC_TRY(edit_thumbnail(editor, std::max(tiff.size(), room_in(Kind::exif))));
    write_in_parts(out_, Kind::exif, tiff.span());
    return {};
  }

  Status keep_only_orientation() {
    if (change_.orientation.number != 1 && !std::exchange(wrote_orientation_, true)) {
      write_orientation(out_, change_.orientation);
    }
    return {};
  }

  // A thumbnail with metadata of its own could hold a position, and is made anew as well.
  Status edit_thumbnail(ExifEditor& editor, size_t room) {
    const Bytes old = editor.thumbnail();
    const bool is_stale =
        change_.edit.moves_pixels() || change_.edit.gray ||
        (strip_.gps && (find_application(old, Kind::exif) || find_application(old, Kind::xmp)));
    if (strip_.thumbnails) editor.remove_thumbnail();
    if (!is_stale || !editor.has_thumbnail()) return {};

    // Making one can take a decode of the picture, so it is done only once.
    if (!old.empty() && !std::exchange(made_thumbnail_, true)) {
      ByteWriter fresh(memory_);
      const Result<Size> size = make_thumbnail(context_, change_.edit, old, stream_, fresh);
      if (size.ok() && fresh.status().ok()) {
        STILLCODEC_ASSIGN(const bool fits,
                          editor.replace_thumbnail(memory_, fresh.pending(), size.value(), room));
        if (fits) return {};
      }
    }
    editor.remove_thumbnail();
    return context_.note_dropped("the EXIF thumbnail", kCannotFollow);
  }

  // The extension belongs to the first packet.
  Status edit_packet(Bytes payload) {
    Buffer<uint8_t> joined;
    if (!std::exchange(wrote_xmp_, true)) STILLCODEC_TRY(xmp_.join(joined));
    const XmpChanges changes(change_, trailer_);
    ByteWriter edited(memory_);
    edit_xmp(joined.empty() ? payload : joined.span(), changes, edited);
    STILLCODEC_TRY(edited.status());
    STILLCODEC_TRY(write_xmp(out_, edited.pending()));
    return changes.dropped_picture() ? context_.note_dropped("a picture in the XMP", kCannotFollow)
                                     : Status();
  }

  // Photoshop's copies of EXIF and XMP go wherever the originals are changed.
  [[nodiscard]] bool drops_resource(uint16_t id) const {
    const bool is_outdated = strip_.gps || change_.reorients || change_.edit.moves_pixels();
    if (id == Resource::kIptc || id == Resource::kIptcDigest) return strip_.iptc;
    if (id == Resource::kExif || id == Resource::kMoreExif) return strip_.exif || is_outdated;
    if (id == Resource::kXmp) return strip_.xmp || is_outdated;
    return is_thumbnail(id) ? change_.drops_thumbnails() : strip_.others;
  }

  static bool is_thumbnail(uint16_t id) {
    return id == Resource::kThumbnail || id == Resource::kOldThumbnail;
  }

  Status edit_resources() {
    ByteWriter kept(memory_);
    ByteReader reader(resources_.span());
    while (const std::optional<Resource> resource = read_resource(reader)) {
      if (is_thumbnail(resource->id)) STILLCODEC_TRY(note_thumbnail());
      if (!drops_resource(resource->id)) kept.put(resource->whole);
    }
    if (!strip_.iptc && !strip_.gps && !strip_.others) kept.put(reader.rest());
    resources_.clear();
    write_resources(out_, kept.pending());
    return kept.status();
  }

  // Content credentials, for one, repeat the EXIF fields by name.
  Status edit_unknown(const Segment& segment) {
    using namespace std::string_view_literals;
    const std::string_view text = text_of(segment.parameters);
    const auto holds = [=](std::string_view mark) {
      return text.find(mark) != std::string_view::npos;
    };
    if (strip_.gps && (holds("Exif\0\0"sv) || holds("GPSLatitude"))) {
      return context_.note_dropped("an application segment", "it may hold a position");
    }
    return copy_unless(false, segment);
  }

  const EditContext& context_;
  const Change& change_;
  const TrailerOutcome& trailer_;
  Bytes stream_;
  ByteWriter& out_;
  const Strip& strip_ = change_.strip;
  MemoryBudget& memory_ = context_.memory;

  Buffer<Segment> segments_;  // The application segments and comments.
  size_t next_ = 0;
  XmpParts xmp_{memory_};
  Buffer<uint8_t> resources_;
  bool wrote_orientation_ = false;
  bool wrote_xmp_ = false;
  bool made_thumbnail_ = false;
};

}  // namespace

Status edit_metadata(const EditContext& context, const Change& change,
                     const TrailerOutcome& trailer, Bytes stream, ByteWriter& out) {
  return MetadataEditor(context, change, trailer, stream, out).run();
}

}  // namespace stillcodec
