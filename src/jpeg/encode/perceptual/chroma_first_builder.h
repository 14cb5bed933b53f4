// The perceptual tune's way from RGB to YCbCr blocks. It codes the chroma of a band first, decodes
// it again, and lets the luma make up for the brightness that the chroma got wrong.
#pragma once

#include <memory>

#include "jpeg/encode/frame/frame_builder.h"

namespace stillcodec::jpeg::encode {

// Whether RGB pixels become YCbCr whose chroma is whole or halved, which decoders interpolate.
bool suits_chroma_first(const Plan& plan);

Status create_chroma_first_builder(const Plan& plan, FrameData& frame,
                                   std::unique_ptr<FrameBuilder>& builder);

}  // namespace stillcodec::jpeg::encode
