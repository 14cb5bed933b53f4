// The marker segments that T.84 adds (B.3 to B.7). The readers keep the values as they are.
#pragma once

#include <array>
#include <cstdint>

#include "base/geometry.h"
#include "jpeg/syntax/segment.h"

namespace stillcodec::jpeg {

// The bits of CAP1 (Table B.5).
enum Capability : uint8_t {
  kLargeMcu = 0x01,
  kVariableQuantization = 0x02,
  kHierarchicalRefinement = 0x04,
  kProgressiveRefinement = 0x08,
  kComponentRefinement = 0x10,
  kSimpleTiling = 0x20,
  kPyramidalTiling = 0x40,
  kCompositeTiling = 0x60,
  kTilingMask = 0x60,
};

// VER
struct Version {
  uint8_t major = 1;       // V
  uint8_t revision = 0;    // Rev
  uint8_t process = 0;     // CAP0: see Process::capability().
  uint8_t extensions = 0;  // CAP1
};

// DTI
struct TiledImage {
  uint8_t type = 0;  // TT, in the order of Tiling::Type.
  Size scale{1, 1};  // TIhs, TIvs: reference grid units in a pixel.
  Size grid;         // RGhs, RGvs
};

// DTT
struct TilePlacement {
  Size scale{1, 1};  // TFhs, TFvs
  uint32_t x = 0;    // TFho
  uint32_t y = 0;    // TFvo
};

// SRF
struct FrameOffset {
  uint32_t x = 0;  // Ohf
  uint32_t y = 0;  // Ovf
};

// DCR. The offsets are in halves of a tile grid unit.
struct Registration {
  uint8_t id = 0;  // Ci
  uint8_t x = 0;   // CRho
  uint8_t y = 0;   // CRvo
};

Result<Version> read_version(const Segment& segment);
Result<TiledImage> read_tiled_image(const Segment& segment);
Result<TilePlacement> read_tile_placement(const Segment& segment);
Result<FrameOffset> read_frame_offset(const Segment& segment);
Result<Rect> read_scan_region(const Segment& segment);  // SRS
Result<Registration> read_registration(const Segment& segment);
Result<uint8_t> read_scale_table(const Segment& segment);  // Tc of DQS: 1 for the non-linear table.

// Variable quantization (Annex C).
inline constexpr uint8_t kScaleChangeSymbol = 0x15;  // QS_CHANGE
inline constexpr uint32_t kScaleCodeBits = 5;
inline constexpr uint8_t kUnitScale = 16;

// Q_SCALE for a SCALE_CODE of 1 to 31 (Table C.1). The non-linear step doubles every eight codes.
constexpr uint8_t quantizer_scale(uint32_t table, uint32_t code) {
  if (table == 0) return static_cast<uint8_t>(2 * code);
  const uint32_t octave = code / 8;
  return static_cast<uint8_t>(((8 + code % 8) << octave) - 8);
}

// Rvu of an AC coefficient (A.2).
constexpr int64_t dequantize_scaled(int32_t coefficient, uint32_t step, uint32_t scale) {
  return int64_t{coefficient} * step * scale / kUnitScale;
}

}  // namespace stillcodec::jpeg
