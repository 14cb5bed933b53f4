// The targets for colour profiles and for edits.
#include <algorithm>
#include <vector>

#include "color/icc_converter.h"
#include "fuzz/targets.h"
#include "image/decoder.h"
#include "image/memory_sink.h"
#include "rewrite/transcode_file.h"

namespace stillcodec::fuzz {
namespace {

struct Decoded {
  explicit Decoded(Bytes file) {
    Decoder decoder({.region = {}, .strict = true, .limits = kLimits}, sink);
    status = decoder.push(file);
    if (status.ok()) status = decoder.finish();
  }

  MemorySink sink;
  Status status;
};

}  // namespace

// Any bytes are a profile that is refused, or one that converts every pixel and keeps its alpha.
std::string check_profile(Bytes options, Bytes file) {
  const uint8_t initial = file.size() > 16 ? file[16] : 0;
  const DeviceSpace space = initial == 'G'   ? DeviceSpace::gray
                            : initial == 'C' ? DeviceSpace::cmyk
                                             : DeviceSpace::rgb;
  const uint32_t channels = std::array{1U, 3U, 4U}[static_cast<size_t>(space)];
  // Tables of all levels are slow to make, so the depths that need them are chosen seldom.
  const uint32_t depth = options[0] < 240 ? 9 + options[0] % 2 : options[0] % 2 == 0 ? 8 : 16;
  const bool has_alpha = space == DeviceSpace::rgb && options[1] % 2 != 0;
  const PixelFormat from = has_alpha ? kRgba : PixelFormat{channels, depth};
  const PixelFormat to = options[1] % 2 != 0 ? kRgba : PixelFormat{std::min(channels, 3U), depth};

  color::IccConverter converter(static_cast<color::Target>(options[2] % 2));
  const Result<bool> converts =
      converter.open({file, space, channels == 4 && options[3] > 127, from, to});
  if (!converts.ok() || !converts.value()) return "";
  constexpr uint32_t kCount = 23;
  std::vector<uint8_t> in(kCount * from.bytes());
  std::vector<uint8_t> out(kCount * to.bytes());
  for (size_t i = 0; i < in.size(); ++i) in[i] = static_cast<uint8_t>(options[4 + i % 4] * (i / 4));
  if (!converter.convert(in.data(), out.data(), kCount).ok()) return "a conversion fails";
  for (size_t i = 3; to == kRgba && i < out.size(); i += 4) {
    if (out[i] != (has_alpha ? in[i] : 255)) return "alpha has changed";
  }
  return "";
}

// A sound file stays sound, and keeps its pixels if only its metadata is edited.
std::string check_edits(Bytes options, Bytes file) {
  const auto bit = [&](size_t byte, int place) { return (options[byte] >> place & 1) != 0; };
  TranscodeOptions chosen;
  chosen.limits = kLimits;
  chosen.strip = {bit(2, 0), bit(2, 1), bit(2, 2), bit(2, 3),
                  bit(2, 4), bit(2, 5), bit(2, 6), bit(2, 7)};
  const bool changes_picture = options[0] != 0;
  if (changes_picture) {
    chosen.edits = {bit(0, 0), options[0] / 2U % 4, static_cast<Flip>(options[1] % 3),
                    {},        bit(0, 3),           !bit(0, 4)};
  }
  if (bit(0, 5)) {
    chosen.edits.region = {options[3] % 4 * 8U, options[3] / 4 % 4 * 8U, options[4] + 1U,
                           options[5] + 1U};
  }
  MemoryBudget memory(kLimits.max_memory);
  Diagnostics diagnostics(memory, false);
  ByteWriter out(memory);
  if (!transcode_file(file, chosen, diagnostics, out).ok()) return "";
  const Decoded before(file);
  if (!before.status.ok()) return "";
  const Decoded after(out.pending());
  if (!after.status.ok()) {
    const Problem& problem = after.status.problem();
    return problem.code == ErrorCode::limit
               ? ""
               : "the result does not decode: " + std::string(problem.message());
  }
  const Bytes pixels = before.sink.pixels();
  const Bytes edited = after.sink.pixels();
  return changes_picture || std::equal(pixels.begin(), pixels.end(), edited.begin(), edited.end())
             ? ""
             : "stripping changes pixels";
}

}  // namespace stillcodec::fuzz
