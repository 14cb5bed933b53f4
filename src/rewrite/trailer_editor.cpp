#include "rewrite/trailer_editor.h"

#include "jpeg/syntax/application.h"
#include "rewrite/jpeg_probe.h"
#include "rewrite/metadata_editor.h"
#include "rewrite/multi_picture.h"
#include "rewrite/transcoder.h"

namespace stillcodec {
namespace {

using jpeg::encode::EditRequest;
using jpeg::encode::FrameEdit;
using Kind = jpeg::Application::Kind;

// Each may cost as much as the limits allow the main picture. Cameras write up to four.
constexpr size_t kMostEditedPictures = 8;

bool has_gain_map_xmp(Bytes picture) {
  const std::optional<jpeg::Segment> xmp = jpeg::find_application(picture, Kind::xmp);
  const std::string_view text = xmp ? text_of(xmp->parameters) : "";
  return text.find("GainMap") != std::string_view::npos ||
         text.find("hdrgm:") != std::string_view::npos;
}

// The same part of the scene in a picture of another size, if it lies on whole pixels there.
std::optional<Rect> scale_part(const FrameEdit& edit, Size size) {
  bool is_exact = true;
  const auto scale = [&](uint32_t position, uint32_t from, uint32_t to) {
    is_exact &= uint64_t{position} * to % from == 0;
    return static_cast<uint32_t>(uint64_t{position} * to / from);
  };
  const Rect part = Rect::between(scale(edit.source.x, edit.whole.width, size.width),
                                  scale(edit.source.y, edit.whole.height, size.height),
                                  scale(edit.source.right(), edit.whole.width, size.width),
                                  scale(edit.source.bottom(), edit.whole.height, size.height));
  return is_exact ? std::optional(part) : std::nullopt;
}

class TrailerEditor {
 public:
  TrailerEditor(const EditContext& context, const Change& change, TrailerOutcome& outcome,
                ByteWriter& out)
      : context_(context), change_(change), outcome_(outcome), out_(out) {}

  Status run(std::span<uint8_t> file) {
    const MultiPictureIndex index(file);
    const size_t start = jpeg::find_end_of_image(file).value_or(file.size());
    size_t done = start;
    for (size_t i = 1; i < index.size(); ++i) {
      const MultiPictureIndex::Entry entry = index[i];
      if (entry.offset < done || entry.offset + entry.size > file.size()) {
        outcome_.lost_pictures = true;  // The file has lost it already.
        continue;
      }
      const auto offset = static_cast<size_t>(entry.offset);
      STILLCODEC_TRY(take_other_data(file.subspan(done, offset - done)));
      STILLCODEC_TRY(take_picture(i, entry, file.subspan(offset, entry.size)));
      done = offset + entry.size;
    }
    STILLCODEC_TRY(take_other_data(file.subspan(done)));
    outcome_.lost_all = start < file.size() && out_.pending().empty();
    outcome_.lost_gain_map |= outcome_.lost_all;
    return out_.status();
  }

 private:
  // A video, or pictures that no index lists.
  Status take_other_data(Bytes data) {
    const Strip& strip = change_.strip;
    if (!strip.trailer && !strip.gps && !change_.edit.moves_pixels()) {
      out_.put(data);
      return {};
    }
    const auto is_padding = [](uint8_t byte) { return byte == 0 || byte == 0xFF; };
    if (std::all_of(data.begin(), data.end(), is_padding)) return {};
    if (std::exchange(outcome_.lost_other_data, true) || strip.trailer) return {};
    return context_.note_dropped(
        "the trailer, which may be a second picture or a video,",
        strip.gps ? "it may hold a position" : "it cannot be edited with the picture");
  }

  Status take_picture(size_t number, const MultiPictureIndex::Entry& entry, Bytes picture) {
    const Strip& strip = change_.strip;
    const bool has_xmp = has_gain_map_xmp(picture);
    const bool is_gain_map = has_xmp || jpeg::find_application(picture, Kind::gain_map);
    const bool is_unwanted = strip.trailer || (strip.thumbnails && entry.is_preview);
    const bool loses_xmp = has_xmp && strip.xmp;
    if (!is_unwanted && !loses_xmp) {
      ByteWriter edited(context_.memory);
      if (edit_picture(picture, edited).ok()) {
        const auto offset = static_cast<uint32_t>(out_.pending().size());
        out_.put(edited.pending());
        return outcome_.pictures.push_back(
            context_.memory,
            {number, entry.size, offset, static_cast<uint32_t>(edited.pending().size())});
      }
    }
    outcome_.lost_pictures = true;
    outcome_.lost_gain_map |= is_gain_map;
    // Somebody who strips everything may not know that the HDR look goes too.
    if (is_unwanted && !(is_gain_map && strip.others)) return {};
    return context_.note_dropped(is_gain_map ? "the HDR gain map" : "a second picture",
                                 is_unwanted ? "it is part of the trailer"
                                 : loses_xmp ? "it means nothing without its XMP"
                                             : "it cannot be given the same edit without loss");
  }

  Status edit_picture(Bytes picture, ByteWriter& out) {
    JpegProbe probe(context_.limits);
    STILLCODEC_TRY(probe.read(picture));
    const ImageInfo& info = probe.info();
    const FrameEdit& edit = change_.edit;
    const bool gray = edit.gray && info.color_space == ColorSpace::ycbcr;
    Change change = change_;
    change.edit = {{}, info.size, Rect::of(info.size)};
    if (!edit.moves_pixels() && !gray) return edit_metadata(context_, change, {}, picture, out);

    const std::optional<Rect> part = scale_part(edit, info.size);
    if (!part || ++edited_ > kMostEditedPictures) return unsupported(kNoOffset, "no exact edit");
    TranscodeOptions options;
    options.coding.optimize = true;
    options.limits = context_.limits;
    const EditRequest request{edit.turn, edit.turn.to_upright(*part, info.size), gray};
    ByteWriter stream(context_.memory);
    STILLCODEC_ASSIGN(change.edit, transcode_stream(picture, options, stream, request));
    return edit_metadata(context_, change, {}, stream.pending(), out);
  }

  const EditContext& context_;
  const Change& change_;
  TrailerOutcome& outcome_;
  ByteWriter& out_;
  size_t edited_ = 0;
};

}  // namespace

Status edit_trailer(const EditContext& context, const Change& change, std::span<uint8_t> file,
                    TrailerOutcome& outcome, ByteWriter& out) {
  return TrailerEditor(context, change, outcome, out).run(file);
}

// From the last entry back, so that a removal leaves the numbers of the others as they are.
void index_trailer(const TrailerOutcome& outcome, std::span<uint8_t> stream) {
  MultiPictureIndex index(stream);
  if (index.size() == 0) return;
  index.place(0, 0, stream.size());
  size_t kept = outcome.pictures.size();
  for (size_t i = index.size() - 1; i > 0; --i) {
    if (kept != 0 && outcome.pictures[kept - 1].entry == i) {
      const TrailerOutcome::Picture& picture = outcome.pictures[--kept];
      index.place(i, stream.size() + picture.offset, picture.size);
    } else {
      index.remove(i);
    }
  }
}

}  // namespace stillcodec
