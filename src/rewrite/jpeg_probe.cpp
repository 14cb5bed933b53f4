#include "rewrite/jpeg_probe.h"

#include "jpeg/decode/decoder.h"
#include "spiff/decoder.h"

namespace stillcodec {
namespace {

Status refuse(Format format) {
  return unsupported(kNoOffset, "the SPIFF file holds {} data, not JPEG",
                     format == Format::jbig  ? "jbig"
                     : format == Format::fax ? "fax"
                                             : "raw");
}

Status create_inner(DecodeContext& context, const spiff::Header& /*header*/,
                    std::unique_ptr<FormatDecoder>& decoder) {
  if (context.info.format != Format::jpeg) return refuse(context.info.format);
  return create<jpeg::Decoder>(decoder, context);
}

}  // namespace

Status JpegProbe::read(Bytes file) {
  std::unique_ptr<FormatDecoder> decoder;
  const spiff::InnerDecoders inner{create_inner, jpeg::Decoder::create_after_soi};
  STILLCODEC_TRY(spiff::has_signature(file) ? create<spiff::Decoder>(decoder, context_, inner)
                                            : create<jpeg::Decoder>(decoder, context_));
  STILLCODEC_TRY(run_to_end(*decoder, file, context_.file_memory));
  return info().format == Format::jpeg ? Status() : refuse(info().format);
}

// In slices, so that the input is not copied whole.
Status run_to_end(FormatDecoder& decoder, Bytes file, MemoryBudget& memory) {
  constexpr size_t kSliceBytes = size_t{1} << 18;
  InputWindow input(memory);
  ByteReader rest(file);
  for (Progress progress = Progress::needs_input; progress != Progress::finished;) {
    if (progress == Progress::needs_input) {
      STILLCODEC_TRY(input.append(rest.take(kSliceBytes)));
      if (rest.remaining() == 0) input.close();
    }
    STILLCODEC_ASSIGN(progress, decoder.advance(input));
  }
  return {};
}

}  // namespace stillcodec
