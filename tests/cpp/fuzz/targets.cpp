#include "fuzz/targets.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "conformance/segment_list.h"
#include "conformance/validate.h"
#include "dsp/color.h"
#include "dsp/idct.h"
#include "dsp/idct0.h"
#include "dsp/upsample.h"
#include "dsp/upsample_reference.h"
#include "h263/insertion.h"
#include "image/decoder.h"
#include "image/memory_sink.h"
#include "jpeg/syntax/exif.h"
#include "rewrite/transcode_file.h"

namespace stillcodec::fuzz {
namespace {

std::string check_exif(Bytes /*options*/, Bytes file) {
  const auto orientation = jpeg::read_exif_orientation(file);
  return !orientation || (orientation->number >= 1 && orientation->number <= 8)
             ? ""
             : "no such orientation";
}

std::string check_psupp(Bytes options, Bytes file) {
  MemoryBudget memory(kLimits.max_memory);
  Diagnostics diagnostics(memory, false);
  h263::SupplementReader alone(memory, diagnostics);
  if (alone.read(file, {}).ok() && !alone.finish().ok()) return "only the end of PSUPP fails";

  Diagnostics of_stream(memory, false);
  h263::StreamReader reader(memory, of_stream);
  if (!reader.read(file).ok() || reader.pictures().empty()) return "";
  const bool was_sound = of_stream.warnings().empty();
  ByteWriter psupp(memory);
  if (!h263::write_supplement({.data = options.first(options[1] % 8)}, psupp).ok()) return "";
  const h263::Insertion insertion{static_cast<uint32_t>(options[0] % reader.pictures().size()),
                                  psupp.pending()};
  ByteWriter out(memory);
  if (!h263::insert_psupp(file, reader, {&insertion, 1}, memory, out).ok()) return "";
  const size_t groups = (psupp.pending().size() + 7) / 8;
  if (out.pending().size() != file.size() + 9 * groups) {
    return "an insertion moves later bits within their bytes";
  }
  h263::StreamReader again(memory, diagnostics);
  if (!was_sound ||
      (again.read(out.pending()).ok() && again.pictures().size() == reader.pictures().size())) {
    return "";
  }
  return "an insertion changes the pictures of a sound stream";
}

Status decode_strictly(Bytes file, MemorySink& sink, Output output = Output::rgba) {
  Decoder decoder({.output = output, .region = {}, .strict = true, .limits = kLimits}, sink);
  STILLCODEC_TRY(decoder.push(file));
  return decoder.finish();
}

// The validator and the decoder read coded data independently, so each checks the other.
std::string check_validator(Bytes options, Bytes file) {
  MemoryBudget memory(kLimits.max_memory);
  Buffer<conformance::ListedSegment> list;
  if (conformance::list_segments(memory, file, list).ok()) {
    for (const conformance::ListedSegment& segment : list) {
      if (segment.offset + segment.length > file.size()) {
        return "a segment is listed beyond the file";
      }
    }
  }
  conformance::Report report(memory, kLimits);
  conformance::ValidateOptions chosen;
  chosen.abbreviated = options[0] % 4 == 1;
  if (!conformance::validate(file, chosen, report).ok()) return "";
  for (const conformance::Finding& finding : report.findings()) {
    if (finding.problem.offset > file.size()) {
      return "a finding lies beyond the file: " + std::string(finding.problem.message());
    }
  }
  if (!report.findings().empty() || report.form != conformance::Form::interchange) return "";
  MemorySink sink;
  const Status status = decode_strictly(file, sink);
  if (status.ok() || status.problem().code == ErrorCode::limit ||
      status.problem().code == ErrorCode::unsupported) {
    return "";
  }
  return "a valid file does not decode: " + std::string(status.problem().message());
}

std::string check_transcoder(Bytes options, Bytes file) {
  MemoryBudget memory(kLimits.max_memory);
  ByteWriter out(memory);
  TranscodeOptions chosen;
  chosen.coding.arithmetic = options[0] % 2 != 0;
  chosen.tolerance = options[1] % 2 == 0 ? Tolerance::none : Tolerance::damage;
  chosen.limits = kLimits;
  MemorySink before;
  MemorySink after;
  Diagnostics diagnostics(memory, false);
  if (!transcode_file(file, chosen, diagnostics, out).ok() || !decode_strictly(file, before).ok())
    return "";
  const Status status = decode_strictly(out.pending(), after);
  if (!status.ok()) {
    return status.problem().code == ErrorCode::limit
               ? ""
               : "the result does not decode: " + std::string(status.problem().message());
  }
  const bool same = std::equal(before.pixels().begin(), before.pixels().end(),
                               after.pixels().begin(), after.pixels().end());
  return same ? "" : "the result has other pixels";
}

std::string compare_transforms(Bytes options, const dsp::Block& block, const dsp::Block& steps) {
  std::array<std::array<uint8_t, 64>, 2> narrow{};
  dsp::idct_8x8({&block, 1}, steps, narrow[0].data(), 8);
  dsp::reference::idct_8x8(block, steps, narrow[1].data(), 8);
  if (narrow[0] != narrow[1]) return "idct_8x8";

  std::array<std::array<int16_t, 64>, 2> wide{};
  const dsp::IdctShape shape{options[0] % 2 == 0 ? 8U : 12U, 1U << options[1] % 4,
                             options[2] % 2 == 0};
  dsp::idct({&block, 1}, steps, shape, wide[0].data(), 8);
  dsp::reference::idct(block, steps, shape, wide[1].data(), 8);
  for (size_t i = 0; i < 64; ++i) {
    if (i % 8 < shape.size && wide[0][i] != wide[1][i]) return "idct";
  }
  dsp::idct0(block.at.data(), wide[0].data());
  dsp::idct0_scalar(block.at.data(), wide[1].data());
  if (wide[0] != wide[1]) return "idct0";
  dsp::fdct0(block.at.data(), wide[0].data());
  dsp::fdct0_scalar(block.at.data(), wide[1].data());
  return wide[0] == wide[1] ? "" : "fdct0";
}

// Returns the SIMD kernel that differs from its scalar twin.
std::string check_kernels(Bytes options, Bytes file) {
  std::array<dsp::Block, 2> blocks{};
  const auto* bytes = reinterpret_cast<const uint8_t*>(blocks.data());
  if (!file.empty()) std::memcpy(blocks.data(), file.data(), std::min(file.size(), sizeof blocks));

  std::array<std::array<uint8_t, 128>, 2> out{};
  dsp::upsample_both(bytes + 1, bytes + 65, 32, out[0].data());
  dsp::reference::upsample_both(bytes + 1, bytes + 65, 32, out[1].data());
  if (out[0] != out[1]) return "upsample_both";
  dsp::ycbcr_to_pixels({bytes, bytes + 32, bytes + 64}, 32, 4, out[0].data());
  for (size_t i = 0; i < 32; ++i) {
    const auto rgb = dsp::reference::ycbcr_to_rgb(bytes[i], bytes[32 + i], bytes[64 + i], 8);
    if (!std::equal(rgb.begin(), rgb.end(), &out[0][4 * i])) return "ycbcr_to_pixels";
  }
  std::array<std::array<uint8_t, 32>, 2> chroma{};
  dsp::reference::upsample_both(bytes + 1, bytes + 33, 16, chroma[0].data());
  dsp::reference::upsample_both(bytes + 65, bytes + 97, 16, chroma[1].data());
  dsp::ycbcr_to_pixels({bytes + 128, chroma[0].data(), chroma[1].data()}, 32, 4, out[0].data());
  std::array<dsp::WideChroma, 4> wide{};
  dsp::widen_chroma(bytes + 1, bytes + 65, 32, &wide[0]);
  dsp::widen_chroma(bytes + 33, bytes + 97, 32, &wide[2]);
  dsp::ycbcr_420_to_pixels(bytes + 128, &wide[0], &wide[2], 32, 4, out[1].data());
  if (out[0] != out[1]) return "ycbcr_420_to_pixels";
  return compare_transforms(options, blocks[0], blocks[1]);
}

// JPEG and SPIFF differ in their seeds.
constexpr std::array kTargets{
    Target{"jpeg", check_detected_format},
    Target{"spiff", check_detected_format},
    Target{"jbig", check_jbig},
    Target{"fax", check_fax},
    Target{"tiff", check_tiff},
    Target{"exif", check_exif},
    Target{"psupp", check_psupp},
    Target{"validator", check_validator},
    Target{"transcoder", check_transcoder},
    Target{"edits", check_edits},
    Target{"profile", check_profile},
    Target{"kernels", check_kernels},
};

}  // namespace

std::span<const Target> targets() { return kTargets; }

std::string Target::run(Bytes input) const {
  return input.size() < kOptionBytes
             ? ""
             : check(input.first(kOptionBytes), input.subspan(kOptionBytes));
}

}  // namespace stillcodec::fuzz
