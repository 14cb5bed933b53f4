#include "conformance/jpeg/stream_checker.h"

#include "conformance/jpeg/header_rules.h"
#include "conformance/jpeg/segment_length.h"

namespace stillcodec::conformance {
namespace {

constexpr const char* kOrderClause = "T.81 B.2.1";

// The more demanding of two processes, which for DCT frames with a lossless end is the DCT one.
void widen(std::optional<jpeg::Process>& process, const jpeg::Process& other) {
  const auto lossless = [](const jpeg::Process& each) {
    return each.kind == jpeg::Process::Kind::lossless;
  };
  if (!process ||
      (other.capability() > process->capability() && lossless(other) == lossless(*process))) {
    process = other;
  }
}

}  // namespace

const StreamSummary& StreamChecker::check(Bytes file, size_t begin) {
  summary_.end = file.size();
  const bool opens = report_.expect(starts_with(file.subspan(begin), "\xFF\xD8"), kOrderClause,
                                    begin, "the JPEG stream does not start with SOI");
  tables_.reset();

  jpeg::SegmentReader input(file, begin + (opens ? 2 : 0));
  while (!report_.stopped()) {
    const std::optional<jpeg::Segment> segment = input.next();
    if (!segment) {
      if (input.rest().size() >= 2) {
        report_.add("T.81 B.1.1.4", input.offset(), "the file ends inside {}",
                    jpeg::marker_name(input.rest()[1]));
      }
      // Unless a sequential frame has all its data, more than the marker may be missing.
      const bool is_whole =
          frame_ && frame_->scan_count() != 0 && !tiling_ && !hierarchy_ && frame_->is_whole();
      report_.harmless_if(is_whole, [&] {
        return report_.expect(false, kOrderClause, file.size(), "the stream ends without EOI");
      });
      end_stream(file.size());
      break;
    }
    check_framing(*segment, file);
    if (segment->marker == jpeg::kEoi) {
      summary_.end = input.offset();
      end_stream(segment->offset);
      break;
    }
    if (!check_forecast(*segment, input.rest()) || !take(*segment, file, input)) break;
    previous_marker_ = segment->marker;
    only_comments_ &= jpeg::is_app(segment->marker) || segment->marker == jpeg::kCom;
  }
  return summary_;
}

void StreamChecker::check_framing(const jpeg::Segment& segment, Bytes file) {
  report_.expect(!segment.bad_length, "T.81 B.1.1.4", segment.offset + 2,
                 "{} gives a length below 2", jpeg::marker_name(segment.marker));
  if (segment.stray_bytes == 0) return;
  const Bytes stray = file.subspan(static_cast<size_t>(segment.stray_offset));
  if (stray[0] == 0xFF && jpeg::is_reserved(stray[1])) {
    report_.add("T.83 5.1.1", segment.stray_offset, "marker {} is reserved",
                Hex{0xFF00U | stray[1]});
  } else {
    report_.prefer(false, "T.81 B.1.1.2", segment.stray_offset, "{} stray byte(s) come before {}",
                   segment.stray_bytes, jpeg::marker_name(segment.marker));
  }
}

bool StreamChecker::check_forecast(const jpeg::Segment& segment, Bytes ahead) {
  const std::optional<jpeg::Demand> demand = forecast_.add(segment, ahead);
  constexpr uint32_t kMorePerBlock =
      kLeastPerBlock - jpeg::samples_per_unit({jpeg::Mode::progressive});
  return !demand ||
         report_.check_samples(demand->samples + kMorePerBlock * demand->skippable_blocks);
}

bool StreamChecker::take(const jpeg::Segment& segment, Bytes file, jpeg::SegmentReader& input) {
  const uint8_t marker = segment.marker;
  switch (marker) {
    case jpeg::kVer:
      return versions_.declare(segment, only_comments_);
    case jpeg::kDqs:
      pending_.scale_table_at = segment.offset;
      versions_.use(jpeg::kVariableQuantization, segment.offset);
      [[fallthrough]];
    case jpeg::kDqt:
    case jpeg::kDht:
    case jpeg::kDac:
    case jpeg::kDri:
      pending_.table_at = pending_.table_at.value_or(segment.offset);
      tables_.define(segment);
      break;
    case jpeg::kExp:
    case jpeg::kSrf:
    case jpeg::kSrs:
      take_pending(segment);
      break;
    case jpeg::kDti:
    case jpeg::kDtt:
    case jpeg::kDcr:
      take_tiling(segment);
      break;
    case jpeg::kDhp:
      start_hierarchy(segment);
      break;
    case jpeg::kSos:
      start_scan(segment, file, input);
      break;
    case jpeg::kDnl:
      take_line_count(segment);
      break;
    default:
      if (jpeg::is_sof(marker)) {
        start_frame(segment);
      } else if (jpeg::is_rst(marker) || marker == jpeg::kSoi) {
        report_.add(kOrderClause, segment.offset, "{} has no place here",
                    jpeg::marker_name(marker));
      } else if (!jpeg::is_app(marker) && marker != jpeg::kCom) {
        report_.add("T.83 5.1.1", segment.offset, "no process has the marker {}{}",
                    jpeg::marker_name(marker),
                    marker == jpeg::kSof55 ? ", which starts JPEG-LS" : "");
        return marker != jpeg::kSof55;
      }
  }
  return true;
}

void StreamChecker::take_line_count(const jpeg::Segment& segment) {
  report_.expect(previous_marker_ == jpeg::kSos && frame_ && frame_->scan_count() == 1,
                 "T.81 B.2.5", segment.offset,
                 "DNL must come straight after the first scan of a frame");
  if (!check_length(report_, "T.81 B.2.5", segment, 2)) return;
  report_.expect(segment.reader().u16() != 0, "T.81 B.2.5", segment.offset + 4,
                 "DNL gives 0 lines");
}

void StreamChecker::take_pending(const jpeg::Segment& segment) {
  const uint64_t offset = segment.offset;
  if (segment.marker == jpeg::kExp) {
    report_.expect(!pending_.expansion_at, "T.81 J.1.1", offset, "a frame has a second EXP");
    if (!check_length(report_, "T.81 B.3.3", segment, 1)) return;
    Result<jpeg::Expansion> expansion = jpeg::read_expansion(segment);
    report_.add("T.81 B.3.3", expansion.take_status());
    report_.expect(segment.parameters[0] != 0, "T.81 B.3.3", offset, "EXP expands nothing");
    pending_.expansion_at = offset;
    pending_.expansion = expansion.value();
  } else if (segment.marker == jpeg::kSrf) {
    report_.expect(!pending_.refinement_at, "T.84 B.4.2", offset, "a frame has a second SRF");
    versions_.use(jpeg::kHierarchicalRefinement, offset);
    if (!check_length(report_, "T.84 B.4.2", segment, 4)) return;
    pending_.refinement_at = offset;
    pending_.refinement = jpeg::read_frame_offset(segment).value();
  } else {
    report_.expect(!pending_.region, "T.84 B.4.3", offset, "a scan has a second SRS");
    if (!check_length(report_, "T.84 B.4.3", segment, 8)) return;
    pending_.region = {jpeg::read_scan_region(segment).value(), offset};
  }
}

void StreamChecker::take_tiling(const jpeg::Segment& segment) {
  const uint64_t offset = segment.offset;
  if (segment.marker == jpeg::kDti) {
    if (report_.expect(!tiling_ && !stream_started_, "T.84 B.5.2", offset,
                       "DTI must come once, before every frame") &&
        check_length(report_, "T.84 B.5.2", segment, 13)) {
      versions_.use(tiling_.emplace(report_, segment).capability(), offset);
    }
  } else if (segment.marker == jpeg::kDcr) {
    if (report_.expect(tiling_ && tiling_->composite() && tiling_->open_tile(), "T.84 B.6", offset,
                       "DCR belongs only in a tile of a composite image")) {
      tiling_->register_component(segment);
    }
  } else {
    // The first tile may follow the tables that all of them share.
    report_.expect(!stream_started_ || !pending_.table_at, "T.84 B.5.3",
                   pending_.table_at.value_or(0), "a tile's tables must follow its DTT");
    end_image(offset);
    tables_.reset();
    if (report_.expect(tiling_.has_value(), "T.84 B.5.1", offset, "DTT comes without DTI")) {
      tiling_->start_tile(segment);
    }
  }
}

void StreamChecker::refuse_pending(const char* before) {
  const auto refuse = [&](std::optional<uint64_t>& offset, const char* clause, const char* name) {
    if (offset) {
      report_.add(clause, *offset, "{} must precede a differential frame, not {}", name, before);
    }
    offset.reset();
  };
  refuse(pending_.expansion_at, "T.81 B.3.3", "EXP");
  refuse(pending_.refinement_at, "T.84 B.4.2", "SRF");
}

void StreamChecker::start_hierarchy(const jpeg::Segment& segment) {
  refuse_pending("DHP");
  if (!report_.expect(!image_started_, "T.81 B.3.2", segment.offset,
                      "DHP must come once, before the frames of its image or tile")) {
    end_image(segment.offset);
  } else if (tiling_) {
    report_.expect(tiling_->open_tile().has_value(), "T.84 B.5.1", segment.offset,
                   "the tile has no DTT");
  }
  image_started_ = stream_started_ = true;
  jpeg::FrameHeader header;
  if (check_frame_header(report_, segment, header)) {
    hierarchy_.emplace(report_, header, segment.offset);
  }
}

void StreamChecker::start_frame(const jpeg::Segment& segment) {
  const uint64_t offset = segment.offset;
  const bool differential = jpeg::FrameType::of(segment.marker).differential;
  end_frame(offset);
  if (differential) {
    report_.expect(hierarchy_.has_value(), "T.81 B.3.1", offset,
                   "a differential frame comes without DHP");
  } else if (!hierarchy_ && tiling_) {
    if (image_started_) end_image(offset);
    report_.expect(tiling_->open_tile().has_value(), "T.84 B.5.1", offset, "the tile has no DTT");
  } else if (!hierarchy_) {
    report_.expect(!image_started_, kOrderClause, offset,
                   "a stream without DHP has a second frame");
  }
  if (!differential) refuse_pending(jpeg::marker_name(segment.marker));
  image_started_ = stream_started_ = true;

  CodedFrame& coded =
      frame_.emplace(report_, segment, tables_, versions_, observer_ != nullptr).coded;
  if (pending_.expansion_at) coded.expansion = pending_.expansion;
  if (pending_.refinement_at) coded.refined_at = pending_.refinement;
  if (tiling_) coded.tile = tiling_->open_tile();
  if (!std::exchange(has_frame_, true)) {
    expect_picture(hierarchy_ ? hierarchy_->header() : coded.header);
  }
  pending_ = {};
}

void StreamChecker::expect_picture(const jpeg::FrameHeader& header) {
  Size size = tiling_ ? tiling_->grid() : header.size;
  if (size.height == 0) size.height = UINT16_MAX;
  report_.expect_picture(size.area(), header.component_count);
}

void StreamChecker::start_scan(const jpeg::Segment& segment, Bytes file,
                               jpeg::SegmentReader& input) {
  refuse_pending("a scan");
  ScanData data(report_, file, input.offset());
  input.skip_to(data.end());
  ++summary_.scans;
  if (report_.expect(frame_.has_value(), kOrderClause, segment.offset,
                     "SOS comes before a frame header")) {
    report_.expect(frame_->scan_count() == 0 || !pending_.scale_table_at, "T.84 B.7",
                   pending_.scale_table_at.value_or(0), "DQS comes between the scans of a frame");
    report_.expect(frame_->scan_count() != 0 || !tables_.scale_table() ||
                       frame_->coded.header.type.mode != jpeg::Mode::baseline,
                   "T.84 4.1.1", frame_->coded.offset,
                   "a baseline frame cannot have variable quantization");
    frame_->add_scan(segment, pending_.region, data);
  }
  pending_ = {};
}

void StreamChecker::end_frame(uint64_t offset) {
  if (pending_.region) {
    report_.add("T.84 B.4.3", pending_.region->offset, "SRS must precede a scan of its frame");
    pending_.region.reset();
  }
  if (!frame_) return;
  jpeg::Process process = frame_->process();
  process.hierarchical = hierarchy_.has_value();
  widen(image_process_, process);
  const CodedFrame& coded = frame_->coded;
  if (frame_->finish(offset)) {
    if (hierarchy_) hierarchy_->add_frame(coded);
    if (!hierarchy_ && !tiling_) tables_.check_huffman_slots(coded.header.type);
    if (observer_ != nullptr) observer_->frame_ended(coded);
    if (!image_header_) image_header_ = coded.header;
  }
  versions_.use_process(image_process_->capability(), coded.offset);
  frame_.reset();
}

void StreamChecker::end_image(uint64_t offset) {
  end_frame(offset);
  refuse_pending("the end of an image");
  if (hierarchy_) image_header_ = hierarchy_->finish();
  const jpeg::Process process = image_process_.value_or(jpeg::Process{});
  if (image_process_) widen(stream_process_, process);
  if (tiling_) {
    tiling_->end_tile(image_header_ && image_process_ ? &*image_header_ : nullptr,
                      process.number());
    if (image_process_ && tiling_->composite()) versions_.close_first(process.capability());
  }
  if (!summary_.header) summary_.header = image_header_;
  hierarchy_.reset();
  image_header_.reset();
  image_process_.reset();
  image_started_ = false;
}

void StreamChecker::end_stream(uint64_t offset) {
  end_image(offset);
  if (tiling_) tiling_->finish(offset);
  if (tiling_ && summary_.header) summary_.header->size = tiling_->image_size();
  if (observer_ != nullptr && summary_.header) observer_->stream_ended(*summary_.header);
  summary_.extended = versions_.declared();
  if (!stream_started_ && summary_.scans == 0) report_.form = Form::tables;
  if (!stream_process_) return;
  versions_.close_first(stream_process_->capability());
  report_.process = stream_process_->number();
}

}  // namespace stillcodec::conformance
