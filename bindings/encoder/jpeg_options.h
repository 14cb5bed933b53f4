// Reads the JPEG options that npm/encode/jpeg/raw.ts prepares.
#pragma once

#include "bindings/encoder/option_store.h"
#include "jpeg/encode/options.h"

namespace stillcodec::bindings {

jpeg::encode::CodingOptions read_coding_options(const val& given, OptionStore& store);
jpeg::encode::EncodeOptions read_jpeg_options(const val& given, OptionStore& store);
jpeg::encode::HeaderOptions read_header(const val& given, OptionStore& store);

}  // namespace stillcodec::bindings
