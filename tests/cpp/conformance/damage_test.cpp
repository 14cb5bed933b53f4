// The validator, SPIFF and H.263 on damaged input, under the sanitizers. Their rules are tested
// through the package, in tests/js.
#include <random>
#include <vector>

#include "conformance/segment_list.h"
#include "conformance/validate.h"
#include "encode/encoder.h"
#include "h263/insertion.h"
#include "image/decoder.h"
#include "image/memory_sink.h"
#include "support/status_assertions.h"

namespace stillcodec::test {
namespace {

using File = std::vector<uint8_t>;
using Kind = jpeg::Process::Kind;

constexpr int kRounds = 300;
constexpr Limits kSmallLimits{1 << 16, 1 << 24, 100, 1 << 16, 1 << 20};

// The title and the thumbnail are indirect.
const File kTitle{0, 0, 0, 1, 1, 'a', 0};
const File kThumbnail{0, 0, 0, 1, 0, 1, 0, 2, 0, 1, 0, 0, 0x80};
const File kIndex(8);
const std::array<spiff::Entry, 3> kEntries{
    {{spiff::kTitle, kTitle}, {spiff::kThumbnail, kThumbnail}, {spiff::kScanIndex, kIndex}}};

File encode_spiff(EncodeOptions options) {
  options.spiff.emplace().entries =
      std::span(kEntries).first(options.format == Format::jpeg ? 3 : 2);
  File pixels(size_t{37} * 21 * 3);
  std::mt19937 random(1);
  for (uint8_t& sample : pixels) sample = static_cast<uint8_t>(random());
  Encoder encoder;
  EXPECT_TRUE(succeeds(encoder.start({{37, 21}, 3, 8, {}, false}, options)));
  EXPECT_TRUE(succeeds(encoder.write_rows(pixels, 21)));
  EXPECT_TRUE(succeeds(encoder.finish()));
  return {encoder.output().pending().begin(), encoder.output().pending().end()};
}

std::vector<File> make_files() {
  static constexpr std::array kRegions{Rect{8, 8, 20, 9}};
  static const std::array<jpeg::encode::HierarchyStage, 2> kStages{
      {{{2, 2}, {}, false, {}}, {{1, 1}, {}, false, kRegions}}};
  std::vector<File> files;
  for (const Format format : {Format::raw, Format::fax, Format::jbig}) {
    EncodeOptions options;
    options.format = format;
    files.push_back(encode_spiff(options));
  }
  for (const Kind kind : {Kind::sequential, Kind::full_progression, Kind::lossless}) {
    for (const int variant : {0, 1, 2}) {
      EncodeOptions options;
      options.jpeg.coding.kind = kind;
      options.jpeg.coding.arithmetic = variant == 1;
      options.jpeg.coding.restart_rows = 1;
      if (variant == 0) options.jpeg.tiling = {{32, 16}, true};
      if (variant == 1) options.jpeg.stages = kStages;
      if (variant == 2) {
        options.jpeg.coding.refinement = {jpeg::encode::Refinement::Type::component, kRegions};
      }
      files.push_back(encode_spiff(options));
    }
  }
  return files;
}

// Mostly in the headers, and sometimes cut short.
File damaged(File file, std::mt19937& random) {
  for (uint32_t count = 1 + random() % 3; count != 0; --count) {
    const size_t reach = std::min<size_t>(file.size(), size_t{64} << random() % 6);
    file[random() % reach] = static_cast<uint8_t>(random() % 2 != 0 ? random() : random() % 5);
  }
  if (random() % 8 == 0) file.resize(random() % file.size());
  file.shrink_to_fit();
  return file;
}

class Ignorer final : public conformance::FrameObserver {
  void frame_ended(const conformance::CodedFrame& /*frame*/) override {}
  void stream_ended(const jpeg::FrameHeader& /*image*/) override {}
};

// A limit counts as invalid.
bool is_valid(const File& file) {
  MemoryBudget memory(kSmallLimits.max_memory);
  conformance::Report report(memory, kSmallLimits);
  Ignorer keeps_values;
  const bool finished = conformance::validate(file, {false, {}, &keeps_values}, report).ok();
  for (const conformance::Finding& finding : report.findings()) {
    EXPECT_LE(finding.problem.offset, file.size()) << finding.problem.message();
  }
  return finished && report.findings().empty();
}

void expect_whole_listing(const File& file) {
  MemoryBudget memory;
  Buffer<conformance::ListedSegment> list;
  if (!conformance::list_segments(memory, file, list).ok()) return;
  uint64_t end = 0;
  for (const conformance::ListedSegment& segment : list) {
    EXPECT_EQ(std::exchange(end, segment.offset + segment.length), segment.offset);
  }
  EXPECT_EQ(end, file.size());
}

Status decode_strictly(const File& file, uint32_t scale_shift) {
  MemorySink sink;
  DecodeOptions options;
  options.limits = kSmallLimits;
  options.strict = true;
  options.scale_shift = scale_shift;
  Decoder decoder(options, sink);
  STILLCODEC_TRY(decoder.push(file));
  return decoder.finish();
}

TEST(Damage, WhatTheValidatorAcceptsTheDecoderReadsWithoutAWarning) {
  std::mt19937 random(1);
  for (const File& original : make_files()) {
    ASSERT_TRUE(is_valid(original));
    for (int round = 0; round < kRounds; ++round) {
      const File file = damaged(original, random);
      const Status decoded = decode_strictly(file, round % 2);
      if (is_valid(file)) EXPECT_TRUE(succeeds(decoded));
      expect_whole_listing(file);
    }
  }
}

TEST(Damage, AnInsertionKeepsEveryPictureOfAnH263Stream) {
  const File picture{0x00, 0x00, 0x80, 0x06, 0x08, 0x05, 0x78, 0xB0, 0x36, 0x17, 0xFF};
  const File psupp{0xE2, 0x01, 'a'};
  File original;
  for (int i = 0; i < 4; ++i) original.insert(original.end(), picture.begin(), picture.end());
  std::mt19937 random(1);
  for (int round = 0; round < 10 * kRounds; ++round) {
    const File file = damaged(original, random);
    MemoryBudget memory;
    Diagnostics diagnostics(memory, false);
    h263::StreamReader before(memory, diagnostics);
    h263::StreamReader after(memory, diagnostics);
    ByteWriter out(memory);
    const std::array insertions{h263::Insertion{0, psupp}};
    if (!before.read(file).ok() ||
        !h263::insert_psupp(file, before, insertions, memory, out).ok()) {
      continue;
    }
    ASSERT_TRUE(succeeds(after.read(out.pending())));
    EXPECT_EQ(after.pictures().size(), before.pictures().size());
    EXPECT_EQ(out.pending().size(), file.size() + 9);
  }
}

}  // namespace
}  // namespace stillcodec::test
