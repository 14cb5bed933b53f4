#include "h263/picture_header.h"

namespace stillcodec::h263 {
namespace {

constexpr uint32_t kStartCodeBits = 22;
constexpr uint32_t kExtendedType = 7;  // As the source format of PTYPE.
constexpr uint32_t kCustomFormat = 6;  // As that of OPPTYPE.
constexpr uint32_t kExtendedAspect = 15;

// Bits of OPPTYPE, which 5.1.4.2 numbers from 1 at the top of 18.
constexpr uint32_t kCustomClock = 1U << (18 - 4);
constexpr uint32_t kUnrestrictedVectors = 1U << (18 - 5);
constexpr uint32_t kSlices = 1U << (18 - 10);
constexpr uint32_t kReferenceSelection = 1U << (18 - 11);
constexpr uint32_t kAlwaysSet = 1U << (18 - 15);
constexpr uint32_t kEnhancedReferenceSelection = 1U << (18 - 16);

class HeaderParser {
 public:
  // `bytes` is one picture, which starts at `offset`.
  HeaderParser(Bytes bytes, size_t offset, std::optional<uint32_t>& modes)
      : bytes_(bytes), modes_(modes) {
    picture_.offset = offset;
  }

  Result<Picture> parse() {
    Status status = read_header();
    picture_.header_bits = static_cast<uint32_t>(position_);
    for (; status.ok() && read(1) != 0; skip(8)) ++picture_.psupp_size;
    if (position_ > uint64_t{bytes_.size()} * 8) {
      return truncated(picture_.offset, "a picture ends inside its header");
    }
    if (!status.ok()) return status;
    return picture_;
  }

 private:
  uint32_t read(uint32_t count) {
    position_ += count;
    return bits_at(bytes_, position_ - count, count);
  }
  void skip(uint32_t count) { position_ += count; }
  [[nodiscard]] bool uses(uint32_t mode) const { return (modes_.value_or(0) & mode) != 0; }
  Status invalid(const char* field) const {
    return malformed(picture_.offset, "a picture header has an invalid {} (H.263 5.1)", field);
  }
  Status unreadable(const char* feature) const {
    return unsupported(picture_.offset, "cannot find PSUPP in a picture header with {}", feature);
  }

  Status read_header() {
    picture_.temporal_reference = read(8);
    if (read(2) != 2) return invalid("PTYPE");
    skip(3);  // Split screen, document camera, freeze release
    const uint32_t format = read(3);
    if (format == 0) return invalid("source format");
    if (format == kExtendedType) return read_extended_header();

    picture_.type = read(1) != 0 ? PictureType::p : PictureType::i;
    skip(3);  // Annexes D, E and F
    if (read(1) != 0) picture_.type = PictureType::pb;
    skip(5);                                            // PQUANT
    if (read(1) != 0) skip(2);                          // CPM, PSBI
    if (picture_.type == PictureType::pb) skip(3 + 2);  // TRB, DBQUANT
    return {};
  }

  Status read_extended_header() {
    const uint32_t update = read(3);  // UFEP
    if (update == 1) modes_ = read(18);
    if (update > 1 || !modes_) return invalid("UFEP");
    const uint32_t type = read(3);
    const bool resamples = read(1) != 0;
    skip(4);
    if (read(1) == 0 || !uses(kAlwaysSet) || type > 5) return invalid("PLUSPTYPE");
    picture_.type = static_cast<PictureType>(type);
    if (read(1) != 0) skip(2);  // CPM, PSBI

    read_optional_fields(update == 1);
    if (uses(kEnhancedReferenceSelection)) return unreadable("the fields of Annex U");
    if (uses(kReferenceSelection)) {
      if (update == 1) skip(3);    // RPSMF
      if (read(1) != 0) skip(10);  // TRPI, TRP
      if (read(1) != 0) return unreadable("a back-channel message (Annex N)");
      skip(1);  // The rest of BCI
    }
    if (resamples) return unreadable("resampling parameters (Annex P)");
    skip(5);  // PQUANT
    if (picture_.type == PictureType::improved_pb) {
      skip((uses(kCustomClock) ? 5 : 3) + 2);  // TRB, DBQUANT
    }
    return {};
  }

  // From CPFMT to RLNUM. Most come only with an update of the modes.
  void read_optional_fields(bool updated) {
    if (updated && modes_.value_or(0) >> 15 == kCustomFormat) {
      const uint32_t aspect = read(4);
      skip(aspect == kExtendedAspect ? 19 + 16 : 19);  // The rest of CPFMT, EPAR
    }
    if (uses(kCustomClock)) {
      if (updated) skip(8);  // CPCFC
      picture_.extended_reference_bit = static_cast<uint32_t>(position_);
      picture_.temporal_reference |= read(2) << 8;
    }
    if (updated && uses(kUnrestrictedVectors) && read(1) == 0) skip(1);  // UUI
    if (updated && uses(kSlices)) skip(2);                               // SSS
    // Nothing in the stream says that Annex O is in use, except its own types of picture.
    if (picture_.type < PictureType::b) return;
    picture_.layer = static_cast<uint8_t>(read(4));
    if (updated) picture_.reference_layer = static_cast<uint8_t>(read(4));
  }

  Bytes bytes_;
  std::optional<uint32_t>& modes_;
  uint64_t position_ = kStartCodeBits;
  Picture picture_;
};

}  // namespace

uint32_t bits_at(Bytes bytes, uint64_t position, uint32_t count) {
  uint64_t window = 0;
  for (uint64_t index = position / 8; index < position / 8 + 5; ++index) {
    window = window << 8 | (index < bytes.size() ? bytes[static_cast<size_t>(index)] : 0);
  }
  return static_cast<uint32_t>(window >> (40 - position % 8 - count) & ((1ULL << count) - 1));
}

// PSC is 16 zeros and 100000, and always starts a byte (5.1.1).
void PictureScanner::find_start_code(size_t from) {
  for (next_ = from; next_ + 2 < stream_.size(); ++next_) {
    if (stream_[next_] == 0 && stream_[next_ + 1] == 0 && stream_[next_ + 2] >> 2 == 0x20) return;
  }
  next_ = stream_.size();
}

Result<Picture> PictureScanner::next() {
  const size_t start = next_;
  find_start_code(start + 3);
  return HeaderParser(stream_.subspan(start, next_ - start), start, modes_).parse();
}

}  // namespace stillcodec::h263
