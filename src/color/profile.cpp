#include "color/profile.h"

namespace stillcodec::color {
namespace {

constexpr size_t kHeaderBytes = 128;
constexpr size_t kEntryBytes = 12;

}  // namespace

Result<Profile> Profile::read(Bytes bytes) {
  if (bytes.size() > kMaxProfileBytes) {
    return unsupported(kNoOffset, "it has more than {} bytes", kMaxProfileBytes);
  }
  const auto field = [&](size_t offset) { return ByteReader(bytes.subspan(offset)).u32(); };
  if (bytes.size() < kHeaderBytes + 4 || field(36) != signature("acsp")) {
    return malformed(kNoOffset, "it has no ICC header");
  }
  Profile profile;
  profile.bytes_ = bytes;
  if (profile.version() > 4)
    return unsupported(kNoOffset, "it is of version {}", profile.version());

  const uint32_t space = field(16);
  if (space == signature("GRAY")) {
    profile.space_ = DeviceSpace::gray;
  } else if (space == signature("CMYK")) {
    profile.space_ = DeviceSpace::cmyk;
  } else if (space != signature("RGB ")) {
    return unsupported(kNoOffset, "it is not for grey, RGB or CMYK");
  }
  profile.leads_to_lab_ = field(20) == signature("Lab ");
  if (!profile.leads_to_lab_ && field(20) != signature("XYZ ")) {
    return unsupported(kNoOffset, "it leads to neither XYZ nor Lab");
  }

  const Bytes rest = bytes.subspan(kHeaderBytes + 4);
  const uint32_t count = field(kHeaderBytes);
  if (count > rest.size() / kEntryBytes) return truncated(kNoOffset, "its tag table is cut short");
  profile.table_ = rest.first(count * kEntryBytes);
  return profile;
}

Bytes Profile::find(const char* tag) const {
  for (ByteReader table(table_); table.remaining() != 0;) {
    ByteReader entry(table.take(kEntryBytes));
    if (entry.u32() != signature(tag)) continue;
    // A tag that lies outside still counts as there, so that reading it fails.
    return bytes_.subspan(std::min<size_t>(entry.u32(), bytes_.size() - 1));
  }
  return {};
}

}  // namespace stillcodec::color
