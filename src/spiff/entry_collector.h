// Turns directory entries into metadata of one form, wherever their bodies lie: the fields, then
// the body, and after a scan list the restart lists that it names. An entry whose body cannot be
// had keeps its fields alone.
#pragma once

#include <cstdint>

#include "base/decode_context.h"
#include "base/input_window.h"
#include "spiff/directory.h"

namespace stillcodec::spiff {

class EntryCollector {
 public:
  explicit EntryCollector(DecodeContext& context) : context_(context) {}

  Status add(const Entry& entry);

  // Takes what follows the image data. Returns whether it has all it needs, which with indirect
  // data is only at the end of the input.
  Result<bool> read_trailer(InputWindow& input);

 private:
  // An entry that waits for indirect data. Its EDATA is in `waiting_data_`.
  struct Waiting {
    uint32_t tag;
    uint64_t offset;
    size_t begin;
    size_t size;
  };

  Status keep(const Entry& entry, const InputWindow* trailer);
  Status append_restart_lists(Bytes scan_list, const InputWindow& trailer, bool& complete);
  [[nodiscard]] Bytes indirect_item(uint32_t location, const InputWindow& trailer) const;

  DecodeContext& context_;
  Buffer<Waiting> waiting_;
  Buffer<uint8_t> waiting_data_;
  Buffer<uint32_t> locations_;
  Buffer<uint8_t> joined_;
  uint64_t first_location_ = UINT64_MAX;
};

}  // namespace stillcodec::spiff
