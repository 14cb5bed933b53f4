#include "h263/insertion.h"

#include <algorithm>

namespace stillcodec::h263 {
namespace {

// Eight bytes of PSUPP and their PEI bits fill nine bytes. Inserting them in such groups leaves
// every later bit at its place in a byte, so that start codes stay aligned.
constexpr size_t kGroup = 8;

// Five zeros at the end could join those of the picture's data to form a start code (L.3).
size_t padded_size(Bytes psupp) {
  const size_t guard = !psupp.empty() && (psupp.back() & 0x1F) == 0 ? 1 : 0;
  return (psupp.size() + guard + kGroup - 1) / kGroup * kGroup;
}

// Writes the byte of `stream` that holds bit `position`, with the functions spliced in before it.
void splice(Bytes stream, uint64_t position, Bytes psupp, ByteWriter& out) {
  uint32_t held = position % 8;
  uint32_t bits = bits_at(stream, position - held, held);
  const auto put = [&](uint32_t value, uint32_t count) {
    bits = bits << count | value;
    for (held += count; held >= 8; held -= 8) out.u8(bits >> (held - 8));
  };
  for (size_t i = 0; i < padded_size(psupp); ++i) {
    put(0x100 | (i < psupp.size() ? psupp[i] : kDoNothingByte), 9);
  }
  put(bits_at(stream, position, 8 - held), 8 - held);
}

size_t count_start_codes(Bytes stream) {
  size_t count = 0;
  for (PictureScanner scanner(stream); !scanner.done(); ++count) static_cast<void>(scanner.next());
  return count;
}

// How many bytes of `functions` a picture with this much room takes. What is left over must be the
// end of a message that it has begun, or else there is no answer.
std::optional<size_t> share_of(Bytes functions, size_t room) {
  if (padded_size(functions) <= room) return functions.size();
  std::optional<size_t> share;
  for (size_t at = 0; at < functions.size();) {
    const bool continues = is_continued(functions.subspan(at));
    at += function_size(functions.subspan(at));
    if (at >= functions.size()) break;
    if (!continues) share.reset();
    if (continues && padded_size(functions.first(at)) <= room) share = at;
  }
  return share;
}

class Inserter {
 public:
  Inserter(Bytes stream, const StreamReader& reader, MemoryBudget& memory, ByteWriter& out)
      : stream_(stream), reader_(reader), memory_(memory), out_(out) {}

  // For each picture in turn, with what is new for it.
  Status add(uint32_t index, Bytes psupp) {
    const bool is_carried_in = !pending_.empty();
    STILLCODEC_TRY(pending_.append(memory_, psupp));
    if (pending_.empty()) return {};

    const Picture& picture = reader_.pictures()[index];
    const StreamReader::Surroundings& around = reader_.around(index);
    if (is_carried_in && around.unread_before != 0) {
      return bad_argument(
          "a long message cannot go on through a picture whose header is unreadable (W.6.1)");
    }
    const size_t room = kMaxPsuppBytes - std::min(picture.psupp_size, kMaxPsuppBytes);
    const std::optional<size_t> share = share_of(pending_.span(), room);
    const bool is_carried_out = share != pending_.size();
    if (!share ||
        (is_carried_out && (around.continues || index + 1 == reader_.pictures().size()))) {
      return bad_argument("picture {} would have {} bytes of PSUPP, but may have 256 (W.4)", index,
                          picture.psupp_size + padded_size(pending_.span()));
    }
    if (is_carried_in && is_carried_out && around.has_messages) {
      return bad_argument(
          "a long message cannot go on through picture {}, which has messages (W.6.1)", index);
    }
    if (around.continues && index != 0 && reader_.around(index - 1).continues) {
      return bad_argument("messages continue both into and out of picture {} (W.6.1)", index);
    }
    // New functions go where they split no message.
    write(picture.pei_bit(is_carried_in || around.continues ? 0 : picture.psupp_size), *share);
    return {};
  }

  void finish() { out_.put(stream_.subspan(copied_)); }

 private:
  void write(uint64_t position, size_t count) {
    const auto shared_byte = static_cast<size_t>(position / 8);
    out_.put(stream_.subspan(copied_, shared_byte - copied_));
    splice(stream_, position, pending_.span().first(count), out_);
    copied_ = shared_byte + 1;
    std::copy(pending_.begin() + count, pending_.end(), pending_.begin());
    pending_.truncate(pending_.size() - count);
  }

  Bytes stream_;
  const StreamReader& reader_;
  MemoryBudget& memory_;
  ByteWriter& out_;
  Buffer<uint8_t> pending_;
  size_t copied_ = 0;
};

}  // namespace

Status insert_psupp(Bytes stream, const StreamReader& reader, std::span<const Insertion> insertions,
                    MemoryBudget& memory, ByteWriter& out) {
  Inserter inserter(stream, reader, memory, out);
  for (uint32_t index = 0; index < reader.pictures().size(); ++index) {
    const bool is_named = !insertions.empty() && insertions[0].picture == index;
    STILLCODEC_TRY(inserter.add(index, is_named ? insertions[0].psupp : Bytes()));
    if (is_named) insertions = insertions.subspan(1);
  }
  if (!insertions.empty()) {
    return bad_argument("picture {} is named out of order, or the stream has only {}",
                        insertions[0].picture, reader.pictures().size());
  }
  inserter.finish();
  STILLCODEC_TRY(out.status());
  if (count_start_codes(out.pending()) == count_start_codes(stream)) return {};
  return malformed(kNoOffset,
                   "a picture's data starts with so many zeros that PSUPP before it would form a "
                   "start code (H.263 L.3)");
}

}  // namespace stillcodec::h263
