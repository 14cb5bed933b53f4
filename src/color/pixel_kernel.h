// The loops that convert pixels. Each is made from a pipeline that leads to the target's linear
// RGB, and finishes with the target's tone curve.
#pragma once

#include "base/color_converter.h"
#include "color/pipeline.h"

namespace stillcodec::color {

class PixelKernel {
 public:
  virtual ~PixelKernel() = default;
  virtual void convert(const uint8_t* in, uint8_t* out, uint32_t count) const = 0;
};

using KernelOwner = std::unique_ptr<PixelKernel>;

// Runs each pixel through the pipeline, so it serves any job. The pipeline must outlive it.
Status create_general_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                             KernelOwner& kernel);

// For grey: a table of every level.
Status create_gray_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                          KernelOwner& kernel);

// For 8-bit CMYK: a table of some inks, between which it interpolates.
Status create_ink_kernel(MemoryBudget& memory, const ColorJob& job, const Pipeline& pipeline,
                         KernelOwner& kernel);

// For 8-bit RGB or RGBA in and out, where each channel adds its own light. Leaves `kernel` empty if
// the light is too strong for its integers.
Status create_matrix_kernel(const ColorJob& job, const Pipeline& pipeline, KernelOwner& kernel);

}  // namespace stillcodec::color
