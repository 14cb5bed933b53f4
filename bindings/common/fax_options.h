// The `fax` option of decoding and of encoding, as npm/options/fax.ts passes it.
#pragma once

#include "bindings/common/values.h"
#include "fax/options.h"

namespace stillcodec::bindings {

// The keys that both directions have.
inline fax::Options read_fax_framing(const val& given) {
  fax::Options options;
  options.scheme = static_cast<fax::Scheme>(integer_at(given, "scheme"));
  read_into(options.end_of_line, given, "endOfLine");
  options.byte_aligned = flag_at(given, "byteAligned");
  options.lsb_first = flag_at(given, "lsbFirst");
  options.inverted = flag_at(given, "inverted");
  return options;
}

}  // namespace stillcodec::bindings
