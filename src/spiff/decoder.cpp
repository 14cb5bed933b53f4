#include "spiff/decoder.h"

#include "spiff/raw_decoder.h"

namespace stillcodec::spiff {
namespace {

constexpr uint8_t kLastMajorVersion = 2;  // JPEG-LS added a compression type, and nothing else.
constexpr uint8_t kJpegLs = 6;
constexpr uint8_t kJpegLsFrame = 0xF7;
constexpr std::string_view kSoi = kMagic.substr(0, 2);

Status check_supported(const Header& header) {
  if (header.version >> 8 > kLastMajorVersion) {
    return unsupported(12, "SPIFF version {}.{} is not supported", header.version >> 8,
                       header.version & 0xFF);
  }
  const auto compression = static_cast<uint8_t>(header.compression);
  if (header.compression > Compression::jpeg) {
    return unsupported(26, "SPIFF compression type {}{} is not supported", compression,
                       compression == kJpegLs ? " (JPEG-LS)" : "");
  }
  // JPEG and JBIG streams give their own size.
  if (header.compression < Compression::jbig && header.size.area() == 0) {
    return malformed(16, "the SPIFF header gives a width or height of 0");
  }
  return {};
}

bool is_marker_at(Bytes bytes, size_t at) {
  return at + 1 < bytes.size() && bytes[at] == 0xFF && bytes[at + 1] >= 0xC0;
}

}  // namespace

Result<Progress> Decoder::advance(InputWindow& input) {
  while (part_ < Part::image) {
    STILLCODEC_ASSIGN(const bool arrived, part_ == Part::header ? read_file_header(input)
                                                                : read_directory_entry(input));
    if (arrived) continue;
    if (!input.closed()) return Progress::needs_input;
    return truncated(input.offset() + input.size(), "the SPIFF file ends before its image data");
  }
  if (part_ == Part::plain_jpeg) return inner_->advance(input);
  if (part_ == Part::image) {
    STILLCODEC_ASSIGN(const Progress progress, inner_->advance(input));
    if (progress != Progress::finished) return progress;
    if (context_.options.to_first_data) return progress;
    part_ = Part::trailer;
    STILLCODEC_TRY(compare_with_image());
  }
  STILLCODEC_ASSIGN(const bool complete, entries_.read_trailer(input));
  return complete ? Progress::finished : Progress::needs_input;
}

Result<bool> Decoder::read_file_header(InputWindow& input) {
  if (input.size() < kHeaderSize) return false;
  header_ = read_header(input.bytes());
  if (input.size() < header_.file_bytes()) return false;
  const size_t stated = kMagic.size() + header_.length;
  if (stated < kHeaderSize && stated >= kSignatureSize && input.bytes()[stated] == 0xFF) {
    input.consume(stated);
    STILLCODEC_TRY(start_plain_jpeg(malformed(kMagic.size(), "the SPIFF header is too short")));
    return true;
  }
  input.consume(header_.file_bytes());
  part_ = Part::directory;
  return true;
}

Status Decoder::describe() {
  ImageInfo& info = context_.info;
  info.container = Container::spiff;
  info.orientation = orientation_;
  info.format = format_of(header_.compression);
  info.spiff = {header_.version, static_cast<uint8_t>(header_.profile), header_.color_space,
                static_cast<uint8_t>(header_.compression)};
  if (header_.has_resolution()) info.resolution = header_.resolution();

  const ColorSpace space = color_space_of(header_.color_space);
  const bool bilevel = space == ColorSpace::bilevel || space == ColorSpace::bilevel_inverted;
  const bool bilevel_data = info.format == Format::raw
                                ? header_.bit_depth == 1 && header_.components == 1
                                : info.format != Format::jpeg;
  if (component_count(space) == header_.components && bilevel == bilevel_data) {
    info.color_space = space;
  } else if (header_.color_space != kOtherColorSpace && !header_.is_gray_fax()) {
    return context_.warn_harmless(
        malformed(24, "SPIFF colour space {} does not suit the image data", header_.color_space));
  }
  return {};
}

Result<bool> Decoder::read_directory_entry(InputWindow& input) {
  Result<std::optional<Entry>> found = read_entry(input.bytes(), input.offset());
  if (!found.ok()) {
    // The entries are marker segments, so a JPEG decoder finds its own way from here.
    const Bytes next = input.bytes();
    const bool says_jpeg = header_.compression == Compression::jpeg;
    if (says_jpeg && starts_with(next, kSoi)) {
      STILLCODEC_TRY(context_.warn_harmless(found.take_status()));
      STILLCODEC_TRY(start_image());
    } else if (says_jpeg || is_marker_at(next, 0) || is_marker_at(next, 2)) {
      STILLCODEC_TRY(start_plain_jpeg(found.take_status()));
    } else {
      return found.take_status();
    }
    return true;
  }
  std::optional<Entry>& entry = found.value();
  if (!entry) return false;
  // Some writers pad the header in the middle, so that its later fields read as nonsense.
  if (entry->tag == kEndOfDirectory && header_.length != Header().length &&
      header_.compression != Compression::jpeg) {
    const Bytes data = input.bytes().subspan(entry->size());
    if (data.size() < 4 && !input.closed()) return false;
    if (starts_with(data, kSoi) && is_marker_at(data, 2) && data[3] != kJpegLsFrame) {
      input.consume(entry->size() + kSoi.size());
      STILLCODEC_TRY(start_plain_jpeg(
          malformed(kMagic.size(),
                    "the SPIFF header has a length of {}, and does not describe the JPEG after it",
                    header_.length)));
      return true;
    }
  }
  input.consume(entry->size());
  if (entry->tag == kComponentRegistration) {
    entry->data = ByteReader(entry->data).take(header_.components);
  }
  if (entry->tag == kOrientation) {
    orientation_ = read_orientation(entry->data).value_or(Orientation{});
  }
  STILLCODEC_TRY(entry->tag == kEndOfDirectory ? start_image() : entries_.add(*entry));
  return true;
}

Status Decoder::start_image() {
  STILLCODEC_TRY(check_supported(header_));
  STILLCODEC_TRY(describe());
  part_ = Part::image;
  if (header_.compression == Compression::none) {
    return create<RawDecoder>(inner_, context_, header_);
  }
  return factories_.for_header(context_, header_, inner_);
}

// As other decoders do, which pass over the header and the directory as application segments.
Status Decoder::start_plain_jpeg(Status fault) {
  STILLCODEC_TRY(context_.warn_harmless(std::move(fault)));
  part_ = Part::plain_jpeg;
  return factories_.for_rest_of_jpeg(context_, inner_);
}

Status Decoder::compare_with_image() {
  const ImageInfo& info = context_.info;
  // A decode that stops early may not have met the segment that settles the height.
  const bool stopped_early = context_.options.headers_only || context_.options.region;
  const bool height_agrees = info.size.height == header_.size.height || stopped_early;
  if (height_agrees && info.size.width == header_.size.width &&
      info.components == header_.components) {
    return {};
  }
  // Only fax data has no size of its own, and so falls short of that in the header.
  return context_.warn(
      malformed(15, "the SPIFF header says {} x {} x {}, but the image is {} x {} x {}",
                header_.size.width, header_.size.height, header_.components, info.size.width,
                info.size.height, info.components),
      info.format == Format::fax);
}

}  // namespace stillcodec::spiff
