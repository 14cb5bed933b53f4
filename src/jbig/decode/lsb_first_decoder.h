// Decodes JBIG whose bytes have their bits reversed, as modems give them and libtiff stores them.
#pragma once

#include "jbig/decode/decoder.h"

namespace stillcodec::jbig {

class LsbFirstDecoder final : public FormatDecoder {
 public:
  LsbFirstDecoder(DecodeContext& context, DecodeOptions options)
      : mirrored_(context.file_memory), inner_(context, options) {}

  // Whether `start` could be the header of such a stream.
  static bool is_plausible(Bytes start);

  Result<Progress> advance(InputWindow& input) override;
  Status render() override { return inner_.render(); }
  [[nodiscard]] Stage stage() const override { return inner_.stage(); }

 private:
  InputWindow mirrored_;  // It starts where the input does.
  Decoder inner_;
};

}  // namespace stillcodec::jbig
