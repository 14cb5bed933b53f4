#include "jpeg/decode/profile_chunks.h"

namespace stillcodec::jpeg {

Status ProfileChunks::add(ByteReader reader) {
  constexpr size_t kMostChunks = 512;
  const uint8_t number = reader.u8();
  const uint8_t count = reader.u8();
  if (has_profile_ || reader.remaining() == 0 || chunks_.size() == kMostChunks) return {};
  STILLCODEC_TRY(metadata_.check_room(uint64_t{bytes_.size()} + reader.remaining()));
  STILLCODEC_TRY(chunks_.push_back(memory_, {number, count, bytes_.size(), reader.remaining()}));
  return bytes_.append(memory_, reader.rest());
}

// Some writers give all chunks one number. Others add a profile to a file that has one already.
Status ProfileChunks::complete() {
  for (const Repeats repeats : {Repeats::joined, Repeats::dropped}) {
    if (has_profile_ || chunks_.empty()) break;
    Buffer<uint8_t> profile;
    STILLCODEC_ASSIGN(has_profile_, join(repeats, profile));
    if (!has_profile_) continue;
    bytes_ = {};
    return metadata_.add(MetadataKind::icc, profile.span());
  }
  return {};
}

// Chunks go by their numbers, and in file order where those are equal. The result is a profile if
// they count from 1 to their declared number, or else if it has the size that its header gives.
Result<bool> ProfileChunks::join(Repeats repeats, Buffer<uint8_t>& profile) const {
  const uint8_t declared = chunks_[0].count;
  uint32_t taken = 0;
  bool numbered = true;
  for (uint32_t number = 0; number <= UINT8_MAX; ++number) {
    for (const Chunk& chunk : chunks_) {
      if (chunk.number != number || (repeats == Repeats::dropped && chunk.count != declared))
        continue;
      numbered &= number == ++taken;
      STILLCODEC_TRY(profile.append(memory_, bytes_.span().subspan(chunk.begin, chunk.length)));
      if (repeats == Repeats::dropped) break;
    }
  }
  return (numbered && taken >= declared) || ByteReader(profile.span()).u32() == profile.size();
}

}  // namespace stillcodec::jpeg
