#include "conformance/decoder_warnings.h"

#include "image/null_sink.h"
#include "image/spiff_factory.h"

namespace stillcodec::conformance {
namespace {

Status decode(DecodeContext& context, const spiff::Header& header, Bytes file, size_t begin) {
  InputWindow input(context.file_memory);
  STILLCODEC_TRY(input.append(file));
  input.consume(begin);
  input.close();
  std::unique_ptr<FormatDecoder> decoder;
  STILLCODEC_TRY(create_bilevel_decoder(context, header, decoder));
  for (Progress progress = Progress::stage_done; progress != Progress::finished;) {
    STILLCODEC_ASSIGN(progress, decoder->advance(input));
  }
  return {};
}

}  // namespace

std::optional<Size> report_decoder_warnings(Report& report, const char* clause,
                                            const spiff::Header& header, Bytes file, size_t begin) {
  NullSink sink;
  DecodeOptions options;
  options.output = Output::native;
  options.limits = report.limits;
  DecodeContext context(options, sink);
  bool clean = true;
  // What the decoder does not support is no fault of the file.
  const auto note = [&](const Status& fault) {
    clean &= fault.ok();
    if (!fault.ok() && fault.problem().code != ErrorCode::unsupported) report.add(clause, fault);
  };
  const Status outcome = decode(context, header, file, begin).located_at(begin);
  for (const Problem& warning : context.diagnostics.warnings()) note(Status::error(warning));
  note(outcome);
  report.spend_samples(context.info.size.area() * context.info.bit_depth);
  return clean ? std::optional(context.info.size) : std::nullopt;
}

}  // namespace stillcodec::conformance
