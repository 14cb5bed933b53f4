#include "rewrite/transcoder.h"

#include <algorithm>

#include "image/detect.h"
#include "image/null_sink.h"
#include "jpeg/decode/decoder.h"
#include "jpeg/encode/recode/frame_recoder.h"
#include "jpeg/syntax/write_segments.h"
#include "rewrite/jpeg_probe.h"
#include "rewrite/multi_picture.h"

namespace stillcodec {
namespace {

using namespace jpeg;
using encode::FrameNeeds;

bool starts_scan(const Segment& segment) { return segment.marker == kSos; }

// Whether a segment that follows a frame's first scan belongs to what comes after that frame.
bool ends_frame(const Segment& segment) {
  const uint8_t marker = segment.marker;
  return is_sof(marker) || marker == kEoi || marker == kSoi || marker == kDhp || marker == kExp ||
         marker == kSrf || marker == kDtt;
}

bool is_beyond_baseline(const Segment& segment) {
  for (ByteReader reader = segment.reader(); segment.marker == kDqt && reader.remaining() != 0;) {
    const QuantizationTable steps = read_quantization_entry(reader).table;
    if (*std::max_element(steps.begin(), steps.end()) > 255) return true;
  }
  return segment.marker == kDqs;
}

// The decoder hands over each frame. This follows it through the outline, and copies the segments
// that the new frames do not replace.
class Transcoder final : private FrameObserver {
 public:
  Transcoder(const TranscodeOptions& options, const encode::EditRequest& request,
             const DecodeOptions& decoding)
      : options_(options), request_(request), context_(decoding, no_pixels_) {}

  Status run(Bytes file, ByteWriter& out) {
    for (const Segment& segment : SegmentReader(file)) {
      if (!is_rst(segment.marker)) STILLCODEC_TRY(outline_.push_back(memory_, segment));
    }
    STILLCODEC_TRY(decode(file));
    if (frames_ == 0) return truncated(file.size(), "the file ends before its first scan");
    settle_version();
    if (options_.process != 0 && whole_.process.number() != options_.process) {
      return bad_argument("process {} does not fit this file, which these options make process {}",
                          options_.process, whole_.process.number());
    }
    STILLCODEC_TRY(body_.status());

    // VER precedes all but application segments and comments (T.84 B.3).
    const size_t start = out.pending().size();
    out.put(body_.pending().first(version_place_));
    if (whole_.extensions != 0) write_version(out, version_of(first_.value_or(whole_)));
    out.put(body_.pending().subspan(version_place_));
    write_marker(out, kEoi);
    return keep_trailer(file, start, out);
  }

  [[nodiscard]] const encode::FrameEdit& edit() const { return edit_; }

 private:
  Status run_decoder(Bytes file, DecodeContext& context, FrameObserver* observer) const {
    std::unique_ptr<jpeg::Decoder> decoder;
    STILLCODEC_TRY(create<jpeg::Decoder>(decoder, context));
    if (observer != nullptr) decoder->observe_frames(*observer);
    if (!options_.tables.empty()) STILLCODEC_TRY(decoder->read_tables(options_.tables));
    return run_to_end(*decoder, file, context.file_memory);
  }

  Status decode(Bytes file) {
    write_marker(body_, kSoi);
    STILLCODEC_TRY(run_decoder(file, context_, this));
    STILLCODEC_TRY(failure_.clone());
    return options_.tolerance == Tolerance::damage ? Status() : find_loss(file);
  }

  // Whether tiles and stages fit together shows only when they are put together. A picture that is
  // too large for that is judged by its frames.
  Status find_loss(Bytes file) {
    const auto loss_in = [](const DecodeContext& context) {
      const Problem* loss = context.diagnostics.first_loss();
      return loss == nullptr ? Status() : Status::error(*loss);
    };
    if (!context_.info.tiling && !context_.info.jpeg->hierarchical) return loss_in(context_);
    DecodeOptions drawing = context_.options;
    drawing.output = Output::rgba;
    DecodeContext context(drawing, no_pixels_);
    Status status = run_decoder(file, context, nullptr);
    if (status.ok()) return loss_in(context);
    return status.problem().code == ErrorCode::limit ? loss_in(context_) : std::move(status);
  }

  // The decoder could take a failure here for damage that it may pass over.
  Status frame_done(const CodedFrame& frame) override {
    if (failure_.ok()) failure_ = write_frame(frame);
    return failure_.clone();
  }

  Status write_frame(const CodedFrame& frame) {
    while (next_ < outline_.size() && outline_[next_].offset != frame.offset) {
      STILLCODEC_TRY(carry_over(outline_[next_++]));
    }
    if (next_ == outline_.size()) {
      return malformed(0, "the file's segments are out of step with its frames");
    }
    if (frames_++ == 0 && version_place_ == 0) version_place_ = body_.pending().size();
    const auto rest = outline_.span().subspan(++next_);
    const auto first_scan = std::find_if(rest.begin(), rest.end(), starts_scan);
    const auto own = rest.first(std::find_if(first_scan, rest.end(), ends_frame) - rest.begin());
    next_ += own.size();

    // Metadata keeps its side of the first scan, as what comes later may not count.
    size_t i = 0;
    for (; i < own.size() && own[i].marker != kSos; ++i) STILLCODEC_TRY(carry_over(own[i]));
    STILLCODEC_TRY(read_scans(own, frame.header));
    if (scans_.empty()) return malformed(frame.offset, "a frame has no scan");
    if (frame.header.size.height == 0) return truncated(frame.offset, "the frame has no rows");
    STILLCODEC_ASSIGN(edit_, encode::plan_edit(frame.header, request_));
    STILLCODEC_ASSIGN(
        const FrameNeeds needs,
        recoder_.recode(frame, {frame.offset, hierarchical_, scans_.span(), edit_, all_extended_}));
    add_needs(needs, frame.header.type);
    for (; i < own.size(); ++i) STILLCODEC_TRY(carry_over(own[i]));
    return {};
  }

  // A damaged scan header ends the list, as it has ended the decode.
  Status read_scans(std::span<const Segment> segments, const FrameHeader& header) {
    scans_.clear();
    encode::Scan scan;
    for (const Segment& segment : segments) {
      if (segment.marker == kSrs) {
        const Result<Rect> region = read_scan_region(segment);
        if (region.ok()) scan.region = region.value();
      }
      if (segment.marker != kSos) continue;
      if (!read_scan_header(segment, scan.header).ok()) break;
      if (!match_components(scan.header, header, segment.offset).ok()) scan.region.reset();
      STILLCODEC_TRY(scans_.push_back(memory_, std::exchange(scan, {})));
    }
    return {};
  }

  Status carry_over(const Segment& segment) {
    const uint8_t marker = segment.marker;
    const bool structural = marker == kDhp || marker == kExp || marker == kSrf || marker == kDti ||
                            marker == kDtt || marker == kDcr;
    if (version_place_ == 0 && (structural || marker == kVer)) {
      version_place_ = body_.pending().size();
    }
    if (!structural && !is_metadata(marker)) return {};
    if (marker == kDtt) settle_version();
    write_segment(body_, marker, segment.parameters);
    return structural ? follow_structure(segment) : Status();
  }

  Status follow_structure(const Segment& segment) {
    if (request_.moves_pixels() || request_.gray) {
      return unsupported(segment.offset, "{} cannot be turned, cropped or made grey without loss",
                         segment.marker == kDti   ? "a tiled file"
                         : segment.marker == kDcr ? "a file whose components are offset"
                                                  : "a hierarchical file");
    }
    if (segment.marker == kSrf) tile_.extensions |= kHierarchicalRefinement;
    if (segment.marker == kDti) {
      STILLCODEC_ASSIGN(const TiledImage image, read_tiled_image(segment));
      tiling_ = static_cast<uint8_t>((image.type + 1) * kSimpleTiling);
      all_extended_ = tiling_ != kCompositeTiling && std::any_of(outline_.begin(), outline_.end(),
                                                                 is_beyond_baseline);  // T.84 E.2
    }
    if (segment.marker == kDhp) {
      FrameHeader header;
      STILLCODEC_TRY(read_frame_header(segment, header));
      if (header.size.height == 0) {
        return unsupported(segment.offset, "a hierarchy without a height cannot be transcoded");
      }
      hierarchical_ = true;
    }
    if (segment.marker == kDtt) {
      hierarchical_ = false;
      recoder_.start_tile();
      if (tiling_ == kCompositeTiling && frames_ != 0) {  // T.84 E.4
        write_version(body_, {});
        tile_version_end_ = body_.pending().size();
      }
    }
    return {};
  }

  static void widen(FrameNeeds& needs, const FrameNeeds& more) {
    if (more.process.capability() > needs.process.capability()) needs.process = more.process;
    needs.extensions |= more.extensions;
  }

  // A lossless frame that ends a DCT hierarchy does not count towards the process (T.84 B.3).
  void add_needs(FrameNeeds needs, FrameType type) {
    if (type.differential && type.lossless()) needs.process = {};
    needs.extensions |= tiling_;
    widen(tile_, needs);
  }

  static Version version_of(const FrameNeeds& needs) {
    return {1, 0, needs.process.capability(), needs.extensions};
  }

  // At the end of each tile, and of the image. A composite tile's VER was written before its
  // frames were known, so its last two bytes, CAP0 and CAP1, are filled in here.
  void settle_version() {
    if (frames_ == 0) return;
    widen(whole_, tile_);
    if (tiling_ == kCompositeTiling && !first_) first_ = tile_;
    if (tile_version_end_ != 0 && body_.status().ok()) {
      body_.pending()[tile_version_end_ - 2] = version_of(tile_).process;
      body_.pending()[tile_version_end_ - 1] = tile_.extensions;
    }
    tile_ = {};
  }

  // Cameras put further pictures and even videos after EOI.
  Status keep_trailer(Bytes file, size_t start, ByteWriter& out) {
    const Segment& last = outline_[outline_.size() - 1];
    if (last.marker != kEoi || last.end() >= file.size()) return out.status();
    STILLCODEC_TRY(out.status());
    const auto end = static_cast<size_t>(last.end());
    move_multi_picture_index(file.first(end), out.pending().subspan(start));
    out.put(file.subspan(end));
    return out.status();
  }

  const TranscodeOptions& options_;
  const encode::EditRequest& request_;
  encode::FrameEdit edit_;  // Of the latest frame.
  NullSink no_pixels_;
  DecodeContext context_;
  MemoryBudget& memory_ = context_.file_memory;
  Buffer<Segment> outline_;  // Of the whole file, without the restart markers.
  size_t next_ = 0;          // The first segment of the outline that has not been dealt with.
  Buffer<encode::Scan> scans_;
  Status failure_;

  ByteWriter body_{memory_};  // The new stream without its first VER and its EOI.
  encode::FrameRecoder recoder_{options_.coding, options_.limits.max_scans, memory_, body_};
  size_t version_place_ = 0;
  size_t tile_version_end_ = 0;
  uint64_t frames_ = 0;
  bool hierarchical_ = false;
  bool all_extended_ = false;
  uint8_t tiling_ = 0;  // Its part of CAP1.
  FrameNeeds tile_;
  FrameNeeds whole_;
  std::optional<FrameNeeds> first_;  // Of the first tile of a composite image.
};

}  // namespace

Result<encode::FrameEdit> transcode_stream(Bytes file, const TranscodeOptions& options,
                                           ByteWriter& out, const encode::EditRequest& request) {
  if (!starts_with(file, "\xFF\xD8")) {
    const size_t soi = *find_late_soi(file, true);
    return soi == 0
               ? unrecognized(0, "the input is not a JPEG file")
               : unrecognized(
                     soi, "other bytes come before the SOI marker of the JPEG, at offset {}", soi);
  }
  DecodeOptions decoding;
  decoding.output = Output::planes;
  decoding.strict = options.tolerance == Tolerance::none;
  decoding.limits = options.limits;
  std::unique_ptr<Transcoder> transcoder;
  STILLCODEC_TRY(create<Transcoder>(transcoder, options, request, decoding));
  STILLCODEC_TRY(transcoder->run(file, out));
  return transcoder->edit();
}

}  // namespace stillcodec
