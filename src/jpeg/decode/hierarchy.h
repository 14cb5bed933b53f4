// Readies the reference components for each frame of a hierarchical sequence (T.81 J.2, T.84 D.1).
#pragma once

#include <cstdint>
#include <optional>

#include "base/decode_context.h"
#include "jpeg/decode/frame_decoder.h"
#include "jpeg/decode/sample_image.h"

namespace stillcodec::jpeg {

// What the segments before a frame header say about that frame.
struct FramePrefix {
  std::optional<Expansion> expansion;  // EXP
  std::optional<FrameOffset> region;   // SRF
  uint64_t offset = 0;                 // Of the frame header.
};

// Defines or expands the frame's components in `reference`, whose finished form `picture` (DHP)
// describes, and points the frame's plan at them.
Status prepare_stage(DecodeContext& context, const FrameHeader& picture, SampleImage& reference,
                     const FramePrefix& prefix, FrameDecoder& frame);

// Whether every component has at least 2^-shift of its finished size.
bool has_resolution(const FrameHeader& picture, const SampleImage& reference, uint32_t shift);

}  // namespace stillcodec::jpeg
