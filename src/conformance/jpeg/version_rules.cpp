#include "conformance/jpeg/version_rules.h"

#include <array>

#include "conformance/jpeg/segment_length.h"
#include "jpeg/syntax/process.h"

namespace stillcodec::conformance {
namespace {

constexpr const char* kClause = "T.84 B.3";

struct Extension {
  uint8_t mask;
  uint8_t bits;
  const char* name;

  [[nodiscard]] bool in(uint8_t capabilities) const { return (capabilities & mask) == bits; }
};

constexpr std::array<Extension, 8> kExtensions{{
    {jpeg::kLargeMcu, jpeg::kLargeMcu, "more than 10 data units in an MCU"},
    {jpeg::kVariableQuantization, jpeg::kVariableQuantization, "variable quantization"},
    {jpeg::kHierarchicalRefinement, jpeg::kHierarchicalRefinement, "hierarchical refinement"},
    {jpeg::kProgressiveRefinement, jpeg::kProgressiveRefinement, "progressive refinement"},
    {jpeg::kComponentRefinement, jpeg::kComponentRefinement, "component refinement"},
    {jpeg::kTilingMask, jpeg::kSimpleTiling, "simple tiling"},
    {jpeg::kTilingMask, jpeg::kPyramidalTiling, "pyramidal tiling"},
    {jpeg::kTilingMask, jpeg::kCompositeTiling, "composite tiling"},
}};

bool is_process(uint8_t capability) {
  for (uint8_t number = 1; number <= jpeg::kProcessCount; ++number) {
    if (jpeg::Process::of(number).capability() == capability) return true;
  }
  return false;
}

}  // namespace

bool VersionRules::declare(const jpeg::Segment& segment, bool leads) {
  const uint64_t offset = segment.offset;
  const uint8_t major = segment.reader().u8();
  if (!report_.expect(major <= 1, kClause, offset + 4, "VER gives version {}, but the last is 1",
                      major)) {
    return false;
  }
  if (!check_length(report_, kClause, segment, 3 + major)) return true;
  const jpeg::Version version = jpeg::read_version(segment).value();
  report_.expect(version.revision == 0, kClause, offset + 5, "the revision is {}, but must be 0",
                 version.revision);
  report_.expect(is_process(version.process), kClause, offset + 6,
                 "CAP0 is {}, which is none of the 29 processes", Hex{version.process});
  report_.expect(version.extensions < 0x80, kClause, offset + 7, "CAP1 has its reserved bit set");
  current_ = version;
  first_in_force_ = !first_;
  if (first_) return true;

  first_ = version;
  first_offset_ = offset;
  report_.expect(leads, kClause, offset, "only APPn and COM may come before the first VER");
  report_.expect(major == 1 && version.extensions != 0, kClause, offset + 4,
                 "the first VER declares no extension, so the stream must not have it");
  return true;
}

void VersionRules::use(uint8_t extensions, uint64_t offset, uint8_t optional) {
  justified_ |= extensions | optional;
  for (size_t i = 0; i < kExtensions.size(); ++i) {
    const Extension& extension = kExtensions[i];
    if (!extension.in(extensions) || (reported_ >> i & 1) != 0) continue;
    if (current_ && extension.in(current_->extensions) &&
        (first_closed_ || extension.in(first_->extensions))) {
      continue;
    }
    reported_ |= 1 << i;
    report_.add(!current_ && extension.bits == jpeg::kLargeMcu ? "T.81 B.2.3" : kClause, offset,
                "the stream uses {}, which no VER in force declares", extension.name);
  }
}

void VersionRules::use_process(uint8_t capability, uint64_t offset) {
  if (!current_ || (first_in_force_ && !first_closed_)) return;
  report_.expect((capability & ~current_->process) == 0, kClause, offset,
                 "the frame needs a CAP0 of {}, but the VER in force has {}", Hex{capability},
                 Hex{current_->process});
}

void VersionRules::close_first(uint8_t capability) {
  if (!first_ || std::exchange(first_closed_, true)) return;
  if (is_process(first_->process)) {
    report_.expect(first_->process == capability, kClause, first_offset_ + 6,
                   "CAP0 is {}, but the process in use is {}", Hex{first_->process},
                   Hex{capability});
  }
  for (const Extension& extension : kExtensions) {
    report_.expect(!extension.in(first_->extensions) || extension.in(justified_), kClause,
                   first_offset_ + 7, "CAP1 declares {}, which is not used", extension.name);
  }
}

}  // namespace stillcodec::conformance
