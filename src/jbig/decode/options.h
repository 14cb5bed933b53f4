// What a JBIG stream does not say about itself.
#pragma once

namespace stillcodec::jbig {

struct DecodeOptions {
  // Whether several planes hold grey levels in Gray code or in binary.
  bool gray_code = true;
  // The first bit of each byte is its least significant, in the header too. See LsbFirstDecoder.
  bool lsb_first = false;
};

}  // namespace stillcodec::jbig
