// SPIFF for the encoder module: its options, and conversions that need no recoding.
#pragma once

#include "bindings/encoder/option_store.h"
#include "wrap/spiff_container.h"

namespace stillcodec::bindings {

// From what toRawSpiff() of npm/spiff/options.ts gives.
SpiffOptions read_spiff_options(const val& given, OptionStore& store);

}  // namespace stillcodec::bindings
