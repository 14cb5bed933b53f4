#include "h263/stream.h"

#include <utility>

namespace stillcodec::h263 {
namespace {

// The rules that need the picture: its type, and its other messages from `first` on.
Status check_picture(const Picture& picture, const SupplementReader& supplements, size_t first,
                     Diagnostics& diagnostics) {
  const bool intra = picture.type == PictureType::i || picture.type == PictureType::ei;
  bool top = false;
  bool bottom = false;
  for (size_t i = first; i < supplements.size(); ++i) {
    const auto [supplement, index, offset] = supplements[i];
    if (intra && supplement.is_message(kSpareReferences)) {
      STILLCODEC_TRY(diagnostics.warn_harmless(
          malformed(offset, "an I or EI picture must not name spare references (W.6.3.13)")));
    }
    top |= supplement.is_message(kTopField);
    bottom |= supplement.is_message(kBottomField);
  }
  if (!top || !bottom) return {};
  return diagnostics.warn_harmless(
      malformed(picture.offset, "a picture cannot be both fields at once (W.6.3.11)"));
}

}  // namespace

Status StreamReader::read(Bytes stream) {
  Status first_fault;
  for (PictureScanner scanner(stream); !scanner.done();) {
    Result<Picture> picture = scanner.next();
    if (picture.ok()) {
      STILLCODEC_TRY(add(stream, picture.value()));
    } else {
      if (first_fault.ok()) first_fault = Status::error(picture.problem());
      STILLCODEC_TRY(diagnostics_.warn_harmless(picture.take_status()));
      STILLCODEC_TRY(supplements_.finish());  // The next part of a message may have been there.
      ++unread_;
    }
  }
  if (!pictures_.empty()) return supplements_.finish();
  if (!first_fault.ok()) return first_fault;
  return unrecognized(0, "the data is not a raw H.263 stream: it has no picture start code");
}

Status StreamReader::add(Bytes stream, const Picture& picture) {
  STILLCODEC_TRY(psupp_.resize_uninitialized(memory_, picture.psupp_size));
  for (size_t i = 0; i < picture.psupp_size; ++i) {
    psupp_[i] = static_cast<uint8_t>(bits_at(stream, picture.pei_bit(i) + 1, 8));
  }
  const size_t first = supplements_.size();
  const PsuppPlace place{static_cast<uint32_t>(pictures_.size()), picture.pei_bit(0) + 1, 9};
  const size_t parts = supplements_.message_parts();
  STILLCODEC_TRY(supplements_.read(psupp_.span(), place));
  STILLCODEC_TRY(check_picture(picture, supplements_, first, diagnostics_));
  STILLCODEC_TRY(
      around_.push_back(memory_, {std::exchange(unread_, 0), supplements_.message_parts() != parts,
                                  supplements_.continuing()}));
  return pictures_.push_back(memory_, picture);
}

}  // namespace stillcodec::h263
