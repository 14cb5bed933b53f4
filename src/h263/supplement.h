// The functions that PSUPP holds (H.263 L.2), among them those of Annex W.
#pragma once

#include <cstdint>
#include <optional>

#include "base/byte_writer.h"
#include "base/diagnostics.h"
#include "base/memory.h"

namespace stillcodec::h263 {

inline constexpr size_t kMaxPsuppBytes = 256;  // In one picture (W.4).

// FTYPE
enum Function : uint8_t {
  kDoNothing = 1,
  kFixedPointIdct = 13,
  kPictureMessage = 14,
  kExtended = 15
};

inline constexpr uint8_t kDoNothingByte = kDoNothing << 4;

// MTYPE (Table W.2)
enum MessageType : uint8_t {
  kBinary,
  kText,
  kCopyright,
  kCaption,
  kDescription,
  kUri,
  kCurrentHeader,
  kPreviousHeader,
  kNextHeader,
  kNextHeaderUnreliableTr,
  kTopField,
  kBottomField,
  kPictureNumber,
  kSpareReferences,
};

// One function, or the whole of a picture message that CONT spreads over several.
struct Supplement {
  uint8_t function = kPictureMessage;
  uint8_t type = kBinary;  // Of a picture message.
  uint8_t ebit = 0;        // The track of a text, or else the bits to ignore in the last byte.
  Bytes data;

  [[nodiscard]] bool is_message(MessageType wanted) const {
    return function == kPictureMessage && type == wanted;
  }
};

// Of the function that `psupp` starts with: its bytes in all, which may be more than `psupp` has.
size_t function_size(Bytes psupp);
// Whether it is a part of a picture message that is not the last.
bool is_continued(Bytes psupp);

// Where PSUPP lies, in bits. In a stream a PEI bit comes between its bytes.
struct PsuppPlace {
  uint32_t picture = 0;
  uint64_t first_bit = 0;
  uint32_t bits_per_byte = 8;
};

// Collects supplements, with a warning for each rule of W.4 to W.6 that they break.
class SupplementReader {
 public:
  struct Item {
    Supplement supplement;
    uint32_t picture = 0;  // Where it starts.
    uint64_t offset = 0;
  };

  SupplementReader(MemoryBudget& memory, Diagnostics& diagnostics)
      : memory_(memory), diagnostics_(diagnostics) {}

  // Takes the PSUPP of the next picture.
  Status read(Bytes psupp, const PsuppPlace& place);
  Status finish();

  // Whether the last picture message has yet to end.
  [[nodiscard]] bool continuing() const { return open_.has_value(); }
  // The picture-message functions so far.
  [[nodiscard]] size_t message_parts() const { return message_parts_; }
  [[nodiscard]] size_t size() const { return records_.size(); }
  // The data is valid until the next read().
  [[nodiscard]] Item operator[](size_t index) const;

 private:
  struct Record {
    Item item;
    size_t begin;
    size_t length;
  };

  Status read_message(Bytes parameters, Item item);
  Status close_message();
  Status add(const Item& item);

  MemoryBudget& memory_;
  Diagnostics& diagnostics_;
  Buffer<Record> records_;
  Buffer<uint8_t> data_;
  std::optional<Item> open_;
  Buffer<uint8_t> open_data_;
  size_t message_parts_ = 0;
};

// Appends the functions that carry `supplement`, unless it breaks a rule.
Status write_supplement(const Supplement& supplement, ByteWriter& psupp);
// Completes the PSUPP of one picture.
Status finish_psupp(ByteWriter& psupp);

}  // namespace stillcodec::h263
