#include "rewrite/thumbnail.h"

#include "image/output/output_chain.h"
#include "jpeg/decode/decoder.h"
#include "jpeg/encode/encoder.h"
#include "rewrite/jpeg_probe.h"

namespace stillcodec {
namespace {

constexpr uint32_t kLongestSide = 512;
constexpr int kQuality = 85;

Status draw(const EditContext& shared, Bytes file, uint32_t side, PixelSink& sink) {
  JpegProbe probe(shared.limits);
  STILLCODEC_TRY(probe.read(file));
  const ImageInfo& info = probe.info();
  if (info.bit_depth != 8 || (info.components != 1 && info.components != 3)) {
    return unsupported(kNoOffset, "a thumbnail is 8-bit grey or RGB");
  }
  struct Pipeline {
    Pipeline(const DecodeOptions& options, PixelSink& target)
        : output(context, target), context(options, output) {}
    OutputChain output;
    DecodeContext context;
  } pipeline(
      {.output = Output::native, .region = {}, .limits = shared.limits, .fit = Fit{{side, side}}},
      sink);
  STILLCODEC_TRY(pipeline.output.plan(info, probe.metadata()));
  std::unique_ptr<FormatDecoder> decoder;
  STILLCODEC_TRY(create<jpeg::Decoder>(decoder, pipeline.context));
  STILLCODEC_TRY(run_to_end(*decoder, file, pipeline.context.file_memory));
  STILLCODEC_TRY(decoder->render());
  return pipeline.output.flush();
}

Result<Size> redraw(const EditContext& context, Bytes file, Orientation turn, uint32_t side,
                    bool gray, ByteWriter& out) {
  MemorySink pixels(context.memory);
  OrientingSink turning(context.memory, turn, pixels);
  STILLCODEC_TRY(draw(context, file, side, turning));
  STILLCODEC_TRY(turning.flush());
  if (pixels.plane_count() == 0) return truncated(kNoOffset, "a thumbnail has no rows");

  jpeg::encode::EncodeOptions options;
  if (gray) options.color_space = ColorSpace::gray;
  options.quantization.quality = kQuality;
  options.header.container = Container::none;
  std::unique_ptr<FormatEncoder> encoder;
  const PixelLayout& layout = pixels.layout();
  STILLCODEC_TRY(jpeg::encode::create_encoder(layout, options, context.memory, out, encoder));
  STILLCODEC_TRY(encoder->write_rows(pixels.pixels(), layout.size.height));
  STILLCODEC_TRY(encoder->finish());
  return layout.size;
}

// A hundredth of each side is a pixel or two of a thumbnail.
bool keeps_nearly_all(const jpeg::encode::FrameEdit& edit) {
  return edit.whole.width - edit.source.width <= edit.whole.width / 100 &&
         edit.whole.height - edit.source.height <= edit.whole.height / 100;
}

}  // namespace

// The old thumbnail is the cheaper source by far. Most are 160 x 120, which is no whole number of
// MCUs, so it is turned as pixels.
Result<Size> make_thumbnail(const EditContext& context, const jpeg::encode::FrameEdit& edit,
                            Bytes old, Bytes picture, ByteWriter& out) {
  JpegProbe probe(context.limits);
  STILLCODEC_TRY(probe.read(old));
  const Size size = probe.info().size;
  const uint32_t side = std::min(std::max(size.width, size.height), kLongestSide);
  return keeps_nearly_all(edit) ? redraw(context, old, edit.turn, side, edit.gray, out)
                                : redraw(context, picture, {}, side, edit.gray, out);
}

}  // namespace stillcodec
