#include "jpeg/decode/decoder.h"

#include <utility>

namespace stillcodec::jpeg {
namespace {

bool defines_tables(uint8_t marker) { return marker == kDqt || marker == kDht || marker == kDac; }

// A limit or a wrong option is never a mere warning.
bool is_damage(ErrorCode code) { return code != ErrorCode::limit && code != ErrorCode::argument; }

}  // namespace

// As SOI resets them, DAC and DRI do not carry over to the image (T.81 E.2.1).
Status Decoder::create_after_soi(DecodeContext& context, std::unique_ptr<FormatDecoder>& decoder) {
  STILLCODEC_TRY(create<Decoder>(decoder, context));
  auto& made = static_cast<Decoder&>(*decoder);
  made.in_image_ = true;
  made.scanner_.skip_soi();
  return {};
}

Status Decoder::read_tables(Bytes stream) {
  if (!starts_with(stream, "\xFF\xD8")) {
    return bad_argument("tables does not start with an SOI marker");
  }
  for (const Segment& segment : SegmentReader(stream)) {
    if (segment.marker == kSos) return {};
    if (segment.marker != kDqt && segment.marker != kDht) continue;
    if (const Status status = install_tables(segment, coding_.tables); !status.ok()) {
      return bad_argument("tables is damaged: {}", status.problem().text.data());
    }
  }
  return {};
}

Result<Progress> Decoder::advance(InputWindow& input) {
  for (progress_.reset(); !finished_ && !progress_;) {
    Status status = step(input);
    if (status.ok()) continue;
    // Damage after the first scan ends the image, with what there is of it.
    if (!has_scan_ || finished_ || !is_damage(status.problem().code)) return status;
    STILLCODEC_TRY(context_.warn(std::move(status)));
    STILLCODEC_TRY(finish(false, input.offset()));
  }
  return finished_ ? Progress::finished : *progress_;
}

Status Decoder::step(InputWindow& input) {
  if (in_scan_) return decode_scan(input);
  if (const std::optional<Segment> segment = scanner_.next(input)) {
    STILLCODEC_TRY(handle(*segment));
    return check_forecast(*segment, input.bytes());
  }
  if (input.closed()) return end_input(input);
  progress_ = Progress::needs_input;
  return {};
}

Status Decoder::decode_scan(InputWindow& input) {
  STILLCODEC_ASSIGN(const ScanState state, picture_->decode_scan(input));
  if (state == ScanState::needs_input) {
    progress_ = Progress::needs_input;
    return {};
  }
  in_scan_ = false;
  skipping_ = state != ScanState::complete;
  if (state == ScanState::cut || (picture_->satisfied() && !canvas_)) {
    return finish(false, input.offset());
  }
  progress_ = Progress::stage_done;
  return {};
}

Status Decoder::check_framing(const Segment& segment) {
  if (!in_image_ && (segment.marker != kSoi || segment.stray_bytes != 0)) {
    return unrecognized(segment.stray_bytes != 0 ? segment.stray_offset : segment.offset,
                        "the JPEG data does not start with an SOI marker");
  }
  if (segment.stray_bytes != 0 && !skipping_) {
    coding_.passed_over_bytes = true;
    STILLCODEC_TRY(context_.warn_harmless(
        malformed(segment.stray_offset, "{} stray bytes come before the {} marker",
                  segment.stray_bytes, marker_name(segment.marker))));
  }
  if (segment.bad_marker) {
    STILLCODEC_TRY(context_.warn_harmless(
        malformed(segment.offset, "the marker of the EXIF segment is damaged")));
  }
  skipping_ &= is_rst(segment.marker);
  if (!segment.bad_length) return {};
  return context_.warn(
      malformed(segment.offset, "the {} segment has a length below 2", marker_name(segment.marker)),
      !is_metadata(segment.marker));
}

Status Decoder::check_forecast(const Segment& segment, Bytes ahead) {
  // A part of the picture needs only a part of the work.
  const DecodeOptions& options = context_.options;
  if (options.region || options.scale_shift != 0 || options.headers_only) return {};
  const std::optional<Demand> demand = forecast_.add(segment, ahead);
  if (!demand) return {};
  STILLCODEC_TRY(options.limits.check_scans(demand->most_scans));
  return context_.check_samples(demand->samples +
                                (observer_ == nullptr ? demand->composite_pixels : 0));
}

Status Decoder::handle(const Segment& segment) {
  STILLCODEC_TRY(check_framing(segment));
  const uint8_t marker = segment.marker;
  if (in_later_version_ && marker != kVer && marker != kDtt && marker != kEoi) {
    skipping_ = true;
    return {};
  }
  if (is_metadata(marker)) return applications_.read(segment, !has_scan_);
  if (defines_tables(marker)) return install_tables(segment, coding_.tables);
  if (is_sof(marker) || marker == kDhp) return begin_frame(segment);
  if (marker >= kVer && marker <= kDqs) return handle_extension(segment);
  switch (marker) {
    case kSoi: {
      if (!std::exchange(in_image_, true)) return {};
      Status fault = malformed(segment.offset, "a second SOI marker comes before EOI");
      return has_scan_ ? std::move(fault) : context_.warn_harmless(std::move(fault));
    }
    case kEoi:
      return end_image(segment);
    case kSos:
      return begin_scan(segment);
    case kDnl:
      return define_lines(segment);
    case kDri: {
      STILLCODEC_ASSIGN(coding_.restart_interval, read_count(segment));
      return {};
    }
    case kExp: {
      STILLCODEC_ASSIGN(frame_prefix_.expansion, read_expansion(segment));
      return {};
    }
    case kSof55:
      return unsupported(segment.offset, "the data is JPEG-LS, not JPEG");
    default:
      if (skipping_) return {};
      return context_.warn_harmless(
          malformed(segment.offset, "the {} marker is out of place", marker_name(marker)));
  }
}

Status Decoder::ensure_picture(uint64_t offset) {
  if (picture_) return {};
  if (canvas_) return malformed(offset, "a tiled image has a frame with no DTT segment");
  return create<PictureDecoder>(picture_, context_, coding_, whole_image_, observer_);
}

Status Decoder::begin_frame(const Segment& segment) {
  FrameHeader header;
  STILLCODEC_TRY(read_frame_header(segment, header));
  STILLCODEC_TRY(check_decodable(header, segment));
  STILLCODEC_TRY(ensure_picture(segment.offset));
  if (segment.marker == kDhp) {
    STILLCODEC_TRY(picture_->define_hierarchy(header, segment.offset));
    description_.add_hierarchy(header);
    return {};
  }
  frame_prefix_.offset = segment.offset;
  STILLCODEC_ASSIGN(const bool changed,
                    picture_->begin_frame(header, std::exchange(frame_prefix_, {})));
  description_.add_frame(header);
  if (picture_->satisfied() && !canvas_) return finish(true, segment.offset);
  if (changed) progress_ = Progress::stage_done;
  return {};
}

Status Decoder::describe_format() {
  const bool is_plain = !canvas_ && !picture_->hierarchical() && extensions_ == 0;
  // The ids can tell the colour space, and a tile's are put in the order of the first tile's.
  const FrameHeader& own = picture_->header();
  const FrameHeader* model = canvas_ ? canvas_->model() : nullptr;
  FrameHeader ordered = own;
  for (uint32_t c = 0; model != nullptr && c < own.component_count; ++c) {
    ordered.component[c] = own.component[component_like(own, model, c)];
  }
  STILLCODEC_ASSIGN(const dsp::SampleFormat format, applications_.format_of(ordered, is_plain));
  picture_->set_format(format, (extensions_ & kComponentRefinement) != 0);
  description_.add_format(format);
  Size size = picture_->header().size;
  if (size.height == 0) size.height = kProvisionalHeight;
  context_.allow_source(size);
  if (!has_scan_)
    context_.expect_picture((canvas_ ? canvas_->grid() : size).area(), format.components);
  return applications_.complete(!has_scan_);
}

Status Decoder::begin_scan(const Segment& segment) {
  if (!picture_ || !picture_->has_frame()) {
    return malformed(segment.offset, "a scan comes before its frame header");
  }
  ScanStart start{{}, std::exchange(scan_region_, {}), segment.offset};
  STILLCODEC_TRY(read_scan_header(segment, start.header));
  if (!picture_->started()) STILLCODEC_TRY(describe_format());
  description_.add_scan(start.header);
  if (context_.options.headers_only) {
    finished_ = context_.options.to_first_data || !description_.open();
  } else {
    STILLCODEC_ASSIGN(in_scan_, picture_->begin_scan(start));
  }
  skipping_ = !in_scan_;
  has_scan_ = true;
  tile_shown_ = tiles_ - 1;
  return {};
}

Status Decoder::define_lines(const Segment& segment) {
  STILLCODEC_ASSIGN(const uint32_t lines, read_count(segment));
  if (context_.options.headers_only) {
    if (has_scan_ && picture_ && !picture_->hierarchical()) description_.add_height(lines);
    return {};
  }
  if (!picture_) return {};
  STILLCODEC_TRY(picture_->define_lines(lines, segment.offset));
  description_.add_height(picture_->known_height());
  return {};
}

Status Decoder::end_image(const Segment& segment) {
  if (has_scan_) {
    description_.complete();
    return finish(true, segment.offset);
  }
  if (picture_) return truncated(segment.offset, "the image ends before its first scan");
  return malformed(segment.offset,
                   "the stream has no image: if it holds tables, give it as the tables option");
}

Status Decoder::end_input(const InputWindow& input) {
  const uint64_t end = input.offset() + input.size();
  if (context_.options.headers_only && picture_ && picture_->has_frame()) {
    STILLCODEC_TRY(describe_format());
    return finish(false, end);
  }
  if (!has_scan_) return truncated(end, "the file ends before its first scan");
  // A picture that has all its data does not need an EOI to say so.
  const bool complete = picture_ && (picture_->complete() || picture_->satisfied()) &&
                        (!canvas_ || canvas_->covered());
  if (!complete && !context_.options.headers_only) {
    STILLCODEC_TRY(context_.warn(truncated(end, "the file ends before the image is complete")));
  }
  return finish(complete, end);
}

Status Decoder::finish(bool whole, uint64_t offset) {
  finished_ = true;
  STILLCODEC_TRY(applications_.complete(!has_scan_));
  if (context_.options.headers_only) return {};
  if (canvas_) {
    STILLCODEC_TRY(end_tile(whole, offset));
    return observer_ == nullptr ? canvas_->finish(whole, offset) : Status();
  }
  STILLCODEC_TRY(picture_->finish(whole, offset));
  description_.add_height(picture_->known_height());
  return {};
}

Status Decoder::render() {
  if (finished_) return canvas_ || !picture_ ? Status() : picture_->draw_rest();
  if (canvas_) STILLCODEC_TRY(canvas_->render());
  return picture_ ? picture_->render() : Status();
}

Result<bool> Decoder::render_part() {
  return finished_ && !canvas_ && picture_ ? picture_->draw_part() : false;
}

Stage Decoder::stage() const {
  if (canvas_) return {Stage::Kind::tile, has_scan_ ? tile_shown_ : 0};
  return picture_ ? picture_->stage() : Stage{};
}

}  // namespace stillcodec::jpeg
