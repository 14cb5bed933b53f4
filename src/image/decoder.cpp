#include "image/decoder.h"

#include <algorithm>
#include <cstring>

#include "fax/decoder.h"
#include "image/detect.h"
#include "image/null_sink.h"
#include "image/spiff_factory.h"
#include "image/tiff_factory.h"
#include "jbig/decode/decoder.h"
#include "jbig/decode/lsb_first_decoder.h"
#include "jpeg/decode/decoder.h"

namespace stillcodec {
namespace {

// A large push is taken in slices, so that the input window stays small.
constexpr size_t kSliceBytes = size_t{1} << 18;

Status create_inner_decoder(DecodeContext& context, const spiff::Header& header,
                            std::unique_ptr<FormatDecoder>& decoder) {
  if (header.compression == spiff::Compression::jpeg) {
    return create<jpeg::Decoder>(decoder, context);
  }
  return create_bilevel_decoder(context, header, decoder);
}

}  // namespace

// Reads the headers ahead of the decoder proper, whose input waits meanwhile.
struct Decoder::HeaderPass {
  HeaderPass(const DecodeOptions& options, const FormatOptions& formats)
      : decoder({.color_space = options.color_space,
                 .headers_only = true,
                 .limits = options.limits,
                 .to_first_data = true,
                 .as_coded = options.as_coded},
                no_pixels, formats) {}

  NullSink no_pixels;
  Decoder decoder;
  size_t bytes_seen = 0;
};

Decoder::Decoder(const DecodeOptions& options, PixelSink& sink, const FormatOptions& formats)
    : formats_(formats),
      output_(context_, sink),
      context_(options, output_),
      input_(context_.file_memory) {
  status_ = options.check().located_at(0);
  if (status_.ok() && OutputChain::needs_plan(options)) {
    status_ = create<HeaderPass>(header_pass_, options, formats).located_at(0);
  }
}

Decoder::~Decoder() = default;

Result<jpeg::Decoder*> Decoder::start_jpeg() {
  STILLCODEC_TRY(create<jpeg::Decoder>(format_, context_));
  auto* decoder = static_cast<jpeg::Decoder*>(format_.get());
  if (lookups_ != nullptr) decoder->share_lookups(*lookups_);
  return decoder;
}

Status Decoder::read_tables(Bytes tables) {
  Result<jpeg::Decoder*> primed = start_jpeg();
  STILLCODEC_TRY(record(primed.ok() ? primed.value()->read_tables(tables) : primed.take_status()));
  return header_pass_ ? record(header_pass_->decoder.read_tables(tables)) : Status();
}

Status Decoder::push(Bytes bytes) {
  while (!bytes.empty() && !finished_) {
    STILLCODEC_ASSIGN(const auto slice, extend_input(std::min(bytes.size(), kSliceBytes)));
    std::memcpy(slice.data(), bytes.data(), slice.size());
    bytes = bytes.subspan(slice.size());
    STILLCODEC_TRY(run_through_stages());
  }
  return status_.clone();
}

Status Decoder::finish() {
  close_input();
  STILLCODEC_TRY(run_through_stages());
  return render();
}

Status Decoder::render() { return status_.ok() ? record(render_format()) : status_.clone(); }

Result<std::span<uint8_t>> Decoder::extend_input(size_t count) {
  if (!status_.ok()) return status_.clone();
  if (input_.closed()) return record(bad_argument("the input has already ended"));
  Result<std::span<uint8_t>> added = input_.extend(count);
  if (!added.ok()) return record(added.take_status());
  return added;
}

Result<Progress> Decoder::advance() {
  if (!status_.ok()) return status_.clone();
  if (finished_) return Progress::finished;
  Result<Progress> progress = advance_format();
  if (!progress.ok()) return record(progress.take_status());
  finished_ = progress.value() == Progress::finished;
  return progress;
}

Result<bool> Decoder::render_part() {
  if (!status_.ok()) return status_.clone();
  if (!finished_) return false;
  Result<bool> more = format_->render_part();
  return more.ok() ? std::move(more) : record(more.take_status());
}

Status Decoder::record(Status outcome) {
  if (status_.ok()) status_ = outcome.located_at(input_.offset());
  return status_.clone();
}

Status Decoder::plan_output() {
  Decoder& ahead = header_pass_->decoder;
  const size_t seen = std::exchange(header_pass_->bytes_seen, input_.size());
  STILLCODEC_TRY(ahead.push(input_.bytes().subspan(seen)));
  if (input_.closed()) STILLCODEC_TRY(ahead.finish());
  if (!ahead.finished_) return {};
  STILLCODEC_TRY(output_.plan(ahead.info(), ahead.metadata()));
  header_pass_.reset();
  return {};
}

Status Decoder::detect() {
  if (formats_.format == Format::fax) {
    detected_ = true;
    return create<fax::Decoder>(format_, context_, formats_.fax);
  }
  if (formats_.format == Format::jpeg) {
    const std::optional<size_t> soi = find_late_soi(input_.bytes(), input_.closed());
    if (!soi) return {};
    if (*soi != 0) {
      STILLCODEC_TRY(
          context_.warn_harmless(malformed(0, "{} stray bytes come before the SOI marker", *soi)));
      input_.consume(*soi);
    }
  }
  const bool is_jbig =
      formats_.format == Format::jbig ||
      (formats_.jbig.lsb_first && jbig::LsbFirstDecoder::is_plausible(input_.bytes()));
  STILLCODEC_ASSIGN(const FileType type,
                    is_jbig ? FileType::jbig : detect_file_type(input_.bytes(), input_.closed()));
  detected_ = type != FileType::undecided;
  if (detected_ && type != FileType::tiff && formats_.tiff.page != 0) {
    return bad_argument("page is {}, but the file has only page 0", formats_.tiff.page);
  }
  switch (type) {
    case FileType::undecided:
      return {};
    case FileType::jpeg:
      return format_ ? Status() : start_jpeg().take_status();
    case FileType::spiff:
      return create<spiff::Decoder>(
          format_, context_,
          spiff::InnerDecoders{create_inner_decoder, jpeg::Decoder::create_after_soi});
    case FileType::tiff:
      if (formats_.format == Format::jpeg) return unrecognized(0, "the input is TIFF, not JPEG");
      return create_tiff_decoder(context_, formats_.tiff, format_);
    case FileType::jbig:
      if (formats_.format == Format::jpeg) return unrecognized(0, "the input is JBIG, not JPEG");
      if (formats_.jbig.lsb_first)
        return create<jbig::LsbFirstDecoder>(format_, context_, formats_.jbig);
      return create<jbig::Decoder>(format_, context_, formats_.jbig);
  }
  return {};
}

Status Decoder::run_through_stages() {
  for (;;) {
    STILLCODEC_ASSIGN(const Progress progress, advance());
    if (progress != Progress::stage_done) return {};
  }
}

Result<Progress> Decoder::advance_format() {
  if (header_pass_) STILLCODEC_TRY(plan_output());
  if (!detected_ && !header_pass_) STILLCODEC_TRY(detect());
  if (!detected_) return Progress::needs_input;
  return format_->advance(input_);
}

Status Decoder::render_format() {
  if (!detected_ || context_.options.headers_only) return {};
  STILLCODEC_TRY(format_->render());
  return output_.flush();
}

}  // namespace stillcodec
