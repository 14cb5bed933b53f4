// What a caller asks of the JPEG encoder. The spans are the caller's, and outlive the encoder.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/color_space.h"
#include "base/geometry.h"
#include "base/image_info.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/orientation.h"
#include "jpeg/syntax/extensions.h"
#include "jpeg/syntax/mcu_limits.h"
#include "jpeg/syntax/process.h"
#include "jpeg/syntax/scan_header.h"
#include "jpeg/syntax/tables.h"

namespace stillcodec::jpeg::encode {

inline constexpr uint32_t kMaxFrameSide = 65535;

struct Scan {
  ScanHeader header;  // A caller names the components by index, and leaves the ids and tables.
  std::optional<Rect> region;
  std::optional<uint32_t> restart_interval;
};

// The frames of one resolution in a hierarchical sequence.
struct HierarchyStage {
  Size scale{1, 1};  // Pixels of the picture in one of the stage.
  std::optional<uint8_t> quality;
  bool lossless = false;
  std::span<const Rect> regions;  // In pixels of the picture. Empty for all of it.
};

// Selective refinement by scans (T.84 D.2, D.3).
struct Refinement {
  enum class Type : uint8_t { none, progressive, component };

  Type type = Type::none;
  std::span<const Rect> regions;
};

// Whether a progressive Huffman frame gets the script that makes it smallest, in place of the
// default one. `sampled` judges by some of its rows.
enum class ScanSearch : uint8_t { none, sampled, full };

// How coefficients or samples become scans.
struct CodingOptions {
  // Baseline becomes extended sequential where it has to.
  Process::Kind kind = Process::Kind::baseline;
  bool arithmetic = false;
  Conditioning conditioning;
  // Huffman tables made for each scan. By default, wherever those of T.81 K.3 do not apply.
  std::optional<bool> optimize;
  uint32_t restart_interval = 0;  // In MCUs.
  uint32_t restart_rows = 0;      // In rows of MCUs.
  uint8_t predictor = 1;
  uint8_t point_transform = 0;
  uint32_t max_units_per_mcu = kMaxUnitsPerMcu;
  std::span<const Scan> scans;  // Empty for the default script.
  Refinement refinement;
  ScanSearch scan_search = ScanSearch::none;
};

struct QualityRegion {
  Rect rect;
  uint8_t quality = 0;
};

// What quantization aims at: the files that libjpeg writes, or the fewest bytes for the same look.
enum class Tune : uint8_t { libjpeg, perceptual };

// Qualities are on libjpeg's scale of 1 to 100, where 50 leaves a table as it is.
struct QuantizationOptions {
  Tune tune = Tune::libjpeg;
  uint8_t quality = 75;
  double coarseness = 1;                      // Multiplies every step, to reach a file size.
  std::span<const QuantizationTable> tables;  // Empty for the tune's own.

  // Variable quantization (T.84 Annex C).
  std::span<const QualityRegion> regions;
  Size map_size;
  Bytes map;  // Qualities, stretched over the picture.
  uint8_t scale_table = 1;

  [[nodiscard]] bool variable() const { return !regions.empty() || !map.empty(); }
};

struct HeaderOptions {
  // JFIF, where the colour space allows, if not given. SPIFF only leaves out what it replaces.
  std::optional<Container> container;
  std::optional<Resolution> resolution;
  Bytes icc;
  Bytes exif;
  std::span<const Bytes> comments;
  Bytes xmp{};
  Bytes iptc{};
  Orientation orientation{};  // Gets an EXIF segment of its own, if `exif` is empty.

  // For pixels that have been turned upright since `exif` and `xmp` were made. Where those name
  // that turn, it is taken out, so that no viewer makes it again.
  struct Upright {
    Orientation turn;
    Size size;
  };
  std::optional<Upright> upright{};
};

struct TilingOptions {
  Size tile_size{256, 256};
  bool pyramidal = false;
  uint32_t levels = 0;  // Of a pyramid. 0 goes on until a level is one tile.

  // For sharing the work on a spooled image. One encoder leaves out the tiles of the full size,
  // and others each start at the `top` of a row of them, and stop after it.
  bool omit_full_size = false;
  uint32_t top = 0;
};

// The picture is one tile of a composite image, whose stream is its tiles' outputs end to end.
struct CompositeTile {
  TiledImage image;
  TilePlacement placement;
  std::span<const Registration> registration;  // For each component, or none. Ids are ignored.
  bool first = false;
  bool last = false;
};

struct EncodeOptions {
  // That of the file. By default it follows from the number of channels.
  std::optional<ColorSpace> color_space;
  Sampling luma_sampling{2, 2};        // Beside 1 x 1 for chroma, in lossy YCbCr and YCCK.
  std::span<const Sampling> sampling;  // Or else, for each component.
  Bytes component_ids;
  CodingOptions coding;
  QuantizationOptions quantization;
  std::span<const HierarchyStage> stages;  // Empty unless hierarchical.
  std::optional<TilingOptions> tiling;
  std::optional<CompositeTile> composite;
  HeaderOptions header;
  bool abbreviated = false;  // Leaves out the tables that do not depend on the picture (T.81 B.4).
  uint64_t max_scans = Limits().max_scans;

  // The encoder sets `luma_sampling`, by the quality and by how sharp the picture's colour edges
  // are.
  bool chooses_sampling = false;
  std::optional<double> chroma_detail{};  // If not given, it is measured or taken to be typical.
};

}  // namespace stillcodec::jpeg::encode
