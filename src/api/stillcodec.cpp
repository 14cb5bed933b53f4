#include <stillcodec/stillcodec.h>

#include "rewrite/transcode_file.h"

namespace stillcodec {

Result<Image> decode(Bytes file, const DecodeOptions& options, const FormatOptions& formats) {
  Image image;
  STILLCODEC_TRY(create<Image::State>(image.state_, options, formats));
  STILLCODEC_TRY(image.state_->decoder.push(file));
  STILLCODEC_TRY(image.state_->decoder.finish());
  return image;
}

Result<EncodedFile> encode(const PixelLayout& layout, Bytes pixels, const EncodeOptions& options,
                           const Limits& limits) {
  std::unique_ptr<Encoder> encoder;
  STILLCODEC_TRY(create<Encoder>(encoder, limits));
  STILLCODEC_TRY(encoder->start(layout, options));
  STILLCODEC_TRY(encoder->write_rows(pixels, layout.size.height));
  STILLCODEC_TRY(encoder->finish());
  EncodedFile file;
  STILLCODEC_TRY(create<EncodedFile::State>(file.state_));
  file.state_->out.put(encoder->output().pending());
  STILLCODEC_TRY(file.state_->out.status());
  return file;
}

Result<EncodedFile> transcode(Bytes file, const TranscodeOptions& options) {
  EncodedFile result;
  STILLCODEC_TRY(create<EncodedFile::State>(result.state_));
  STILLCODEC_TRY(transcode_file(file, options, result.state_->diagnostics, result.state_->out));
  return result;
}

Result<Verdict> validate(Bytes file, const conformance::ValidateOptions& options,
                         const Limits& limits) {
  Verdict verdict;
  STILLCODEC_TRY(create<Verdict::State>(verdict.state_, limits));
  STILLCODEC_TRY(conformance::validate(file, options, verdict.state_->report));
  return verdict;
}

}  // namespace stillcodec
