// Decodes a file whole, in chunks with previews between them, and as a region, and compares.
#include <algorithm>
#include <vector>

#include "base/byte_reader.h"
#include "color/icc_converter.h"
#include "fuzz/targets.h"
#include "image/decoder.h"
#include "tiff/decode/survey.h"
#include "tiff/decode/unpack.h"

namespace stillcodec::fuzz {
namespace {

// Holds a decoder to its side of PixelSink. New pixels are `blank`, so two runs with different
// blanks differ wherever nothing was written.
class StrictSink final : public PixelSink {
 public:
  explicit StrictSink(uint8_t blank) : blank_(blank) {}

  Status configure(const PixelLayout& given) override {
    if (given.size.width != layout.size.width) planes.clear();
    sizes_.assign(given.planes.begin(), given.planes.end());
    layout = given;
    layout.planes = sizes_;
    planes.resize(std::max<size_t>(sizes_.size(), 1));
    for (size_t i = 0; i < planes.size(); ++i) {
      planes[i].resize(layout.row_bytes(size_of(i).width) * size_of(i).height, blank_);
    }
    return {};
  }

  Status write(const PixelBand& band) override {
    const Rect& rect = band.rect;
    if (rect.empty()) return {};
    strayed |=
        band.plane >= planes.size() || intersect(rect, Rect::of(size_of(band.plane))) != rect;
    for (size_t y = 0; y < rect.height && !strayed; ++y) {
      std::copy_n(band.data + y * band.stride, layout.row_bytes(rect.width),
                  &planes[band.plane][(rect.y + y) * layout.row_bytes(size_of(band.plane).width) +
                                      layout.row_bytes(rect.x)]);
    }
    return {};
  }

  PixelLayout layout;
  std::vector<std::vector<uint8_t>> planes;
  bool strayed = false;

 private:
  [[nodiscard]] Size size_of(size_t plane) const {
    return sizes_.empty() ? layout.size : sizes_[plane];
  }

  uint8_t blank_;
  std::vector<Size> sizes_;
};

std::string describe(const Problem& problem) {
  return std::string(problem.message()) + " at " + std::to_string(problem.offset) + "; ";
}

struct Run {
  // A `chunk` of 0 pushes the file whole.
  Run(Bytes file, const DecodeOptions& options, const FormatOptions& formats, size_t chunk)
      : sink(static_cast<uint8_t>(chunk)) {
    Decoder decoder(options, sink, formats);
    for (size_t count = 0; !file.empty(); ++count) {
      const size_t size = std::min(chunk == 0 ? file.size() : chunk + count / 64, file.size());
      if (!decoder.push(file.first(size)).ok()) break;
      file = file.subspan(size);
      if (chunk != 0 && count % 16 == 3 && count < 400 && !decoder.render().ok()) break;
    }
    const Status status = decoder.finish();
    failed = !status.ok();
    if (failed) {
      // Previews take memory and may meet a limit sooner.
      limited = status.problem().code == ErrorCode::limit;
      report = describe(status.problem());
      return;
    }
    for (const Problem& warning : decoder.warnings())
      report += describe(warning) + (warning.harmless ? "harmless\n" : "");
  }

  StrictSink sink;
  bool failed = false;
  bool limited = false;
  std::string report;
};

DecodeOptions choose_options(Bytes bytes) {
  DecodeOptions options;
  options.output = static_cast<Output>(bytes[0] % 3);
  options.scale_shift = bytes[1] % 8 < 5 ? bytes[1] % 8 : 0;
  options.orient = (bytes[1] & 8) != 0;
  options.strict = (bytes[1] & 0x30) == 0x30;
  options.idct = (bytes[1] & 0xC0) == 0x40 ? Idct::idct0 : Idct::libjpeg;
  options.headers_only = (bytes[1] & 0xC0) == 0xC0;
  options.limits = kLimits;
  return options;
}

std::string compare_region(const Run& whole, const Run& part, const Rect& asked) {
  const Rect region = intersect(asked, Rect::of(whole.sink.layout.size));
  if (region.empty() || part.limited) return "";
  if (part.failed) return "only a region fails: " + part.report;
  if (part.sink.layout.size != region.size()) return "a region has another size";
  for (size_t y = 0; y < region.height; ++y) {
    const uint8_t* row =
        &whole.sink.planes[0][4 * ((region.y + y) * whole.sink.layout.size.width + region.x)];
    if (!std::equal(row, row + size_t{4} * region.width,
                    &part.sink.planes[0][4 * y * region.width])) {
      return "a region has other pixels";
    }
  }
  return "";
}

std::string check_decoding(Bytes bytes, Bytes file, const FormatOptions& formats) {
  DecodeOptions options = choose_options(bytes);
  const Rect region{bytes[3] % 16 * 3U, bytes[3] / 16 * 3U, bytes[4] % 16 * 3U + 1,
                    bytes[4] / 16 * 3U + 1};
  const uint32_t region_use = bytes[0] / 3 % 4;
  if (region_use == 1) options.region = region;
  color::IccConverter converter(color::Target::display_p3);
  if (bytes[0] / 12 % 4 == 1)
    options.fit = Fit{{region.width, region.height}, bytes[2] < 192 ? 1 : 0.6};
  if (bytes[0] / 48 == 1) options.color_converter = &converter;

  const Run whole(file, options, formats, 0);
  if (whole.sink.strayed) return "a band lies outside the picture";
  if (whole.limited) return "";
  const Run chunked(file, options, formats, bytes[2] % 128 + 1);
  if (chunked.sink.strayed) return "a band of a preview lies outside the picture";
  if (chunked.limited) return "";
  if (whole.failed != chunked.failed || whole.report != chunked.report) {
    return "whole: " + whole.report + "in chunks: " + chunked.report;
  }
  if (whole.failed || options.headers_only) return "";
  if (whole.sink.planes.empty() || whole.sink.layout.provisional) {
    return "it succeeds with no picture";
  }
  if (whole.sink.planes != chunked.sink.planes) return "chunks give other pixels: " + whole.report;

  if (region_use != 2 || options.fit || options.output != Output::rgba || !whole.report.empty())
    return "";
  options.region = region;
  const Run part(file, options, formats, 0);
  return part.sink.strayed ? "a band lies outside the region" : compare_region(whole, part, region);
}

// Opens a file by ranges, as a script does.
std::string check_survey(Bytes file, uint32_t page) {
  tiff::Survey survey(kLimits, page);
  Status status = survey.open();
  for (size_t requests = 0; survey.file().is_waiting(); status = survey.open()) {
    if (++requests > 1000 + file.size()) return "a survey asks for more without end";
    const auto [offset, length] = survey.file().wanted();
    survey.file().stop_waiting();
    const Bytes rest = file.subspan(std::min<uint64_t>(offset, file.size()));
    if (rest.size() < length) survey.file().end_at(offset + rest.size());
    if (!survey.file().add(offset, rest.first(std::min<uint64_t>(length, rest.size()))).ok())
      return "";
  }
  for (size_t level = 0; status.ok() && level < survey.levels().size(); ++level) {
    ByteWriter head(survey.memory());
    const Status written = survey.write_head(level, head);
    if (!written.ok() && written.problem().code != ErrorCode::limit)
      return "a level has no excerpt";
  }
  return "";
}

}  // namespace

std::string check_detected_format(Bytes options, Bytes file) {
  return check_decoding(options, file, {});
}

std::string check_jbig(Bytes options, Bytes file) {
  FormatOptions formats;
  formats.format = Format::jbig;
  formats.jbig.gray_code = options[5] % 2 == 0;
  return check_decoding(options, file, formats);
}

std::string check_fax(Bytes options, Bytes file) {
  FormatOptions formats;
  formats.format = Format::fax;
  fax::Options& fax = formats.fax;
  fax.scheme = static_cast<fax::Scheme>(options[5] % 4 % 3);
  if ((options[5] & 4) != 0) fax.end_of_line = (options[5] & 8) != 0;
  fax.byte_aligned = (options[5] & 16) != 0;
  fax.lsb_first = (options[5] & 32) != 0;
  fax.inverted = (options[5] & 64) != 0;
  fax.width = (options[6] + 1U) * ((options[5] & 128) != 0 ? 16 : 1);
  fax.height = options[7];
  return check_decoding(options, file, formats);
}

// Inflate is the caller's, so any function that expands will do.
std::string check_tiff(Bytes options, Bytes file) {
  if (!starts_with(file, "II") && !starts_with(file, "MM")) return "";
  FormatOptions formats;
  formats.tiff = {options[5] % 8 < 4 ? 0U : options[5] % 8U - 3, tiff::expand_packbits};
  return check_decoding(options, file, formats) + check_survey(file, formats.tiff.page);
}

}  // namespace stillcodec::fuzz
