// The options of JBIG and fax encoding, as npm/encode/bilevel.ts passes them.
#pragma once

#include "bindings/encoder/option_store.h"
#include "fax/options.h"
#include "jbig/encode/options.h"

namespace stillcodec::bindings {

jbig::EncodeOptions read_jbig_options(const val& given, OptionStore& store);
fax::Options read_fax_options(const val& given);

}  // namespace stillcodec::bindings
