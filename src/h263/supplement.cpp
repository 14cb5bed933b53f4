#include "h263/supplement.h"

#include <algorithm>

#include "base/byte_reader.h"

namespace stillcodec::h263 {
namespace {

constexpr size_t kMaxParameters = 15;  // DSIZE
constexpr uint8_t kContinues = 0x80;   // CONT
constexpr size_t kPictureNumberBits = 10;

constexpr bool is_text(uint8_t type) { return type >= kText && type <= kUri; }
// These fit one function, and must not use CONT.
constexpr bool has_fixed_size(uint8_t type) { return type >= kTopField && type <= kPictureNumber; }

// The rule that a whole supplement breaks, or null.
const char* broken_rule(const Supplement& supplement) {
  const auto [function, type, ebit, data] = supplement;
  if (function == kDoNothing && !data.empty()) return "the do-nothing function has no data (L.3)";
  if (function == kFixedPointIdct) {
    if (data.size() != 1) return "the IDCT indication must have one byte (W.5)";
    if (data[0] != 0) return "IDCTs 1 to 255 are reserved (W.5)";
  }
  if (function != kPictureMessage || is_text(type)) return nullptr;
  if (type > kSpareReferences) return "message types 14 and 15 are reserved (W.6.3)";
  if (data.empty() && ebit != 0) return "a message without data must have an EBIT of 0 (W.6.2)";
  const size_t bits = 8 * data.size() - ebit;
  if ((type == kTopField || type == kBottomField) && bits != 0) {
    return "a field indication has no data (W.6.3.11)";
  }
  if (type == kPictureNumber && bits != kPictureNumberBits) {
    return "a picture number must have 10 bits (W.6.3.12)";
  }
  if (type == kSpareReferences && (bits == 0 || bits % kPictureNumberBits != 0)) {
    return "spare reference pictures must be one or more numbers of 10 bits (W.6.3.13)";
  }
  return nullptr;
}

}  // namespace

// An extended function has a DSIZE of 0, and its real one in the low half of the next byte (L.15).
size_t function_size(Bytes psupp) {
  if (psupp[0] != kExtended << 4) return 1 + (psupp[0] & 15U);
  return psupp.size() < 2 ? 2 : 2 + (psupp[1] & 15U);
}

bool is_continued(Bytes psupp) {
  return psupp[0] >> 4 == kPictureMessage && function_size(psupp) > 1 && psupp.size() > 1 &&
         (psupp[1] & kContinues) != 0;
}

Status SupplementReader::read(Bytes psupp, const PsuppPlace& place) {
  const auto offset_of = [&](uint64_t index) {
    return (place.first_bit + index * place.bits_per_byte) / 8;
  };
  bool uses_annex_w = false;
  for (ByteReader reader(psupp); reader.remaining() != 0;) {
    const uint64_t offset = offset_of(reader.offset());
    const size_t size = function_size(reader.rest()) - 1;
    const uint8_t head = reader.u8();
    const auto function = static_cast<uint8_t>(head >> 4);
    const Bytes parameters = reader.take(size);
    if (reader.overrun()) {
      return diagnostics_.warn_harmless(truncated(
          offset, "PSUPP ends after {} of a function's {} bytes (L.2)", parameters.size(), size));
    }
    uses_annex_w |= function == kFixedPointIdct || function == kPictureMessage;
    const Item item{{function, 0, 0, parameters}, place.picture, offset};
    if (function == kPictureMessage) {
      ++message_parts_;
      STILLCODEC_TRY(read_message(parameters, item));
    } else if (head != kDoNothingByte) {
      STILLCODEC_TRY(add(item));
    }
  }
  if (!uses_annex_w || psupp.size() <= kMaxPsuppBytes) return {};
  return diagnostics_.warn_harmless(
      malformed(offset_of(kMaxPsuppBytes),
                "a picture has {} bytes of PSUPP, but may have 256 (W.4)", psupp.size()));
}

Status SupplementReader::read_message(Bytes parameters, Item item) {
  const auto warn = [&](const char* rule) {
    return diagnostics_.warn_harmless(malformed(item.offset, rule));
  };
  if (parameters.empty()) return warn("a picture message lacks its first byte (W.6)");
  const bool continues = (parameters[0] & kContinues) != 0;
  const uint8_t type = item.supplement.type = parameters[0] & 15;
  const uint8_t ebit = item.supplement.ebit = parameters[0] >> 4 & 7;

  if (open_ &&
      (open_->supplement.type != type || (is_text(type) && open_->supplement.ebit != ebit))) {
    STILLCODEC_TRY(warn("a message continues into one of another type or track (W.6.1)"));
    STILLCODEC_TRY(close_message());
  }
  if (continues && has_fixed_size(type)) {
    STILLCODEC_TRY(warn("a field indication or picture number must not continue (W.6.3)"));
  }
  if (!is_text(type) && ebit != 0 && (continues || parameters.size() == 1)) {
    STILLCODEC_TRY(warn("EBIT must be 0 in a function that continues or has no data (W.6.2)"));
    item.supplement.ebit = 0;
  }
  if (!open_) open_ = item;
  open_->supplement.ebit = item.supplement.ebit;
  STILLCODEC_TRY(open_data_.append(memory_, parameters.subspan(1)));
  return continues ? Status() : close_message();
}

Status SupplementReader::close_message() {
  Item item = *open_;
  open_.reset();
  item.supplement.data = open_data_.span();
  STILLCODEC_TRY(add(item));
  open_data_.clear();
  return {};
}

Status SupplementReader::add(const Item& item) {
  if (const char* rule = broken_rule(item.supplement)) {
    STILLCODEC_TRY(diagnostics_.warn_harmless(malformed(item.offset, rule)));
  }
  const Record record{item, data_.size(), item.supplement.data.size()};
  STILLCODEC_TRY(data_.append(memory_, item.supplement.data));
  return records_.push_back(memory_, record);
}

Status SupplementReader::finish() {
  if (!open_) return {};
  STILLCODEC_TRY(diagnostics_.warn_harmless(
      truncated(open_->offset, "a message continues but never ends (W.6.1)")));
  return close_message();
}

SupplementReader::Item SupplementReader::operator[](size_t index) const {
  auto [item, begin, length] = records_[index];
  item.supplement.data = data_.span().subspan(begin, length);
  return item;
}

Status write_supplement(const Supplement& supplement, ByteWriter& psupp) {
  auto [function, type, ebit, data] = supplement;
  if (function > 15 || type > 15 || ebit > 7) {
    return bad_argument("FTYPE and MTYPE have four bits, and EBIT has three");
  }
  if (const char* rule = broken_rule(supplement)) return bad_argument(rule);
  if (function == kExtended && data.empty()) {
    return bad_argument("an extended function needs the byte with its type and size (L.15)");
  }
  if (function == kExtended && data.size() == 1 + (data[0] & 15U)) {
    psupp.u8(kExtended << 4);
    psupp.put(data);
    return psupp.status();
  }
  if (function != kPictureMessage) {
    if (data.size() > kMaxParameters) return bad_argument("a function has at most 15 bytes (L.2)");
    psupp.u8(function << 4 | data.size());
    psupp.put(data);
    return psupp.status();
  }
  do {
    const Bytes part = data.first(std::min(data.size(), kMaxParameters - 1));
    data = data.subspan(part.size());
    psupp.u8(function << 4 | (part.size() + 1));
    psupp.u8((data.empty() ? 0 : kContinues) | (data.empty() || is_text(type) ? ebit << 4 : 0) |
             type);
    psupp.put(part);
  } while (!data.empty());
  return psupp.status();
}

Status finish_psupp(ByteWriter& psupp) {
  // Five zeros here could join those of the picture's data to form a start code (L.3).
  if (!psupp.pending().empty() && (psupp.pending().back() & 0x1F) == 0) psupp.u8(kDoNothingByte);
  if (psupp.pending().size() > kMaxPsuppBytes) {
    return bad_argument("the messages take {} bytes of PSUPP, but a picture may have 256 (W.4)",
                        psupp.pending().size());
  }
  return psupp.status();
}

}  // namespace stillcodec::h263
