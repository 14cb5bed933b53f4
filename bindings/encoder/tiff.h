// The options of a TIFF page, from those that npm/encode/tiff.ts makes.
#pragma once

#include "bindings/encoder/option_store.h"
#include "tiff/encode/options.h"

namespace stillcodec::bindings {

tiff::EncodeOptions read_tiff_options(const val& given, OptionStore& store);

}  // namespace stillcodec::bindings
