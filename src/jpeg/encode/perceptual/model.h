// The constants of the perceptual tune. docs/smaller-files.md says how they were found.
#pragma once

#include <array>
#include <cstddef>

#include "dsp/perceptual/dead_zone_dct.h"
#include "jpeg/syntax/frame_header.h"

namespace stillcodec::jpeg::encode {

// The percentage of the steps below that scores as libjpeg's tables do at `libjpeg_percent`.
double perceptual_percent(double libjpeg_percent);

// In raster order, for table 0 (luma), 1 (Cb) or 2 (Cr) of a frame.
std::array<double, 64> perceptual_steps(const FrameHeader& frame, size_t slot, double percent);

// The `chroma_detail` of an ordinary photo, for a picture that cannot be seen in advance.
inline constexpr double kTypicalChromaDetail = 5;

// That of luma: 4:4:4 where halving the chroma would lose more than quantization does, or 4:2:0.
Sampling best_sampling(double chroma_detail, double percent);

dsp::DeadZone dead_zone_of(const FrameHeader& frame, size_t component);

}  // namespace stillcodec::jpeg::encode
