#include "tiff/syntax/layout.h"

#include <algorithm>
#include <cmath>

#include "tiff/syntax/jbig_height.h"

namespace stillcodec::tiff {
namespace {

// So that a side, rounded up to whole chunks, still fits 31 bits.
constexpr uint32_t kLongestSide = 1U << 30;

uint16_t read_code(const Directory& directory, Tag tag, auto fallback) {
  return std::min<uint32_t>(directory.integer(tag, static_cast<uint16_t>(fallback)), UINT16_MAX);
}

Status read_coding(const Directory& directory, Layout& layout) {
  const uint16_t code = read_code(directory, kCompression, Compression::none);
  const Compression compression = layout.compression = Compression{std::max<uint16_t>(code, 1)};
  if (name_of(compression) == nullptr) {
    return unsupported(layout.offset, "the TIFF page holds {} (Compression {}), which is not read",
                       describe_unread(compression), code);
  }
  layout.lsb_first = directory.integer(kFillOrder, 1) == 2;
  layout.t4_options = directory.integer(kT4Options, 0);
  // As in libtiff, the other codings ignore the tag.
  const bool may_predict = compression == Compression::lzw || compression == Compression::deflate ||
                           compression == Compression::old_deflate;
  const uint32_t predictor = may_predict ? directory.integer(kPredictor, 1) : 1;
  layout.predicts = predictor == 2;
  if (predictor <= 2) return {};
  return unsupported(layout.offset, "the TIFF page has Predictor {}{}, which is not read",
                     predictor, predictor == 3 ? ", for floating point" : "");
}

Status read_depth(const Directory& directory, Layout& layout) {
  // The value 4, undefined, is taken for unsigned.
  if (const uint32_t kind = directory.integer(kSampleFormat, 1); kind > 1 && kind != 4) {
    return unsupported(layout.offset, "the TIFF page has {} samples, which are not read",
                       kind == 2   ? "signed"
                       : kind == 3 ? "floating-point (float)"
                                   : "complex");
  }
  layout.bits = directory.integer(kBitsPerSample, is_jpeg(layout.compression) ? 8 : 1);
  if (layout.bits == 0 || layout.bits > 16) {
    return unsupported(layout.offset, "the TIFF page has samples of {} bits, and 1 to 16 are read",
                       layout.bits);
  }
  return {};
}

// Either of Photometric and SamplesPerPixel may be missing, and then follows from the other.
Status read_colors(const Directory& directory, Layout& layout) {
  const bool is_old_jpeg = layout.compression == Compression::old_jpeg;
  const uint32_t samples = directory.integer(kSamplesPerPixel, 0);
  const bool has_map = directory.has(kColorMap);
  const Photometric likely =
      samples >= 3 || (is_old_jpeg && samples == 0)
          ? (is_jpeg(layout.compression) ? Photometric::ycbcr : Photometric::rgb)
      : has_map ? Photometric::palette
      : directory.integer(kBitsPerSample, 1) == 1 && !is_jpeg(layout.compression)
          ? Photometric::white_is_zero
          : Photometric::black_is_zero;
  const uint16_t code = read_code(directory, kPhotometric, likely);
  Photometric& photometric = layout.photometric = Photometric{code};
  if (photometric == Photometric::mask) photometric = Photometric::black_is_zero;
  if (name_of(photometric) == nullptr) {
    return unsupported(layout.offset, "the TIFF page holds {} (Photometric {}), which is not read",
                       describe_unread(photometric), code);
  }
  // libtiff makes both of these corrections.
  if (is_old_jpeg && photometric == Photometric::rgb) photometric = Photometric::ycbcr;
  if (photometric == Photometric::palette && !has_map) {
    photometric = samples >= 3 ? Photometric::rgb : Photometric::black_is_zero;
  }
  layout.samples = samples != 0 ? samples : layout.color_samples();
  if (photometric == Photometric::cmyk &&
      (layout.samples < 4 || directory.integer(kInkSet, 1) != 1)) {
    return unsupported(layout.offset, "the TIFF page has inks other than CMYK, which are not read");
  }
  if (layout.samples == 1 && layout.color_samples() == 3) photometric = Photometric::black_is_zero;
  if (layout.samples < layout.color_samples() || layout.samples > kMaxComponents) {
    return malformed(layout.offset, "a TIFF page of {} colours has {} samples in a pixel",
                     name_of(photometric), layout.samples);
  }
  return {};
}

Status check_samples(const Directory& directory, const Layout& layout) {
  for (uint32_t i = 1; i < layout.samples; ++i) {
    const uint32_t bits = directory.integer(kBitsPerSample, layout.bits, i);
    if (bits != layout.bits) {
      return unsupported(layout.offset, "the TIFF page mixes samples of {} and {} bits",
                         layout.bits, bits);
    }
  }
  const Compression compression = layout.compression;
  if ((is_fax(compression) || is_jbig(compression)) &&
      (layout.bits != 1 || layout.samples_in_chunk() != 1)) {
    return unsupported(layout.offset, "the TIFF page has {} data of more than one bit a pixel",
                       is_fax(compression) ? "fax" : "JBIG");
  }
  if (is_jpeg(compression) && layout.bits == 1) {
    return malformed(layout.offset, "the TIFF page has JPEG data of one bit a sample");
  }
  return {};
}

void read_alpha(const Directory& directory, Layout& layout) {
  const uint32_t colors = layout.color_samples();
  // One sample too many, and no word of what it is.
  const uint32_t unstated = layout.samples == colors + 1 ? 2 : 0;
  for (uint32_t index = colors; index < layout.samples; ++index) {
    const uint32_t meaning = directory.integer(kExtraSamples, unstated, index - colors);
    if (meaning != 1 && meaning != 2) continue;
    layout.alpha = meaning == 1 ? Layout::Alpha::premultiplied : Layout::Alpha::plain;
    layout.alpha_index = index;
    return;
  }
}

Status read_palette(const Directory& directory, MemoryBudget& memory, Layout& layout) {
  const Field field = directory.find(kColorMap);
  const uint32_t size = size_of(field.type);
  const uint32_t entries = 1U << layout.bits;
  const uint32_t stored = field.count / 3;  // All the reds come first, and then all the greens.
  const uint64_t length = uint64_t{stored} * 3 * size;
  const Bytes map = stored <= 1 << 16 ? directory.file().read({field.offset, length}) : Bytes();
  if (map.empty() || map.size() < length) {
    return malformed(field.offset, "the palette of the TIFF page is not in the file");
  }
  const auto value = [&](size_t index) {
    return layout.header.number(map.subspan(index * size, size));
  };
  uint32_t shift = 0;  // Some writers put 8-bit values into the 16-bit entries.
  for (size_t i = 0; i < map.size() / size; ++i) shift |= value(i) > 255 ? 8 : 0;
  STILLCODEC_TRY(layout.palette.resize(memory, uint64_t{3} * entries));
  for (size_t i = 0; i < size_t{3} * std::min(entries, stored); ++i) {
    layout.palette[i] = static_cast<uint8_t>(value(i % 3 * stored + i / 3) >> shift);
  }
  return {};
}

Status read_ycbcr(const Directory& directory, Layout& layout) {
  YCbCr& ycbcr = layout.ycbcr;
  const uint32_t across = directory.integer(kYCbCrSubsampling, 2, 0);
  const uint32_t down = directory.integer(kYCbCrSubsampling, 2, 1);
  const bool is_valid = across - 1 < 4 && down - 1 < 4;
  if (is_valid) ycbcr.subsampling = {static_cast<uint8_t>(across), static_cast<uint8_t>(down)};
  const bool is_subsampled = ycbcr.subsampling != Sampling{};
  if (is_jpeg(layout.compression)) {
    if (layout.is_planar && is_subsampled) {
      return unsupported(layout.offset, "the TIFF page has JPEG planes of subsampled YCbCr");
    }
    // The stream has the last word on the subsampling. As in libtiff, only the old kind of JPEG can
    // have other colours than those of JFIF.
    if (layout.compression == Compression::jpeg) return {};
  } else if (!is_valid || (is_subsampled && (layout.bits != 8 || layout.samples != 3))) {
    return unsupported(layout.offset, "the TIFF page has {} samples of {} bits subsampled {} x {}",
                       layout.samples, layout.bits, across, down);
  }
  for (uint32_t i = 0; i < ycbcr.luma.size(); ++i) {
    ycbcr.luma[i] = directory.real(kYCbCrCoefficients, ycbcr.luma[i], i);
  }
  const double unit = ((1U << layout.bits) - 1) / 255.0;
  for (uint32_t i = 0; i < ycbcr.reference.size(); ++i) {
    ycbcr.reference[i] = directory.real(kReferenceBlackWhite, ycbcr.reference[i] * unit, i) / unit;
  }
  return {};
}

// Some writers put the offsets of tiles under the tags for strips.
Status read_chunks(const Directory& directory, Layout& layout) {
  const auto either = [&](Tag a, Tag b) { return directory.find(directory.has(a) ? a : b); };
  layout.offsets = either(kTileOffsets, kStripOffsets);
  layout.byte_counts = either(kTileByteCounts, kStripByteCounts);
  Size& size =
      layout.size = {directory.integer(kImageWidth, 0), directory.integer(kImageLength, 0)};
  layout.is_tiled = directory.has(kTileWidth);
  if (is_jbig(layout.compression) && !layout.is_tiled && layout.offsets.count == 1) {
    size.height = find_jbig_height(directory.file(), layout.header, layout.offsets,
                                   layout.byte_counts, size.height);
  }
  const uint32_t rows = directory.integer(kRowsPerStrip, 0);
  // A single strip holds all the rows of an old JPEG, whatever the tag says.
  const bool is_whole =
      rows == 0 || (layout.compression == Compression::old_jpeg && layout.offsets.count <= 1);
  layout.chunk = layout.is_tiled
                     ? Size{directory.integer(kTileWidth, 0), directory.integer(kTileLength, 0)}
                     : Size{size.width, is_whole ? size.height : std::min(rows, size.height)};
  for (const Size each : {size, layout.chunk}) {
    if (each.area() == 0 || std::max(each.width, each.height) > kLongestSide) {
      return malformed(layout.offset, "a TIFF {} has a size of {} x {}",
                       each == size ? "page" : "tile", each.width, each.height);
    }
  }
  if (layout.is_bilevel() && layout.grid().width > 1 && layout.chunk.width % 8 != 0) {
    return malformed(layout.offset, "a bi-level TIFF page has tiles {} pixels wide",
                     layout.chunk.width);
  }
  if (layout.grid().area() > UINT32_MAX / layout.planes()) {
    return malformed(layout.offset, "a TIFF page has more tiles than a table could list");
  }
  if (!layout.offsets.empty() || layout.compression == Compression::old_jpeg) return {};
  return malformed(layout.offset, "a TIFF page does not say where its {}s are",
                   layout.chunk_name());
}

}  // namespace

bool YCbCr::is_that_of_jfif() const {
  const YCbCr jfif;
  const auto is_close = [](double a, double b) { return std::abs(a - b) < 0.001; };
  return std::equal(luma.begin(), luma.end(), jfif.luma.begin(), is_close) &&
         std::equal(reference.begin(), reference.end(), jfif.reference.begin(), is_close);
}

Status Layout::read(const Directory& directory, MemoryBudget& memory, uint64_t metadata_limit) {
  *this = {};
  header = directory.header();
  offset = directory.range().offset;
  // The coding is checked last, as raw sensor data or floating point says more about a file.
  compression = Compression{read_code(directory, kCompression, Compression::none)};
  STILLCODEC_TRY(read_colors(directory, *this));
  STILLCODEC_TRY(read_depth(directory, *this));
  STILLCODEC_TRY(read_coding(directory, *this));
  is_planar = samples > 1 && directory.integer(kPlanarConfiguration, 1) == 2;
  STILLCODEC_TRY(check_samples(directory, *this));
  read_alpha(directory, *this);
  if (photometric == Photometric::palette) STILLCODEC_TRY(read_palette(directory, memory, *this));
  if (photometric == Photometric::ycbcr) STILLCODEC_TRY(read_ycbcr(directory, *this));
  STILLCODEC_TRY(read_chunks(directory, *this));
  if (compression == Compression::old_jpeg) {
    const Sampling sampling = photometric == Photometric::ycbcr ? ycbcr.subsampling : Sampling{};
    return old_jpeg.read(directory, {samples, bits, sampling, offsets}, memory);
  }
  const Range tables =
      compression == Compression::jpeg ? directory.find(kJpegTables).range() : Range{};
  if (tables.length > metadata_limit) {
    return over_limit("the JPEG tables have more than {} bytes (limits.maxMetadata)",
                      metadata_limit);
  }
  return jpeg_tables.append(memory, directory.file().read(tables));
}

uint32_t Layout::color_samples() const {
  if (photometric == Photometric::cmyk) return 4;
  return photometric == Photometric::rgb || photometric == Photometric::ycbcr ? 3 : 1;
}

PixelFormat Layout::native_format() const {
  const uint32_t extra = alpha == Alpha::none ? 0 : 1;
  if (photometric == Photometric::palette) return {3 + extra, 8};
  // A depth of 1 would mean packed bits.
  return {color_samples() + extra, bits == 1 && !is_bilevel() ? 8 : bits};
}

bool Layout::resembles(const Layout& other) const {
  return native_format() == other.native_format() &&
         (alpha == Alpha::none) == (other.alpha == Alpha::none);
}

}  // namespace stillcodec::tiff
