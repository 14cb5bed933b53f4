#include "h263/stream.h"

namespace stillcodec::h263 {
namespace {

// Eight bytes of PSUPP and their PEI bits fill nine bytes. Inserting them in such groups leaves
// every later bit at its place in a byte, so that start codes stay aligned.
constexpr size_t kGroup = 8;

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

// Which byte of a picture's PSUPP new functions go before, so that they split no message.
Result<size_t> find_gap(const StreamReader& reader, uint32_t index) {
  if (!reader.continues_after(index)) return reader.pictures()[index].psupp_size;
  if (index == 0 || !reader.continues_after(index - 1)) return size_t{0};
  return bad_argument("messages continue both into and out of picture {} (W.6.1)", index);
}

// Writes the byte of `stream` that holds bit `position`, with the functions spliced in before it.
void splice(Bytes stream, uint64_t position, Bytes psupp, size_t padded_size, ByteWriter& out) {
  uint32_t held = position % 8;
  uint32_t bits = bits_at(stream, position - held, held);
  const auto put = [&](uint32_t value, uint32_t count) {
    bits = bits << count | value;
    for (held += count; held >= 8; held -= 8) out.u8(bits >> (held - 8));
  };
  for (size_t i = 0; i < padded_size; ++i) {
    put(0x100 | (i < psupp.size() ? psupp[i] : kDoNothingByte), 9);
  }
  put(bits_at(stream, position, 8 - held), 8 - held);
}

size_t count_start_codes(Bytes stream) {
  size_t count = 0;
  for (PictureScanner scanner(stream); !scanner.done(); ++count) static_cast<void>(scanner.next());
  return count;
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
  STILLCODEC_TRY(supplements_.read(psupp_.span(), place));
  STILLCODEC_TRY(check_picture(picture, supplements_, first, diagnostics_));
  STILLCODEC_TRY(continues_.push_back(memory_, supplements_.continuing() ? 1 : 0));
  return pictures_.push_back(memory_, picture);
}

Status insert_psupp(Bytes stream, const StreamReader& reader, std::span<const Insertion> insertions,
                    ByteWriter& out) {
  size_t copied = 0;
  for (const auto& [index, psupp] : insertions) {
    if (index >= reader.pictures().size()) {
      return bad_argument("there is no picture {}: the stream has {}", index,
                          reader.pictures().size());
    }
    const Picture& picture = reader.pictures()[index];
    if (picture.offset < copied) return bad_argument("picture {} is named out of order", index);
    const size_t padded_size = (psupp.size() + kGroup - 1) / kGroup * kGroup;
    if (picture.psupp_size + padded_size > kMaxPsuppBytes) {
      return bad_argument("picture {} would have {} bytes of PSUPP, but may have 256 (W.4)", index,
                          picture.psupp_size + padded_size);
    }
    STILLCODEC_ASSIGN(const size_t gap, find_gap(reader, index));
    const uint64_t position = picture.pei_bit(gap);
    const auto shared_byte = static_cast<size_t>(position / 8);
    out.put(stream.subspan(copied, shared_byte - copied));
    splice(stream, position, psupp, padded_size, out);
    copied = shared_byte + 1;
  }
  out.put(stream.subspan(copied));
  STILLCODEC_TRY(out.status());
  if (count_start_codes(out.pending()) == count_start_codes(stream)) return {};
  return malformed(kNoOffset,
                   "a picture's data starts with so many zeros that PSUPP before it would form a "
                   "start code (H.263 L.3)");
}

}  // namespace stillcodec::h263
