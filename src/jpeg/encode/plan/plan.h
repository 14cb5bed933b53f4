// The options of one encode, checked against the picture and with their defaults settled.
#pragma once

#include <cstdint>
#include <optional>

#include "base/pixel_sink.h"
#include "jpeg/encode/options.h"
#include "jpeg/encode/plan/quantization.h"
#include "jpeg/encode/plan/script.h"

namespace stillcodec::jpeg::encode {

inline constexpr uint8_t kRefinementByScans = kProgressiveRefinement | kComponentRefinement;

// The colour space of the file, if the caller names none.
ColorSpace color_space_of(const PixelLayout& input, const EncodeOptions& options);

struct Plan {
  Status create(const PixelLayout& layout, const EncodeOptions& given, MemoryBudget& memory);

  [[nodiscard]] bool hierarchical() const { return !options.stages.empty(); }
  [[nodiscard]] bool has_regions() const;  // Of `refine`, or of a stage.
  [[nodiscard]] Process process() const;

  PixelLayout input;
  EncodeOptions options;
  ColorSpace color_space = ColorSpace::unknown;
  FrameHeader frame;  // Of the whole picture, though a tile or a stage has another size.
  Script script;
  QuantizationPlan quantization;
  // CAP1, apart from the tiling. What `refine` adds depends on the tiles: see LocalRefinement.
  uint8_t extensions = 0;
};

// That of a non-hierarchical frame with this script.
Process process_of(const FrameHeader& frame, const Script& script);

}  // namespace stillcodec::jpeg::encode
