// What the entropy-coded data of one frame holds.
#pragma once

#include <cstdint>
#include <optional>

#include "base/memory.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/frame_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::conformance {

struct CodedComponent {
  Size units;  // Blocks or samples, in whole MCUs.
  // For each block of a progressive frame, a bit for each zig-zag index that is not zero.
  Buffer<uint64_t> nonzero;
  // These two are filled only for an observer: 64 quantized coefficients in raster order and a
  // Q_SCALE for each block, or else the samples, modulo 2^16.
  Buffer<int16_t> values;
  Buffer<uint8_t> scales;
  std::optional<jpeg::QuantizationTable> quantization;
  bool scanned = false;
  bool damaged = false;  // A scan was not read to its end, so refinements of it cannot be read.
};

struct CodedFrame {
  jpeg::FrameHeader header;
  uint64_t offset = 0;
  std::optional<jpeg::Expansion> expansion;
  std::optional<jpeg::FrameOffset> refined_at;
  std::optional<jpeg::TilePlacement> tile;
  ObjectArray<CodedComponent> components;
};

class FrameObserver {
 public:
  virtual ~FrameObserver() = default;
  virtual void frame_ended(const CodedFrame& frame) = 0;
  // `image` is the first frame header or DHP, at the size of the whole image.
  virtual void stream_ended(const jpeg::FrameHeader& image) = 0;
};

}  // namespace stillcodec::conformance
